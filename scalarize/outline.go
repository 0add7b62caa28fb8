package scalarize

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/singleobj"
)

const (
	// mostSupports limits the weighted sums of an outline, since a search holds each of its zones against them all.
	// With more objectives there are many more zones, and each support has many more vertices.
	mostSupports, mostSurfaceSupports = 200, 20
	// outlineShare is the share of the tolerance to which the relaxation's front is outlined.
	outlineShare = 0.2
	// The precision starts at firstPrecision, and falls to coarsestShare of that with each level.
	coarsestShare, firstPrecision = 0.25, 1e-2
	// A point is good enough if it is within firstPrecision of its bound, and within holeShare of the way to the next point.
	// It may be worse than the known ones by as much.
	holeShare = 0.2
	// endWeight is that of the other objectives at an end of the front.
	endWeight = 1e-4
	// Points that are farther apart than widestSpacing get another between them, unless they are even farther from their bounds.
	widestSpacing = 0.03
	// slowRelaxation is the effort of the first solves from which a local solve is likely to be quicker than the next one.
	slowRelaxation = 10_000_000
	// scoutedSums is the number of weighted sums that share a worker's turn without the relaxation.
	scoutedSums = 2
)

// Outline is a first picture of a front, from the root's relaxation alone.
type Outline struct {
	// Points are nondominated among themselves, and may be none.
	Points []*front.Point
	// Ideal is a lower bound for each objective, and Supports are those for weighted sums.
	Ideal    []float64
	Supports []front.Support
	// Effort is what one worker has taken for its first solves of the ends, in the units of singleobj.Solver.Relax.
	Effort int
}

// Sketch outlines a front for a search to the given gap. It solves the relaxation for weighted sums, from coarse to fine,
// and rounds each solution. Unlike caps, weights leave a sparse model sparse and an integral one integral. If the
// relaxation is slow, it takes turns with the heuristics that do without. Each new point is passed to found, if that is not nil, on any goroutine.
func Sketch(ctx context.Context, solver *singleobj.Solver, gap float64, known []*front.Point, found func(*front.Point)) *Outline {
	c := core.Of(solver)
	p := len(c.Form.Objectives)
	s := &sketch{core: c, tolerance: gap, found: found, precision: firstPrecision, turn: core.FirstTurn, scale: slices.Repeat([]float64{1}, p)}
	if found == nil {
		s.found = func(*front.Point) {}
	}
	s.Points, s.Ideal = known, slices.Repeat([]float64{math.Inf(-1)}, p)
	for range c.Workers {
		s.solvers, s.last = append(s.solvers, solver.Fork()), append(s.last, nil)
	}
	if c.AssumeConvex || c.Form.Infeasible {
		return &s.Outline
	}
	if ends := s.ends(ctx); ends != nil && (c.Form.Convex() || len(s.Points) > 0) {
		if s.Effort > core.FirstTurn && slices.Contains(c.Form.Integer, true) { // whose points are wanted first
			s.tolerance = max(gap, firstPrecision)
		}
		s.between(ctx, ends)
	}
	return &s.Outline
}

// sketch is an outline in the making.
type sketch struct {
	Outline
	core      *core.Core
	solvers   []*singleobj.Solver // by worker
	last      [][]float64         // the weights that each has solved for
	found     func(*front.Point)
	tolerance float64
	scale     []float64
	precision float64 // of the cuts, in units of the scale
	turn      int     // the effort that a relaxation gets before the heuristics have theirs
	scouted   int     // the weighted sums that they have had
	shared    bool
}

// sum is a weighted sum and what has become of it.
type sum struct {
	weights []float64 // in units of the scale
	singleobj.Root
	point *front.Point
	basis singleobj.Basis // of an end, if its worker has others too
}

