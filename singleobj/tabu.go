package singleobj

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// The pump for nonconvex forms has up to mostTabuRounds, each with up to mostPenaltySteps LPs.
const mostTabuRounds, mostPenaltySteps = 15, 8

// pumpNonconvex is the feasibility pump of D'Ambrosio, Frangioni, Liberti and Lodi
// (2012). It alternates between whole numbers that suit the linear rows, and the
// nearest solution of the nonlinear ones. That is only locally nearest, so no tangent
// can keep a rounding from coming back: a no-good cut does, or else the tabu list.
// It must follow a Tighten that solved the node, and leaves the node as it was but for its solution.
func (r *Relaxation) pumpNonconvex(ctx context.Context) *front.Point {
	random, mark := rand.New(rand.NewPCG(1, 1)), r.Mark()
	defer func() { r.Undo(mark); r.cuts.release(r.lp); r.detour(nil) }()
	var tabu [][]float64
	for round, noise := 0, 0.0; round < mostTabuRounds && ctx.Err() == nil; round++ {
		pull, consistent := r.round(func() float64 { return noise * (2*random.Float64() - 1) })
		whole := slices.Clone(r.rounded())
		r.Undo(mark)
		if noise = 0; slices.ContainsFunc(tabu, func(seen []float64) bool { return r.sameIntegers(seen, whole) }) {
			noise = pumpNoise
			continue
		}
		tabu = append(tabu, whole)
		if r.detour(nil); consistent {
			for _, start := range [2][]float64{whole, r.randomStart(random, whole)} {
				if point := r.polisher.solve(ctx, &r.goal, start); r.Value(point) < math.MaxFloat64 {
					return point
				}
			}
		}
		r.forbid(whole)
		r.detour(sparse.Merge(pull))
		if x := r.polisher.relax(ctx, &r.goal, r.box.Lower, r.box.Upper, whole); x != nil {
			r.adopt(vector(x))
		}
		if !r.penalizeFractions(ctx) {
			break
		}
	}
	return nil
}

// forbid adds, for a while, the cut that removes these whole numbers and no
// others. There is such a cut only if each of them is at a bound.
func (r *Relaxation) forbid(whole []float64) {
	row := sparse.Row{Lower: 1, Upper: math.Inf(1)}
	for j, value := range whole {
		switch {
		case !r.integer[j] || r.box.Fixed(j):
		case value == r.box.Lower[j]:
			row.Entries, row.Lower = append(row.Entries, sparse.Entry{Index: j, Value: 1}), row.Lower+value
		case value == r.box.Upper[j]:
			row.Entries, row.Lower = append(row.Entries, sparse.Entry{Index: j, Value: -1}), row.Lower-value
		default:
			return
		}
	}
	r.cuts.add(r.lp, cut{row: row, age: permanent, passing: true})
}

// penalizeFractions moves the solution to a local minimum of the sum of f*(1 - f) over
// the fractional parts f of the integers, by the method of Frank and Wolfe. The penalty is
// concave, so each step goes all the way to a vertex. It returns false if the LP has none.
func (r *Relaxation) penalizeFractions(ctx context.Context) bool {
	var previous sparse.Vector
	for range mostPenaltySteps {
		gradient := sparse.Vector{}
		for j, integer := range r.form.Integer {
			if integer && !r.box.Fixed(j) {
				value := r.value(j)
				below := min(math.Floor(value+integerTolerance), r.box.Upper[j]-1)
				if slope := 1 - 2*(value-below); value-below > integerTolerance || below == r.box.Lower[j] {
					gradient = append(gradient, sparse.Entry{Index: j, Value: slope})
				}
			}
		}
		if gradient = sparse.Merge(gradient); previous != nil && slices.Equal(gradient, previous) {
			break
		}
		previous = gradient
		r.detour(gradient)
		r.syncBounds()
		if r.tightenLP(ctx, math.Inf(1), math.MaxFloat64) != Solved {
			return false
		}
	}
	return true
}
