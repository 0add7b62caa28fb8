package relaxation

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/projected"
	"github.com/pareto-minlp/pareto/internal/engine/simplex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// mostWeighings limits the weighted sums for one node and goal.
	mostWeighings = 60
	// firstStride is the share by which the first change of the weights shifts them towards the
	// objective that lags. Short strides find a solution on the other side that differs little.
	firstStride, strideGrowth = 0.05, 4
	// capPenalty is what a mixture pays for exceeding a cap, with both the cap and the goal relative to their values.
	capPenalty = 1e6
	// projectionShare is the share of the precision that the weights may leave open. Loosely
	// found weights mix solutions that differ widely, and those make poor guides for branching.
	projectionShare = 0.05
)

// Projection is the projected perspective relaxation (P2R), which takes weighted sums
// only. A target is reached by a mixture of their solutions. A small LP finds the
// best mixture of those so far, and its duals are the next weights (Dantzig and Wolfe 1960).
// What it cannot decide it leaves to the outer approximation.
type Projection struct {
	lp        *LP
	solver    *projected.Solver
	rounding  front.Rounding
	solutions []*projected.Solution // with spare ones beyond its length
	best      *projected.Solution   // the one that proves the bound
	weights   []float64             // its weights, where the next search starts
	x         []float64
}

// NewProjection returns the projection for the box of an LP.
func NewProjection(lp *LP, p *extended.Projection) *Projection {
	return &Projection{lp: lp, rounding: lp.Form.Rounding(), solver: projected.NewSolver(lp.Form, p), x: make([]float64, len(lp.Form.Lower))}
}

// Solve asks the LP if that has been refined, or if the projection fails.
func (p *Projection) Solve(ctx context.Context, r Request) Solution {
	if p.lp.follow(); !p.lp.refined {
		if outcome, bound := p.project(ctx, r); outcome != Unknown {
			return Solution{Outcome: outcome, Bound: bound, Source: p, x: p.x, duals: p}
		}
	}
	return p.lp.Solve(ctx, r)
}

// Refine hands the box to the LP, for one Solve.
func (p *Projection) Refine() bool {
	p.lp.refined = true
	return true
}

// Learn does nothing, since the projection is exact at every feasible point.
func (p *Projection) Learn([]float64) {}

// ReducedCost is that of the weighted sum that proves the bound.
func (p *Projection) ReducedCost(j int) float64 { return p.best.Rates[j] }

func (p *Projection) normal() []float64 { return slices.Clone(p.weights) }

func (p *Projection) project(ctx context.Context, r Request) (outcome Outcome, best float64) {
	p.solver.Confine(p.lp.Box.Lower, p.lp.Box.Upper)
	p.solutions, best = p.solutions[:0], math.Inf(-1)
	g, weights := r.Goal, r.Goal.Weights
	if g.Direction != nil {
		weights = p.firstWeights(g)
	}
	for stride := firstStride; len(p.solutions) < mostWeighings; stride *= strideGrowth {
		s := p.next(weights)
		if !p.solver.Solve(ctx, s) {
			break
		}
		if bound := s.Bound - offset(g, s.Weights); bound > best {
			best, p.best, p.weights = bound, s, append(p.weights[:0], weights...)
		}
		if best > r.Cutoff {
			return CutOff, best
		}
		value, duals := p.mix(ctx, g)
		if value-best <= projectionShare*r.Precision {
			p.concentrate(g.Form)
			setSelectors(g.Form, p.lp.Box, p.x)
			return Solved, best
		}
		if duals == nil {
			break
		}
		if weights = duals; g.Direction != nil && stride < 1 && slices.Contains(duals, 0) {
			floats.Scale(stride, weights)
			floats.AddScaled(weights, 1-stride, p.weights)
		}
	}
	return Unknown, best
}

// offset is what a weighted sum of the objectives exceeds the goal by, at most:
// the caps, at the weights that are not the goal's own.
func offset(g *goal.Goal, weights []float64) (sum float64) {
	for k, w := range weights {
		if g.Direction == nil {
			w -= g.Weights[k]
		}
		if w > 0 {
			sum += w * g.Caps[k]
		}
	}
	return sum
}