// ends solves for each objective with a little of the others, and bounds it. It returns nil unless all have solutions.
func (s *sketch) ends(ctx context.Context) (relaxed []*front.Point) {
	p := len(s.scale)
	sums := make([]sum, p)
	for k, o := range s.core.Form.Objectives {
		s.scale[k] = cmp.Or(o.Variation, 1)
	}
	// The ranges are known only from the solutions, so the first ones are for a guess.
	const passes, guessedWeight, farOff = 3, 1e-2, 4
	for pass, others := 0, guessedWeight; pass < passes; pass, others = pass+1, endWeight {
		for k := range sums {
			sums[k].weights = slices.Repeat([]float64{others}, p)
			sums[k].weights[k] = 1
		}
		s.solve(ctx, sums, func(solver *singleobj.Solver, k int) {
			if pass > 0 {
				s.relax(ctx, solver, &sums[k])
			} else {
				sums[k].Root = solver.Relax(ctx, s.goalOf(sums[k].weights).Weights, math.MaxFloat64, 0, s.turn)
			}
			if len(s.solvers) < p && solver.Effort() > slowRelaxation {
				sums[k].basis = solver.Basis()
			}
		})
		if relaxed = relaxedPoints(sums); len(relaxed) < p {
			return nil
		}
		before := s.scale
		if s.scale = s.core.Rounding.Scale(relaxed); pass == 0 {
			s.Effort = s.solvers[0].Effort()
		} else if max(archive.Rescale(1, s.scale, before), archive.Rescale(1, before, s.scale)) < farOff {
			break
		}
	}
	alone := slices.Clone(sums)
	s.solve(ctx, alone, func(solver *singleobj.Solver, k int) {
		alone[k].Root = solver.Relax(ctx, goal.Only(k, p), s.allowance(goal.Only(k, p))*s.scale[k], 0, s.turn)
		s.Ideal[k] = alone[k].Bound
	})
	s.support(ctx, sums)
	return s.core.Rounding.Nondominated(relaxed)
}

func relaxedPoints(sums []sum) (points []*front.Point) {
	for _, one := range sums {
		if one.Relaxed != nil {
			points = append(points, &front.Point{Objectives: one.Relaxed})
		}
	}
	return points
}

// between is the dichotomy on the relaxation's front, one level after another.
func (s *sketch) between(ctx context.Context, ends []*front.Point) {
	e := newEnvelope(archive.Start{Points: ends, Scale: s.scale}, s.core.Rounding)
	if len(ends) == len(s.scale) && len(ends) == 2 { // one sum would leave workers idle
		var sums []sum
		for _, w := range []float64{0.8, 0.6, 0.4, 0.2} {
			sums = append(sums, sum{weights: []float64{w, 1 - w}})
		}
		s.reoptimize(ctx, sums)
		s.support(ctx, sums)
		for _, relaxed := range relaxedPoints(sums) {
			e.add(relaxed)
		}
	}
	most := mostSupports
	if len(s.scale) > 2 {
		most = mostSurfaceSupports
	}
	for ctx.Err() == nil {
		vertices := slices.DeleteFunc(e.takeUnconfirmed(max(most-len(s.Supports), 0)), func(v *vertex) bool { return slices.Max(v.weights) > 1-endWeight })
		if len(vertices) == 0 {
			return
		}
		slices.SortFunc(vertices, func(a, b *vertex) int { return slices.Compare(b.weights, a.weights) })
		sums := make([]sum, len(vertices))
		for i, v := range vertices {
			for _, w := range v.weights {
				sums[i].weights = append(sums[i].weights, max(w, endWeight))
			}
		}
		s.support(ctx, sums)
		for i, one := range sums {
			if one.Relaxed == nil {
				continue
			}
			relaxed, shortfall := &front.Point{Objectives: one.Relaxed}, s.shortfall(one)
			gain := -vertices[i].slack(e.coordinates(relaxed))
			fruitful := shortfall <= s.allowance(one.weights) && !s.core.Form.Discrete || slices.Contains(s.Points, one.point)
			spacing := floats.Distance(e.coordinates(relaxed), e.coordinates(e.pointAt(vertices[i])), math.Inf(1))
			if s.Effort >= slowRelaxation && s.core.Form.Integral() { // whose points come sooner from their neighbours
				spacing = 0
			}
			if gain > outlineShare*s.tolerance && (gain > shortfall || spacing > max(widestSpacing, shortfall)) && (fruitful || spacing > 2*widestSpacing) {
				e.add(relaxed)
			}
		}
		s.precision *= coarsestShare
	}
}

