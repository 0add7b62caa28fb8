package presolve

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/onoff"
	"github.com/pareto-minlp/pareto/internal/engine/probing"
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

type step struct {
	name string
	do   func(*draft.Draft)
}

var steps = []step{
	{"row simplification", SimplifyRows},
	{"free slacks", dropFreeSlacks},
	{"dual fixing", fixDominated},
	{"set partitioning", reducePartitions},
	{"probing", probe},
	{"perspective detection", onoff.Attach},
	{"bound tightening of terms", boundTerms},
	{"row simplification", SimplifyRows},
}

// Run takes the steps until one finds the draft infeasible, and holds each against the debug solution.
func Run(d *draft.Draft) {
	for _, s := range steps {
		if !d.Infeasible {
			s.do(d)
			d.Check("the presolve step " + s.name)
		}
	}
}

// probe finds bounds, switches, implied bounds and tighter coefficients by trying both values of each binary.
func probe(d *draft.Draft) {
	p, columns, finder := probing.New(d), sparse.Columns(d.Rows, len(d.Lower)), onoff.NewFinder(d)
	visit := func(z int, states [2]probing.State) {
		finder.Visit(z, states)
		for value, s := range states {
			noteImplications(d, z, value, s)
			for _, e := range columns[z] {
				strengthen(&d.Rows[e.Index], z, value, s.Interval)
			}
		}
	}
	if d.Infeasible = !p.Propagate() || !p.Probe(finder.Wanted, visit); !d.Infeasible {
		p.Adopt()
	}
}

// noteImplications records the bounds that hold for one value of the binary z,
// each as the row that moves linearly between it and the variable's general bound.
func noteImplications(d *draft.Draft, z, value int, s probing.State) {
	for _, j := range s.Narrowed[:min(len(s.Narrowed), mostImplications)] {
		general := s.Prober.Interval(j)
		for _, sign := range []float64{1, -1} {
			limit := general.Times(sign).Upper
			gain := limit - s.Interval(j).Times(sign).Upper
			if j == z || !expr.Finite(gain) || !(gain > leastImplication*general.Width()) || gain < tolerance.Strengthening*max(1, math.Abs(limit)) {
				continue
			}
			excess := expr.Multiple(sign, j)
			if value == 0 {
				excess.Constant, gain = gain, -gain
			}
			d.Implications = append(d.Implications, excess.Plus(gain, z).Row(math.Inf(-1), limit))
		}
	}
}

// boundTerms gives the variables of terms their implied bounds where those are
// much tighter. The first tangents then lie where the solutions do.
func boundTerms(d *draft.Draft) {
	for k := range d.Terms {
		term := &d.Terms[k]
		reach := d.Implied[term.Arg]
		if !d.Integer[term.Arg] && reach.Lower < reach.Upper {
			margin := boundMargin * min(reach.Width(), max(1, math.Abs(reach.Interior())))
			reach = expr.Interval{Lower: reach.Lower - margin, Upper: reach.Upper + margin}
		}
		domain := term.Domain.Intersect(reach)
		if term.Over != extended.None || term.Switch != nil || domain.Lower > domain.Upper {
			continue
		}
		term.Domain = domain
		d.Restrict(term.Arg, domain)
		if values := term.Image(domain); d.Bounds(term.Aux).Holds(values) {
			d.Lower[term.Aux], d.Upper[term.Aux] = values.Lower, values.Upper
		}
	}
}
