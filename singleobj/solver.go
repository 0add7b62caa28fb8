package singleobj

import (
	"cmp"
	"context"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/reform"
)

// The search without cuts ends once it has had both firstNodes and firstEffort, in the units of simplex.LP.Effort.
const firstNodes, firstEffort = 30, 4_000_000

// Problem is to minimize a weighted sum of the objectives while they are capped.
// Objectives that the model maximizes are negated here.
type Problem struct {
	// Weights, one for each objective, are not negative, and missing ones are zero. If all are zero, any feasible point will do.
	Weights []float64
	// Caps are upper limits for the objectives, with +Inf for none. A point may
	// exceed them by Leeway, since a cap at an optimum leaves no interior, which
	// a nonlinear solver cannot do without. Both may be nil.
	Caps, Leeway []float64
	// Start, if not nil and within the caps, is the point to beat.
	Start *front.Point
	// Floor, if not nil, is a bound that an earlier search has proven.
	Floor *float64
	// The search ends once the bound is within Allowance of the best point, or
	// within Gap relative to its value, without any large constant part.
	Allowance, Gap float64
	// NodeLimit, if positive, ends it after that many nodes provided there is a point and a bound.
	NodeLimit int64
	// EffortLimit, if positive, does the same after that much effort, in the units of Relax.
	EffortLimit int
	// Observe, if not nil, is called after each branching. Optimize calls it from several goroutines at once.
	Observe func(Result)
}

// Result is the state of a search. Point is nil and Bound is +Inf for an infeasible problem.
type Result struct {
	// Point is the best one found, or nil.
	Point *front.Point
	// Bound is a proven lower bound on the weighted sum.
	Bound float64
	// Unbounded reports that there are solutions, and that their relaxation has no finite optimum.
	Unbounded bool
	// Unfinished reports that the bound is not within the problem's gap of a point.
	Unfinished bool
}

// Solver solves problems on one form. Its basis, cuts and pseudocosts carry over
// from one problem to the next. It is not safe for concurrent use; see Each and Fork.
type Solver struct {
	link
	algorithm Algorithm
	team      []*Solver // by worker, for Each
	// These are made for the first problem, so that they have the root cuts found until then.
	node       *node.Node
	nonlinear  relaxation.Relaxation
	pace       schedule.Pace // of Round and Scout
	nestedPace schedule.Pace // of all the small trees of heuristics, which are much alike
}

type link = core.Link

// New returns a solver for a form. The error says which setting does not fit it.
func New(ctx context.Context, form *reform.Form, settings Settings) (*Solver, error) {
	c, err := settings.newCore(ctx, extended.Of(form))
	if err != nil {
		return nil, err
	}
	return &Solver{link: core.NewLink(c), algorithm: settings.Algorithm}, nil
}

// Fork returns a fresh solver with the same settings, for use on another goroutine.
func (s *Solver) Fork() *Solver { return &Solver{link: s.link, algorithm: s.algorithm} }

// Around returns a solver for a part of the model: where a nonconvex term lacks a bound, it gets one well beyond the points.
// Its bounds prove nothing about the whole model. It returns nil if no bound is missing.
func (s *Solver) Around(points []*front.Point) *Solver {
	if c := core.Of(s); c.Missing != nil {
		return &Solver{link: core.NewLink(c.Around(points)), algorithm: s.algorithm}
	}
	return nil
}

// Each calls do for each i in [0, n) on all workers at once. Each worker has a solver of its own, which it keeps.
// The next i goes to the worker that has had the least effort, so it does not depend on timing.
func (s *Solver) Each(ctx context.Context, n int, do func(ctx context.Context, solver *Solver, i int)) {
	workers, next := min(core.Of(s).Workers, n), 0
	for len(s.team) < workers {
		s.team = append(s.team, s.Fork())
	}
	parallel.Team(ctx, workers, func(ctx context.Context, clock *parallel.Clock, worker int) {
		clock.Follow(s.team[worker].Effort)
		for i := worker; i < n; clock.InTurn(func() { i, next = workers+next, next+1 }) {
			do(ctx, s.team[worker], i)
		}
	})
}

// root returns the solver's node at the root, with a goal.
func (s *Solver) root(weights, caps, leeway []float64) *node.Node {
	if s.node == nil {
		s.node = core.Of(s).NewNode(nil)
		s.nonlinear = relaxation.NewNonlinear(s.node.LP, s.node.Local)
	}
	s.node.Visit = node.Visit{Root: true}
	s.node.Weigh(weights, caps, leeway)
	return s.node
}

// Minimize runs on one worker until the gap or the node limit is reached or ctx ends.
func (s *Solver) Minimize(ctx context.Context, p Problem) Result {
	core.Of(s).Subproblems.Add(1)
	t := s.newSearch(p, math.Inf(1))
	t.run(ctx)
	return t.finish(ctx)
}

// Optimize is Minimize for a problem that is worth all workers. Cuts slow a small tree
// down, so it searches without them for a while. If that does not finish, it cuts
// at the root and starts a second tree from the first one's point.
func (s *Solver) Optimize(ctx context.Context, p Problem) Result {
	core.Of(s).Subproblems.Add(1)
	return s.optimize(ctx, p, math.Inf(1)).finish(ctx)
}

func (s *Solver) optimize(ctx context.Context, p Problem, ceiling float64) *search {
	c, first := core.Of(s), s.newSearch(p, ceiling)
	first.lastEffort = s.node.LP.Effort() + firstEffort
	first.run(ctx)
	floor := first.result(math.Inf(1)).Bound
	if first.queue.empty() || first.unbounded || first.hopeless || ctx.Err() != nil || floor >= first.cutoff() {
		return first
	}
	if c.Projection == nil && !c.AssumeConvex && cmp.Or(s.algorithm, LPNLP) == LPNLP {
		c.Strengthen(ctx, s.node, first.Weights, min(first.value, ceiling))
	}
	p.Start, p.Floor = first.best, &floor
	second := s.newSearch(p, ceiling)
	second.helpers = c.Workers - 1
	second.branchAndCut(ctx, math.Inf(-1))
	return second
}

// CutAndBranch is Minimize for one of many similar weighted sums without caps. It cuts at the root, starting
// from the cuts of the nearest sums that any solver of the form has searched, and does without costly propagators.
func (s *Solver) CutAndBranch(ctx context.Context, p Problem) Result {
	c := core.Of(s)
	c.Subproblems.Add(1)
	p.NodeLimit = cmp.Or(p.NodeLimit, math.MaxInt64)
	t := s.newSearch(p, math.Inf(1))
	defer c.Recut(ctx, s.node, t.Weights, t.value)()
	t.run(ctx)
	return t.finish(ctx)
}

// Polish returns the least weighted sum among the solutions with the integers of p,
// as far as a local solve finds it. That is p itself if it finds no better one, or if p is nil.
func (s *Solver) Polish(ctx context.Context, p *front.Point, weights []float64) *front.Point {
	if p == nil || core.Of(s).Form.Discrete {
		return p
	}
	n := s.root(weights, nil, nil)
	return n.Goal.Better(p, n.Local.Solve(ctx, &n.Goal, p.Variables))
}
