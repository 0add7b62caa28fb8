package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// mostStrengthening is the multiple of a row's coefficients beyond which a slack is not used. Such a
	// slack comes from bounds that run away in an infeasible state, and would round the row's own data away.
	mostStrengthening = 1e4
	// leastImplication is the share of its range that a variable must lose for that to be worth a cut.
	leastImplication = 0.1
	// mostImplications limits the cuts that one value of a binary gives.
	mostImplications = 50
	// boundMargin is the share of its range by which a bound that a term implies
	// is set back, so that it is never active together with its reason.
	boundMargin = 0.05
)

// presolve tightens the form without losing a point of the front. Only the
// reductions of dominance.go look at the objectives, and then at all of them.
func (b *builder) presolve() {
	b.simplifyRows()
	b.fixDominated()
	p := b.newProber()
	p.tightenTerms()
	columns, finder := sparse.Columns(b.Rows, len(b.Lower)), b.newSwitchFinder(b.switchable())
	if !p.propagate() || !p.probe(b.binaries(finder.wanted), func(z int, states [2]state) {
		finder.visit(z, states)
		for value, s := range states {
			b.noteImplications(z, value, s)
			for _, e := range columns[z] {
				strengthen(&b.Rows[e.Index], z, value, s.interval)
			}
		}
	}) {
		b.Infeasible = true
		return
	}
	p.adopt()
	b.attachSwitches()
	b.boundTerms()
	b.simplifyRows()
}

// strengthen tightens an inequality that is slack whenever the binary z has the
// given value, by that slack and for that value only (Savelsbergh 1994).
func strengthen(row *sparse.Row, z, value int, bounds func(j int) expr.Interval) {
	if expr.Finite(row.Lower) == expr.Finite(row.Upper) {
		return
	}
	sign, limit := 1.0, &row.Upper
	if expr.Finite(row.Lower) {
		sign, limit = -1, &row.Lower
	}
	most, size, data := 0.0, math.Abs(*limit), math.Abs(*limit)
	for _, e := range row.Entries {
		term := bounds(e.Index).Times(sign * e.Value).Upper
		most, size, data = most+term, size+math.Abs(term), data+math.Abs(e.Value)
	}
	slack := sign**limit - most
	if !(slack > tolerance.Strengthening*size) || slack > mostStrengthening*data {
		return
	}
	change := sign * slack
	if value == 0 {
		*limit -= change
		change = -change
	}
	row.Entries = sparse.Merge(append(slices.Clone(row.Entries), sparse.Entry{Index: z, Value: change}))
	row.Entries = slices.DeleteFunc(row.Entries, func(e sparse.Entry) bool {
		return e.Index == z && math.Abs(e.Value) < tolerance.Decimal*slack
	})
}

// noteImplications records the bounds that hold for one value of the binary z,
// each as the row that moves linearly between it and the variable's general bound.
func (b *builder) noteImplications(z, value int, s state) {
	for _, j := range s.order[:min(len(s.order), mostImplications)] {
		general := s.prober.interval(j)
		for _, sign := range []float64{1, -1} {
			limit := general.Times(sign).Upper
			gain := limit - s.interval(j).Times(sign).Upper
			if j == z || !expr.Finite(gain) || !(gain > leastImplication*general.Width()) || gain < tolerance.Strengthening*max(1, math.Abs(limit)) {
				continue
			}
			excess := expr.Multiple(sign, j)
			if value == 0 {
				excess.Constant, gain = gain, -gain
			}
			excess.AddVariable(gain, z)
			b.Implications = append(b.Implications, excess.Row(math.Inf(-1), limit))
		}
	}
}

// boundTerms gives the variables of terms their implied bounds where those are
// much tighter. The first tangents then lie where the solutions do.
func (b *builder) boundTerms() {
	for k := range b.Terms {
		term := &b.Terms[k]
		reach := b.implied[term.Arg]
		if !b.Integer[term.Arg] && reach.Lower < reach.Upper {
			margin := boundMargin * min(reach.Width(), max(1, math.Abs(reach.Interior())))
			reach = expr.Interval{Lower: reach.Lower - margin, Upper: reach.Upper + margin}
		}
		domain := term.Domain.Intersect(reach)
		if term.Over != None || term.Switch != nil || domain.Lower > domain.Upper {
			continue
		}
		term.Domain = domain
		b.restrict(term.Arg, domain)
		if values := term.image(domain); b.bounds(term.Aux).Holds(values) {
			b.Lower[term.Aux], b.Upper[term.Aux] = values.Lower, values.Upper
		}
	}
}
