package relaxation

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
)

// Part is a nonconvex part in the LP.
type Part struct {
	*nonconvex.Hull
	// Price is the rate at which the bound would rise if the part's value were moved off its relaxation, as of PricedParts.
	Price float64
}

// beginParts makes the first cuts of the parts, at the middle of the box. They tell the LP the scale of each.
func (lp *LP) beginParts() {
	lp.Hulls = nonconvex.NewHulls(lp.Form.Parts)
	lp.Parts = make([]Part, len(lp.Hulls))
	box, x := lp.Box, make(nonconvex.Vector, len(lp.Box.Lower))
	for k := range lp.Parts {
		part := &lp.Parts[k]
		if part.Hull = &lp.Hulls[k]; !part.Confine(box) {
			continue
		}
		for _, j := range part.Args() {
			x[j] = box.Range(j).Interior()
		}
		for _, s := range part.States {
			if s.Indicator != nonconvex.None {
				x[s.Indicator] = 1 / float64(len(part.States))
			}
		}
		for _, x[part.Aux] = range [2]float64{box.Lower[part.Aux], box.Upper[part.Aux]} {
			if found := part.Separate(x); found.Violation > 0 {
				lp.record(Cut{Row: found.Row, Part: part})
			}
		}
	}
}

// refit gives each cut of a part the right side that holds in the present box. So
// no cut is local to a node, and the basis stays dual feasible from one node to any other.
func (lp *LP) refit() {
	if len(lp.Parts) == 0 {
		return
	}
	for k := range lp.cuts {
		// In a box that leaves the part no point, any cut holds.
		if cut := &lp.cuts[k]; cut.Part != nil && cut.Part.Confine(lp.Box) && cut.version != cut.Part.Version {
			if cut.Row.Lower, cut.version = cut.Part.Floor(cut.Row.Entries), cut.Part.Version; !(cut.Row.Lower < math.MaxFloat64) {
				cut.Row.Lower = math.Inf(-1)
			}
			lp.SetRowBounds(lp.FirstCut+k, cut.Row.Lower, cut.Row.Upper)
			lp.check(*cut)
		}
	}
}

// PricedParts returns the parts with their prices at the present duals.
func (lp *LP) PricedParts() []Part {
	for k := range lp.Parts {
		if part := &lp.Parts[k]; lp.Box.Fixed(part.Aux) {
			part.Price = 0
		} else {
			part.Price = math.Abs(lp.ReducedCost(part.Aux))
		}
	}
	for k := range lp.cuts {
		if cut := &lp.cuts[k]; cut.Part != nil && lp.Dual(lp.FirstCut+k) != 0 {
			cut.Part.Price += math.Abs(lp.Dual(lp.FirstCut+k) * cut.Row.Entries.At(cut.Part.Aux))
		}
	}
	return lp.Parts
}
