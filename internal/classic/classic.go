package classic

import (
	"cmp"
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/refine"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

const (
	// weightStep spaces the weighted sums of the starting set and of the leaves.
	weightStep = 0.1
	// boundPrecision is how exactly, relative to the scale, a node's relaxations are solved.
	boundPrecision = 1e-6
)

// Report describes a run.
type Report struct {
	// Nodes counts all nodes, Dominated those fathomed by dominance, and Leaves
	// those solved with all integers fixed.
	Nodes, Dominated, Leaves int64
	// Exact reports that the points are the whole front, which takes objectives
	// of integer variables only and a tree in which nothing failed.
	Exact bool
}

// Search is one run of the algorithm. Len may be called while it runs.
type Search struct {
	core    *singleobj.Core
	guess   archive.Start
	eager   bool
	archive *archive.Archive
	report  Report

	integers    []int                   // in branching order
	relaxations []*singleobj.Relaxation // one for each objective, all at the same node
	polisher    *singleobj.Polisher
	weights     [][]float64
}

// New returns a search whose guess holds the lexicographic optima, and so the
// bound of the root. If eager is set, it applies refine.Point to each new point.
func New(core *singleobj.Core, guess archive.Start, eager bool) *Search {
	form, p := core.Form, len(guess.Scale)
	s := &Search{
		core: core, guess: guess, eager: eager, archive: archive.New(form.Rounding(), make([]float64, p)),
		polisher: singleobj.NewPolisher(form, nil), weights: scalarize.Weights(p, weightStep),
	}
	for j, v := range form.Source.Variables() {
		if v.Integer {
			s.integers = append(s.integers, j)
		}
	}
	for k := range p {
		r := core.NewRelaxation(nil)
		r.Weigh(singleobj.Only(k, p), nil, nil)
		s.relaxations = append(s.relaxations, r)
	}
	return s
}

// Run explores the tree until it ends or ctx does.
func (s *Search) Run(ctx context.Context) Report {
	s.report.Exact = s.core.Form.Discrete
	for _, point := range scalarize.NewSweep(s.core, s.guess).WeightGrid(ctx, weightStep) {
		s.add(ctx, point)
	}
	s.count()
	switch {
	case s.archive.Covers(s.guess.Ideal):
		s.report.Dominated++
	case len(s.integers) == 0:
		s.report.Leaves++ // which the starting set has solved
	default:
		s.branch(ctx, 0)
	}
	s.report.Exact = s.report.Exact && ctx.Err() == nil
	return s.report
}

// Points returns the nondominated points so far.
func (s *Search) Points() []*front.Point { return s.archive.Points() }

// Len returns their number.
func (s *Search) Len() int { return s.archive.Len() }

func (s *Search) count() {
	s.report.Nodes++
	s.core.Nodes.Add(1)
}

func (s *Search) add(ctx context.Context, point *front.Point) {
	if point != nil && s.archive.Add(point) && s.eager {
		s.archive.Add(refine.Point(ctx, s.core.Solver(0), s.guess, point))
	}
}

// branch explores a child for each value of the integer variable of this level, the largest first.
func (s *Search) branch(ctx context.Context, level int) {
	j, form := s.integers[level], s.core.Form
	marks := make([]int, len(s.relaxations))
	for value := form.Upper[j]; value >= form.Lower[j] && ctx.Err() == nil; value-- {
		s.count()
		feasible := true
		for k, r := range s.relaxations {
			marks[k] = r.Mark()
			feasible = feasible && r.Narrow(domain.Change{Variable: j, Lower: value, Upper: value})
		}
		if feasible {
			s.explore(ctx, level+1)
		}
		for k, r := range s.relaxations {
			r.Undo(marks[k])
		}
	}
}

// explore applies the four fathoming rules to a node with that many integers fixed.
func (s *Search) explore(ctx context.Context, fixed int) {
	ideal, feasible, integral := s.bound(ctx)
	last := fixed == len(s.integers)
	switch {
	case !feasible:
	case s.archive.Covers(ideal):
		s.report.Dominated++
	case last:
		s.solveLeaf(ctx, s.feasiblePoint(ctx))
	case integral && s.settlesAsLeaf(ctx, ideal):
	default:
		s.branch(ctx, fixed)
	}
}

// bound minimizes each objective over the node's relaxation. integral reports
// that all those solutions have the same whole integers.
func (s *Search) bound(ctx context.Context) (ideal []float64, feasible, integral bool) {
	integral = true
	for k, r := range s.relaxations {
		s.core.Subproblems.Add(1)
		outcome := r.Tighten(ctx, math.Inf(1), boundPrecision*s.guess.Scale[k])
		if outcome == singleobj.CutOff {
			return nil, false, false
		}
		ideal = append(ideal, max(r.Bound(), s.guess.Ideal[k]))
		integral = integral && outcome == singleobj.Solved && r.Coincides(s.relaxations[0])
	}
	return ideal, true, integral
}

// feasiblePoint returns a point of a node whose integers are all fixed, or nil.
func (s *Search) feasiblePoint(ctx context.Context) *front.Point {
	r := s.relaxations[0]
	for range singleobj.MostLeafRounds {
		if point := r.Point(ctx, math.MaxFloat64); point != nil || r.Exhausted(nil) {
			return point
		}
		if !r.CutAll() {
			break
		}
		if r.Tighten(ctx, math.Inf(1), math.MaxFloat64); math.IsInf(r.Bound(), 1) {
			return nil
		}
	}
	s.report.Exact = false
	return nil
}

// settlesAsLeaf applies the rule for optima that coincide, and reports whether it
// did. An exact front needs that point to attain the bound in truth, and not only
// in the linear approximation.
func (s *Search) settlesAsLeaf(ctx context.Context, ideal []float64) bool {
	point := s.relaxations[0].Point(ctx, math.MaxFloat64)
	if point == nil || s.core.Form.Discrete && !s.core.Form.Rounding().Covers(point.Objectives, ideal) {
		return false
	}
	s.solveLeaf(ctx, point)
	return true
}

// solveLeaf samples by weighted sums the convex front that the integers of a point, if any, allow.
func (s *Search) solveLeaf(ctx context.Context, known *front.Point) {
	if known == nil {
		return
	}
	s.report.Leaves++
	if s.core.Form.Discrete {
		s.add(ctx, known)
		return
	}
	for _, weights := range s.weights {
		s.core.Subproblems.Add(1)
		s.add(ctx, cmp.Or(s.polisher.Minimize(ctx, known, s.guess.Normalize(weights)), known))
	}
}
