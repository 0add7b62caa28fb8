package singleobj

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/simplex"
)

// deepCut is the depth from which the cut of a part is added whatever the duals say that it gains.
const deepCut = 0.1

// partState is a nonconvex part in the cut pool.
type partState struct {
	*nonconvex.Hull
	price float64 // of its value, at the present duals
	found nonconvex.Cut
}

// beginParts makes the first cuts of the parts, at the middle of the box. They tell the LP the scale of each.
func (c *cutPool) beginParts(hulls nonconvex.Hulls, box *domain.Domain) {
	c.parts = make([]partState, len(hulls))
	x := make(nonconvex.Vector, len(box.Lower))
	for k := range hulls {
		part := &c.parts[k]
		if part.Hull = &hulls[k]; !part.Confine(box) {
			continue
		}
		for _, j := range part.Args() {
			x[j] = boundsOf(box, j).Interior()
		}
		for _, s := range part.States {
			if s.Indicator != nonconvex.None {
				x[s.Indicator] = 1 / float64(len(part.States))
			}
		}
		for _, x[part.Aux] = range [2]float64{box.Lower[part.Aux], box.Upper[part.Aux]} {
			if found := part.Separate(x); found.Violation > 0 {
				c.cuts = append(c.cuts, cut{row: found.Row, part: part, version: part.Version})
			}
		}
	}
}

// refit gives each cut of a part the right side that holds in the present box. So
// no cut is local to a node, and the basis stays dual feasible from one node to any other.
func (c *cutPool) refit(lp *simplex.LP, box *domain.Domain) {
	if len(c.parts) == 0 {
		return
	}
	for k := range c.cuts {
		// In a box that leaves the part no point, any cut holds.
		if cut := &c.cuts[k]; cut.part != nil && cut.part.Confine(box) && cut.version != cut.part.Version {
			if cut.row.Lower, cut.version = cut.part.Floor(cut.row.Entries), cut.part.Version; !(cut.row.Lower < math.MaxFloat64) {
				cut.row.Lower = math.Inf(-1)
			}
			lp.SetRowBounds(c.first+k, cut.row.Lower, cut.row.Upper)
		}
	}
}

// priceParts sets the rate at which the bound would rise if each part's value were moved off its relaxation.
func (c *cutPool) priceParts(lp *simplex.LP, box *domain.Domain) {
	for k := range c.parts {
		if part := &c.parts[k]; box.Fixed(part.Aux) {
			part.price = 0
		} else {
			part.price = math.Abs(lp.ReducedCost(part.Aux))
		}
	}
	for k := range c.cuts {
		if cut := &c.cuts[k]; cut.part != nil && lp.Dual(c.first+k) != 0 {
			cut.part.price += math.Abs(lp.Dual(c.first+k) * cut.row.Entries.At(cut.part.Aux))
		}
	}
}

// separateParts adds the deep cuts of the parts, and those that promise most if all together
// could raise the bound by more than precision. If that is negative it adds all that the LP can act on.
func (c *cutPool) separateParts(lp *simplex.LP, box *domain.Domain, precision float64) (added bool) {
	if len(c.parts) == 0 {
		return false
	}
	c.priceParts(lp, box)
	total, violated := 0.0, 0
	for k := range c.parts {
		part := &c.parts[k]
		if part.found = (nonconvex.Cut{}); !part.Confine(box) {
			continue
		}
		if found := part.Separate(lp); lp.Cuts(found.Entries, found.Violation) {
			part.found, total, violated = found, total+part.price*found.Violation, violated+1
		}
	}
	for k := range c.parts {
		part := &c.parts[k]
		worthwhile := total > precision && part.price*part.found.Violation >= worthwhileShare*total/float64(violated)
		if part.found.Violation > 0 && (worthwhile || precision < 0 || part.found.Depth > deepCut) {
			c.add(lp, cut{row: part.found.Row, part: part, version: part.Version})
			added = true
		}
	}
	return added
}