// goalOf returns the goal of weights in units of the scale.
func (s *sketch) goalOf(weights []float64) *goal.Goal {
	return &goal.Goal{Weights: archive.Start{Scale: s.scale}.Normalize(weights), Caps: goal.NoCaps(len(weights))}
}

// best returns the point with the least weighted sum, or nil.
func (s *sketch) best(g *goal.Goal) (best *front.Point) {
	for _, p := range s.Points {
		best = g.Better(best, p)
	}
	return best
}

// shortfall returns how far the best point for a sum is from its bound.
func (s *sketch) shortfall(one sum) float64 {
	g := s.goalOf(one.weights)
	return g.Value(s.best(g)) - one.Bound
}

// allowance returns the precision for a sum. An objective with little weight needs finer cuts if it is the only one that has any.
func (s *sketch) allowance(weights []float64) float64 {
	curved := 0.0
	for k, w := range weights {
		if s.core.Form.Curved(k) {
			curved += w
		}
	}
	return max(s.precision, outlineShare*s.tolerance, tolerance.Improvement) * cmp.Or(curved, 1)
}

func (s *sketch) relax(ctx context.Context, solver *singleobj.Solver, one *sum) {
	one.Root = solver.Relax(ctx, s.goalOf(one.weights).Weights, s.allowance(one.weights), 0, s.turn)
}

// round returns a point for a solved sum, unless there is one near its solution already.
func (s *sketch) round(ctx context.Context, solver *singleobj.Solver, one *sum) *front.Point {
	around, distance := s.around(one.Relaxed)
	if distance <= s.precision {
		return nil
	}
	wanted := singleobj.Rounding{Around: around, Precision: s.allowance(one.weights)}
	wanted.Allowance = max(wanted.Precision, min(holeShare*distance, firstPrecision))
	wanted.Ceiling = one.Bound + s.shortfall(*one) + max(wanted.Allowance, holeShare*distance)
	return solver.Round(ctx, wanted)
}

// around returns the nearest point on the good side of a relaxed one in each objective, and how far the nearest of all is.
func (s *sketch) around(relaxed []float64) (points []*front.Point, distance float64) {
	distance = 1
	target := goal.Goal{Direction: s.scale, Caps: relaxed}
	for k, y := range relaxed {
		var nearest *front.Point
		for _, p := range s.Points {
			if p.Objectives[k] <= y {
				nearest = target.Better(nearest, p)
			}
		}
		if nearest != nil && !slices.Contains(points, nearest) {
			points, distance = append(points, nearest), min(distance, target.Value(nearest))
		}
	}
	return points, distance
}

// reoptimize gives the sums first points from the integers of the known ones, if the relaxation is slow and more than a linear program.
func (s *sketch) reoptimize(ctx context.Context, sums []sum) {
	if s.Effort < slowRelaxation || s.core.Form.Linear() {
		return
	}
	found, workers := make([]*front.Point, len(sums)), min(len(s.solvers), len(sums))
	parallel.For(workers, workers, func(_, worker int) {
		for _, i := range s.run(sums, worker, workers) {
			g := s.goalOf(sums[i].weights)
			if found[i] = s.solvers[worker].Polish(ctx, s.best(g), g.Weights); found[i] != nil {
				s.found(found[i])
			}
		}
	})
	s.Points = s.core.Rounding.Nondominated(slices.DeleteFunc(append(found, s.Points...), func(p *front.Point) bool { return p == nil }))
}

