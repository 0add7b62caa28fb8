package mobb

import (
	"cmp"
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/grid"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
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

// Tree describes the search tree of Classic.
type Tree struct {
	// Nodes counts all nodes, Dominated those fathomed because a point dominates
	// their bound, and Leaves those solved with all integers fixed.
	Nodes, Dominated, Leaves int64
}

// Classic is the branch-and-bound of Cacchiani and D'Ambrosio (2014), for comparison with Solve.
// Level j of its tree fixes the j-th integer variable, with a child for each value, so the form should be
// made with reform.Options.KeepIntegers. A node's bound is one point, the ideal of its relaxation.
// Leaves are sampled by weighted sums, so it proves a front only if the objectives depend on integers alone.
func Classic(ctx context.Context, solver *singleobj.Solver, settings Settings) (Result, error) {
	r, err := newRun(solver, settings)
	if err == nil {
		err = cmp.Or(r.core.CheckFront(r.Tolerance), r.core.CheckEnumerable())
	}
	if err != nil {
		return Result{}, err
	}
	ends := scalarize.Payoff(ctx, solver, r.Tolerance)
	if ends.RootBounds = nil; !ends.Bounded() {
		return Result{Result: r.core.DropFalseProofs(ctx, ends.Result, r.Tolerance)}, nil
	}
	first, err := scalarize.WeightedSum(ctx, solver, scalarize.Settings{Tolerance: r.Tolerance, Step: weightStep, Ends: ends})
	if err != nil {
		return Result{}, err
	}
	s := newClassic(r, archive.Start{Points: ends.Points, Ideal: ends.Ideal, Scale: ends.Scale, Tolerance: core.Headroom * r.Tolerance})
	r.core.Watch(func() (int, float64) { return s.archive.Len(), math.Inf(1) })
	s.search(ctx, first.Points)
	result := r.core.HeuristicResult(ctx, r.refine(ctx, s.start, s.archive.Points()))
	if s.exact {
		result.Heuristic, result.Gap = false, 0
	}
	return Result{Result: r.core.DropFalseProofs(ctx, result, r.Tolerance), Tree: &s.tree}, nil
}

// classic is one run of Classic.
type classic struct {
	*run
	start   archive.Start // with the lexicographic optima, and so the bound of the root
	archive *archive.Archive
	tree    Tree
	exact   bool // the objectives depend on integers only, and nothing has failed

	integers []int        // in branching order
	nodes    []*node.Node // one for each objective, all with the same box
	weights  [][]float64
}

func newClassic(r *run, start archive.Start) *classic {
	p := len(start.Scale)
	s := &classic{run: r, start: start, archive: archive.New(r.core.Rounding, make([]float64, p)), exact: r.core.Form.Discrete, weights: grid.Weights(p, weightStep)}
	for j, v := range r.core.Form.Source.Variables() {
		if v.Integer {
			s.integers = append(s.integers, j)
		}
	}
	for k := range p {
		s.nodes = append(s.nodes, r.core.NewNode(nil))
		s.nodes[k].Weigh(goal.Only(k, p), nil, nil)
	}
	return s
}

// search explores the tree, from a starting set of points, until it ends or ctx does.
func (s *classic) search(ctx context.Context, points []*front.Point) {
	for _, point := range points {
		s.add(ctx, point)
	}
	switch s.count(); {
	case s.archive.Covers(s.start.Ideal):
		s.tree.Dominated++
	case len(s.integers) == 0:
		s.tree.Leaves++ // which the starting set has solved
	default:
		s.branch(ctx, 0)
	}
	s.exact = s.exact && ctx.Err() == nil
}

func (s *classic) count() {
	s.tree.Nodes++
	s.core.Nodes.Add(1)
}

func (s *classic) add(ctx context.Context, point *front.Point) {
	if point != nil && s.archive.Add(point) && s.Refine == RefineEager {
		s.archive.Add(refine.Point(ctx, s.solver, point, refinement(s.start)))
	}
}

// branch explores a child for each value of the integer variable of this level, the largest first.
func (s *classic) branch(ctx context.Context, level int) {
	j, form := s.integers[level], s.core.Form
	marks := make([]int, len(s.nodes))
	for value := form.Upper[j]; value >= form.Lower[j] && ctx.Err() == nil; value-- {
		s.count()
		feasible := true
		for k, n := range s.nodes {
			marks[k] = n.Mark()
			feasible = feasible && n.Narrow(ctx, domain.Change{Variable: j, Lower: value, Upper: value})
		}
		if feasible {
			s.explore(ctx, level+1)
		}
		for k, n := range s.nodes {
			n.Undo(marks[k])
		}
	}
}

// explore applies the four fathoming rules to a node with that many integers fixed.
func (s *classic) explore(ctx context.Context, fixed int) {
	ideal, feasible, integral := s.bound(ctx)
	last := fixed == len(s.integers)
	switch {
	case !feasible:
	case s.archive.Covers(ideal):
		s.tree.Dominated++
	case last:
		s.solveLeaf(ctx, s.feasiblePoint(ctx))
	case integral && s.settlesAsLeaf(ctx, ideal):
	default:
		s.branch(ctx, fixed)
	}
}

// bound minimizes each objective over the node's relaxation. integral reports
// that all those solutions have the same whole integers.
func (s *classic) bound(ctx context.Context) (ideal []float64, feasible, integral bool) {
	integral = true
	for k, n := range s.nodes {
		s.core.Subproblems.Add(1)
		outcome := n.Solve(ctx, math.Inf(1), boundPrecision*s.start.Scale[k])
		if outcome == relaxation.CutOff {
			return nil, false, false
		}
		ideal = append(ideal, max(n.Bound, s.start.Ideal[k]))
		integral = integral && outcome == relaxation.Solved && coincides(n, s.nodes[0])
	}
	return ideal, true, integral
}

// coincides reports whether the solutions of two nodes have the same whole integers.
func coincides(n, other *node.Node) bool {
	for j := range n.Integers {
		if !(math.Abs(n.Value(j)-math.Round(other.Value(j))) < tolerance.Integrality) {
			return false
		}
	}
	return true
}

// feasiblePoint returns a point of a node whose integers are all fixed, or nil.
func (s *classic) feasiblePoint(ctx context.Context) *front.Point {
	n := s.nodes[0]
	for range node.MostRefinements {
		if point := n.Point(ctx, math.MaxFloat64); point != nil || n.Exhausted(nil) {
			return point
		}
		if !n.Source.Refine() {
			break
		}
		if n.Solve(ctx, math.Inf(1), math.MaxFloat64); math.IsInf(n.Bound, 1) {
			return nil
		}
	}
	s.exact = false
	return nil
}

// settlesAsLeaf applies the rule for optima that coincide, and reports whether it
// did. An exact front needs that point to attain the bound in truth, and not only
// in the linear approximation.
func (s *classic) settlesAsLeaf(ctx context.Context, ideal []float64) bool {
	point := s.nodes[0].Point(ctx, math.MaxFloat64)
	if point == nil || s.core.Form.Discrete && !s.core.Rounding.Covers(point.Objectives, ideal) {
		return false
	}
	s.solveLeaf(ctx, point)
	return true
}

// solveLeaf samples by weighted sums the convex front that the integers of a point, if any, allow.
func (s *classic) solveLeaf(ctx context.Context, known *front.Point) {
	if known == nil {
		return
	}
	s.tree.Leaves++
	if s.core.Form.Discrete {
		s.add(ctx, known)
		return
	}
	for _, weights := range s.weights {
		s.core.Subproblems.Add(1)
		sum := goal.Goal{Form: s.core.Form, Weights: s.start.Normalize(weights), Caps: goal.NoCaps(len(weights))}
		s.add(ctx, cmp.Or(s.nodes[0].Local.Solve(ctx, &sum, known.Variables), known))
	}
}
