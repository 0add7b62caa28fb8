package singleobj

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// randomStarts is the number of local solves in a multistart.
	randomStarts = 6
	// startRadius is how far from its bound, or from zero, an unbounded variable may start.
	startRadius = 10
)

// multistart returns the best point that local solves from random places in the
// node reach, with the given values of the integers.
func (r *Relaxation) multistart(ctx context.Context, integers []float64) (best *front.Point) {
	random := rand.New(rand.NewPCG(1, 1))
	for range randomStarts {
		if point := r.polisher.solve(ctx, &r.goal, r.randomStart(random, integers)); r.Value(point) < r.Value(best) {
			best = point
		}
	}
	return best
}

// randomStart returns a copy of x with the continuous arguments of the parts drawn from their ranges.
func (r *Relaxation) randomStart(random *rand.Rand, x []float64) []float64 {
	start := append([]float64(nil), x...)
	for j := range start {
		if r.branchable[j] && !r.integer[j] {
			on := boundsOf(r.box, j)
			if center := on.Clamp(0); !on.Bounded() {
				on = on.Intersect(expr.Interval{Lower: center - startRadius, Upper: center + startRadius})
			}
			start[j] = on.Lower + random.Float64()*on.Width()
		}
	}
	return start
}

// assume is Tighten for a model that is taken to be convex: a local optimum of the
// node passes for its bound, and a node without one for infeasible. It proves nothing.
func (r *Relaxation) assume(ctx context.Context, cutoff float64) Outcome {
	random, start := rand.New(rand.NewPCG(1, 1)), r.solution
	for range randomStarts {
		x, prices := r.polisher.relaxWithPrices(ctx, &r.goal, r.box.Lower, r.box.Upper, start)
		if x == nil {
			start = r.randomStart(random, start)
			continue
		}
		r.adopt(vector(x))
		r.steered = true
		if r.bound = r.support(x, prices); r.bound > cutoff {
			return CutOff
		}
		return Solved
	}
	if r.bound = math.Inf(-1); ctx.Err() != nil {
		return Unknown
	}
	r.bound = math.Inf(1)
	return CutOff
}

// support returns the goal at a local optimum, and sets the normal of the plane that touches the front there.
func (r *Relaxation) support(x, prices []float64) float64 {
	g, y := &r.goal, r.polisher.finisher.asItIs(x).Objectives
	if g.direction == nil {
		return floats.Dot(g.weights, y)
	}
	r.normal = make([]float64, len(y))
	for k, target := range g.caps {
		if target < math.MaxFloat64 {
			r.normal[k] = max(-prices[k], 0) + augmentation/g.direction[k]
		}
	}
	floats.Scale(1/floats.Dot(r.normal, g.direction), r.normal)
	height := 0.0
	for k, w := range r.normal {
		if w > 0 {
			height += w * (y[k] - g.caps[k])
		}
	}
	return height
}