// firstWeights returns the last weights, without the objectives that the target leaves free.
func (p *Projection) firstWeights(g *goal.Goal) []float64 {
	weights := make([]float64, len(g.Caps))
	for k, target := range g.Caps {
		if weights[k] = 1 / g.Direction[k]; math.IsInf(target, 1) {
			weights[k] = 0
		} else if p.weights != nil {
			weights[k] = p.weights[k] + tolerance.Integrality*weights[k]
		}
	}
	floats.Scale(1/floats.Dot(weights, g.Direction), weights)
	return weights
}

func (p *Projection) next(weights []float64) *projected.Solution {
	n := len(p.solutions)
	if p.solutions = slices.Grow(p.solutions, 1)[:n+1]; p.solutions[n] == nil {
		p.solutions[n] = &projected.Solution{}
	}
	p.solutions[n].Weights = append(p.solutions[n].Weights[:0], weights...)
	return p.solutions[n]
}

// mix sets x to the best mixture of the solutions and returns its goal, with the
// weights that could improve on it, if there are any. The columns of its LP are
// the shares of the solutions, and then the excess t over the caps.
func (p *Projection) mix(ctx context.Context, g *goal.Goal) (value float64, duals []float64) {
	n, units := len(p.solutions), g.Direction
	lower, costs, base := append(make([]float64, n), math.Inf(-1)), sparse.Vector{{Index: n, Value: 1}}, 0.0
	if duals = make([]float64, len(g.Caps)); units == nil {
		penalty := 0.0
		for k, limit := range g.Caps {
			units = append(units, p.rounding.Size(k, limit))
			penalty += capPenalty * g.Weights[k] * p.rounding.Size(k, p.solutions[0].Y[k])
		}
		base, lower[n], costs[0].Value = floats.Dot(g.Weights, p.solutions[0].Y), 0, cmp.Or(penalty, capPenalty)
		for i, s := range p.solutions {
			costs = append(costs, sparse.Entry{Index: i, Value: floats.Dot(g.Weights, s.Y) - base})
		}
		copy(duals, g.Weights)
	}
	lp := simplex.New(lower, slices.Repeat([]float64{math.Inf(1)}, n+1), p.mixingRows(g.Caps, units))
	if lp.SetCosts(sparse.Merge(costs)); lp.Solve(ctx, math.Inf(1)) != simplex.Optimal {
		return math.Inf(1), nil
	}
	clear(p.x)
	for i, s := range p.solutions {
		if share := lp.Value(i); share > 0 {
			floats.AddScaled(p.x, share, s.X)
		}
	}
	for k, unit := range units {
		duals[k] += max(-lp.Dual(k), 0) / unit
	}
	return base + lp.Bound(), duals
}

// mixingRows returns (mixture - caps)/units <= t, and then that the shares add up to 1.
func (p *Projection) mixingRows(caps, units []float64) (rows []sparse.Row) {
	shares := sparse.Row{Lower: 1, Upper: 1}
	for i := range p.solutions {
		shares.Entries = append(shares.Entries, sparse.Entry{Index: i, Value: 1})
	}
	for k, limit := range caps {
		var entries sparse.Vector
		if limit < math.MaxFloat64 {
			for i, s := range p.solutions {
				entries = append(entries, sparse.Entry{Index: i, Value: (s.Y[k] - limit) / units[k]})
			}
			entries = append(entries, sparse.Entry{Index: len(p.solutions), Value: -1})
		}
		rows = append(rows, sparse.Row{Entries: sparse.Merge(entries), Lower: math.Inf(-1)})
	}
	return append(rows, shares)
}

// concentrate rounds all but a few of the indicators that the mixture leaves
// fractional, and keeps their sum. They are all at the margin, so that is as good a
// guide for branching, and a dive does not have to round them one by one.
func (p *Projection) concentrate(form *extended.Form) {
	const spared = 3
	var fractional []int
	for _, term := range form.Terms {
		if s := term.Switch; s != nil && math.Abs(p.x[s.Indicator]-0.5) < 0.5-tolerance.Integrality && !slices.Contains(fractional, s.Indicator) {
			fractional = append(fractional, s.Indicator)
		}
	}
	carry := 0.0
	for _, z := range fractional[min(spared, len(fractional)):] {
		carry += p.x[z]
		p.x[z] = min(max(math.Round(carry), 0), 1)
		carry -= p.x[z]
	}
}
