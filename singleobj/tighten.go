package singleobj

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/simplex"
)

// Outcome is what bounding a node showed.
type Outcome int

// The outcomes.
const (
	// Solved means that the relaxation has an optimal solution within the cutoff.
	Solved Outcome = iota
	// CutOff means that Bound exceeds the cutoff. It is +Inf if the node is infeasible.
	CutOff
	// Unbounded means that the goal falls without limit.
	Unbounded
	// Unknown means that the solve failed or was stopped.
	Unknown
)

const (
	// mostCutRounds limits one call of Tighten.
	mostCutRounds = 30
	// mostRebuilds limits how often the LP starts afresh because the search has
	// moved to where its terms have another order of magnitude.
	mostRebuilds = 20
	// closeCall is how much more precise Tighten gets when the cutoff is in reach.
	closeCall = 8
	// MostLeafRounds is how often CutAll is worth calling for one node and goal.
	MostLeafRounds = 60
	// SpatialLeafRounds takes its place if there is a range to split.
	SpatialLeafRounds = 2
	// PayingShrinkage is the share of the ranges that Shrink must take to be worth repeating.
	PayingShrinkage = 0.25
)

// Enter says whether the node that is about to be tightened is a root.
func (r *Relaxation) Enter(root bool) {
	switch r.rounds = mostCutRounds; {
	case r.separation.RootOnly && !root:
		r.rounds = 0
	case r.separation.Once:
		r.rounds = 1
	}
}

// Tighten solves the relaxation and adds cuts for as long as they may raise
// the bound by more than precision, or beyond the cutoff. With a precision of
// math.MaxFloat64 or more it adds no tangents.
func (r *Relaxation) Tighten(ctx context.Context, cutoff, precision float64) Outcome {
	if r.syncBounds(); r.assumed {
		return r.assume(ctx, cutoff)
	}
	if r.projection != nil && !r.newCuts {
		if outcome := r.project(ctx, cutoff, precision); outcome != Unknown {
			r.projected = true
			return outcome
		}
	}
	return r.tightenLP(ctx, cutoff, precision)
}

func (r *Relaxation) tightenLP(ctx context.Context, cutoff, precision float64) Outcome {
	r.cuts.age(r.lp)
	r.newCuts, r.adopted, r.steered, r.projected = false, false, false, false
	for round := 0; ; round++ {
		if r.cuts.lopsided && r.rebuilds < mostRebuilds {
			r.rebuilds++
			r.build(r.cuts.keepLatest())
		}
		status := r.lp.Solve(ctx, cutoff-r.constant)
		r.bound = r.lp.Bound() + r.constant
		switch {
		case status == simplex.Infeasible:
			r.bound = math.Inf(1)
			return CutOff
		case status == simplex.Unbounded:
			if outcome, cut := r.followRay(round); !cut {
				return outcome
			}
			continue
		case r.bound > cutoff:
			return CutOff
		case status != simplex.Optimal:
			return Unknown
		case round < mostCutRounds && r.cutFurther(min(precision, max(cutoff-r.bound, precision/closeCall)), precision < math.MaxFloat64 && round < r.rounds):
			continue
		case len(r.form.Sets) > 0:
			r.adopt(r.lp)
		}
		return Solved
	}
}

// cutFurther adds cuts from the shelf, and tangents if they are wanted and may gain more than precision.
func (r *Relaxation) cutFurther(precision float64, tangents bool) bool {
	before := len(r.cuts.cuts)
	added := tangents && r.cuts.separate(r.lp, precision)
	added = tangents && r.cuts.separateParts(r.lp, r.box, precision) || added
	if added = r.cuts.unshelve(r.lp) || added; added {
		r.cuts.thin(r.lp, before)
	}
	return added
}

// CutAll adds every cut that the solution violates, however little that raises
// the bound. It reports whether the relaxation has gained a cut since it was solved.
// After the projection it hands the node to the LP, for one Tighten.
func (r *Relaxation) CutAll() bool {
	if r.assumed {
		return false
	}
	envelopes := r.cuts.separateParts(r.lp, r.box, -1)
	r.newCuts = r.newCuts || r.projected || r.cuts.separateAll(r.lp) || envelopes
	return r.newCuts
}