// support solves the sums for their bounds and their points.
func (s *sketch) support(ctx context.Context, sums []sum) {
	share, middle := !s.shared && len(s.Supports) > 0, singleobj.Basis{}
	s.solve(ctx, sums, func(solver *singleobj.Solver, i int) {
		one := &sums[i]
		if s.relax(ctx, solver, one); one.Relaxed == nil {
			return
		}
		if share && i == len(sums)/2 {
			middle = solver.Basis()
		}
		if one.point = s.round(ctx, solver, one); one.point != nil {
			s.found(one.point)
		}
	})
	s.solvers[0].Share(middle)
	s.shared = s.shared || share
	for _, one := range sums {
		if expr.Finite(one.Bound) {
			s.Supports = append(s.Supports, front.Support{Weights: s.goalOf(one.weights).Weights, Bound: one.Bound})
		}
		if one.point != nil {
			s.Points = append(slices.Clip(s.Points), one.point)
		}
	}
	s.Points = s.core.Rounding.Nondominated(s.Points)
}

// solve calls do for each sum until none is Unfinished. A worker takes a run of them, and stops at one that is.
func (s *sketch) solve(ctx context.Context, sums []sum, do func(solver *singleobj.Solver, i int)) {
	for i := range sums {
		sums[i].Root = singleobj.Root{Bound: math.Inf(-1), Unfinished: true}
	}
	for workers := min(len(s.solvers), len(sums)); ; s.turn *= 2 {
		parallel.For(workers, workers, func(_, worker int) {
			for _, i := range s.run(sums, worker, workers) {
				if sums[i].Unfinished && ctx.Err() == nil {
					s.solvers[worker].Resume(sums[i].basis)
					sums[i].basis = singleobj.Basis{} // since an unfinished solve goes on where it was
					if do(s.solvers[worker], i); sums[i].Unfinished {
						return
					}
					s.last[worker] = sums[i].weights
				}
			}
		})
		if ctx.Err() != nil || !slices.ContainsFunc(sums, func(one sum) bool { return one.Unfinished }) {
			return
		}
		s.scout(ctx)
	}
}

// run returns a worker's share of the sums, from the end that is nearer to its last one.
func (s *sketch) run(sums []sum, worker, workers int) (share []int) {
	for i := range sums {
		if i*workers/len(sums) == worker {
			share = append(share, i)
		}
	}
	distance := func(i int) float64 { return floats.Distance(sums[i].weights, s.last[worker], 1) }
	if s.last[worker] != nil && distance(share[len(share)-1]) < distance(share[0]) {
		slices.Reverse(share)
	}
	return share
}

// scout gives the heuristics that need no relaxation their turn: for the ends, and then for weights spread between them.
func (s *sketch) scout(ctx context.Context) {
	p := len(s.scale)
	for range scoutedSums {
		scale, met := slices.Repeat([]float64{1}, p), make([][]*front.Point, len(s.solvers))
		if len(s.Points) > 1 {
			scale = s.core.Rounding.Scale(s.Points)
		}
		parallel.For(len(met), len(met), func(_, worker int) {
			weights := archive.Start{Scale: scale}.Normalize(spread(s.scouted+worker, p))
			met[worker] = s.solvers[worker].Scout(ctx, weights, s.Points, s.turn/scoutedSums/2)
			for _, point := range met[worker] {
				s.found(point)
			}
		})
		s.scouted += len(met)
		s.Points = s.core.Rounding.Nondominated(slices.Concat(append(met, s.Points)...))
	}
}

// spread returns the i-th of a sequence of weights that begins with the ends, and fills the space between them.
func spread(i, objectives int) []float64 {
	weights := slices.Repeat([]float64{endWeight}, objectives)
	if i < objectives {
		weights[i] = 1
		return weights
	}
	random := rand.New(rand.NewPCG(uint64(i), 1))
	for k := range weights {
		weights[k] += random.ExpFloat64()
	}
	return weights
}
