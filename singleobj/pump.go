package singleobj

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

const (
	// mostPumpRounds limits the feasibility pump.
	mostPumpRounds = 40
	// pumpNoise is how far a value may be pushed before it is rounded, once the pump has met a rounding again.
	pumpNoise = 0.7
)

// pump looks for a first point by the feasibility pump (Fischetti, Glover and
// Lodi 2005): it rounds the solution, propagating as it goes, and moves to the
// solution nearest to that rounding. It must follow a Tighten that solved the
// node, and leaves the node as it was but for its solution.
func (r *Relaxation) pump(ctx context.Context, precision float64) *front.Point {
	random, mark := rand.New(rand.NewPCG(1, 1)), r.Mark()
	defer r.Undo(mark)
	var seen []sparse.Vector
	for noise := 0.0; len(seen) < mostPumpRounds && ctx.Err() == nil; {
		pull, consistent := r.round(func() float64 { return noise * (2*random.Float64() - 1) })
		if consistent && r.Tighten(ctx, math.Inf(1), precision) == Solved {
			if point := r.Point(ctx, r.bound+precision); r.Value(point) < math.MaxFloat64 {
				return point
			}
		}
		r.Undo(mark)
		pull = sparse.Merge(pull)
		if noise = 0; slices.ContainsFunc(seen, func(other sparse.Vector) bool { return slices.Equal(pull, other) }) {
			noise = pumpNoise
		}
		seen = append(seen, pull)
		r.lp.SetCosts(pull)
		r.syncBounds()
		outcome := r.tightenLP(ctx, math.Inf(1), math.MaxFloat64)
		if r.setCosts(); outcome != Solved {
			break
		}
	}
	return nil
}

// Rounded returns the best point with the integers that rounding gives, or nil.
// It solves no LP, and leaves the node as it was.
func (r *Relaxation) Rounded(ctx context.Context) *front.Point {
	defer r.Undo(r.Mark())
	if _, consistent := r.round(func() float64 { return 0 }); !consistent || r.form.Linear() && r.form.Mixed {
		return nil
	}
	return r.Point(ctx, math.Inf(-1))
}

// round fixes the integers near their values, the surest first. It returns the
// costs that pull towards that rounding, and whether propagation accepts it.
func (r *Relaxation) round(noise func() float64) (pull sparse.Vector, consistent bool) {
	var whole, others sparse.Vector
	for _, j := range r.lp.Unfixed() {
		if r.integer[j] && !r.box.Fixed(j) {
			if e := (sparse.Entry{Index: j, Value: r.value(j) + noise()}); doubt(e) < integerTolerance {
				whole = append(whole, e)
			} else {
				others = append(others, e)
			}
		}
	}
	slices.SortStableFunc(others, func(a, b sparse.Entry) int { return cmp.Compare(doubt(a), doubt(b)) })
	consistent = true
	for k, e := range slices.Concat(whole, others) {
		j, mark := e.Index, r.Mark()
		value := min(max(math.Round(e.Value), r.box.Lower[j]), r.box.Upper[j])
		// The whole values belong to one solution, so there is nothing to propagate between them.
		if r.box.Narrow(domain.Change{Variable: j, Lower: value, Upper: value}); k >= len(whole)-1 && !r.propagate() {
			r.Undo(mark)
			consistent = false
		}
		switch {
		case value == r.form.Lower[j], value < r.value(j)-integerTolerance:
			pull = append(pull, sparse.Entry{Index: j, Value: 1})
		case value == r.form.Upper[j], value > r.value(j)+integerTolerance:
			pull = append(pull, sparse.Entry{Index: j, Value: -1})
		}
	}
	return pull, consistent
}

func doubt(e sparse.Entry) float64 { return math.Abs(e.Value - math.Round(e.Value)) }
