package node

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/local"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// MostRefinements is how often the relaxation of one node is worth refining for one goal.
const MostRefinements = 60

// Node moves from one node of a tree to the next, and from goal to goal. Its basis,
// cuts and pseudocosts carry over. It is not safe for concurrent use.
type Node struct {
	Visit
	// Solution is that of the last solve.
	relaxation.Solution

	Form *extended.Form
	Goal goal.Goal
	Box  *domain.Domain
	// Relaxation bounds the goal. It is the LP unless another back end has been set.
	Relaxation relaxation.Relaxation
	LP         *relaxation.LP
	Local      *local.Solver
	// RootRounds and TreeRounds limit the rounds of tangents in one solve.
	RootRounds, TreeRounds int
	Pseudocosts            Pseudocosts
	// Branchable marks the integers and the arguments of parts, by column of the LP.
	Branchable []bool

	methods
	paths
	points
	proofs  proofs
	integer []bool // by column of the LP
	solves  int
	// spent is the effort that plug-ins have had by themselves, and searched all that of the heuristics.
	spent, searched int
	lastEffort      int // if positive, that of the heuristic at work
	blindSplits     float64
}

// New returns the root. With a positive direction its goal is set by Aim, and with none by Weigh.
// The pool holds valid cuts with an upper limit, and start and stats may be nil.
func New(form *extended.Form, direction []float64, plugins Plugins, pool []sparse.Row, start *relaxation.Snapshot, stats *schedule.Statistics) *Node {
	n := &Node{
		Visit: Visit{Root: true}, Form: form, Box: form.Domain(), Local: local.New(form, direction),
		Goal:       goal.Goal{Form: form, Direction: direction, Caps: make([]float64, len(form.Objectives))},
		RootRounds: relaxation.MostRounds, TreeRounds: relaxation.MostRounds,
		Pseudocosts: newPseudocosts(form), Branchable: append(form.Branchable(), false),
		methods: plugins.build(form, stats), integer: append(slices.Clone(form.Integer), false),
	}
	n.listed, n.rounded = make([]bool, len(form.Lower)), make([]float64, len(form.Lower))
	n.LP = relaxation.NewLP(&n.Goal, n.Box, schedule.Build("separator", plugins.Separators, form, stats), pool, start)
	n.Relaxation, n.Source = n.LP, n.LP
	return n
}

// Aim sets the goal to: minimize t subject to y <= target + t*direction.
// So the node has no point at or below the target if its bound is positive.
func (n *Node) Aim(target []float64) {
	if !slices.Equal(target, n.Goal.Caps) {
		n.polished = n.polished[:0]
	}
	copy(n.Goal.Caps, target)
}

// Weigh sets the goal to: minimize weights.y subject to y <= caps. A point may
// exceed the caps by leeway. Missing values stand for no weight, no cap and no leeway.
func (n *Node) Weigh(weights, caps, leeway []float64) {
	copy(n.Goal.Caps, goal.NoCaps(len(n.Goal.Caps)))
	copy(n.Goal.Caps, caps)
	weights = append(slices.Clip(weights), make([]float64, len(n.Goal.Caps))...)[:len(n.Goal.Caps)]
	n.Goal.Weights, n.Goal.Leeway, n.polished = weights, leeway, n.polished[:0]
}

// Solve bounds the goal in the box. It adds cuts while they may raise the bound by more than
// precision, or beyond the cutoff. With a precision of math.MaxFloat64 it adds no tangents.
func (n *Node) Solve(ctx context.Context, cutoff, precision float64) relaxation.Outcome {
	return n.SolveBy(ctx, n.Relaxation, cutoff, precision)
}

// SolveBy is Solve with another back end for the same box.
func (n *Node) SolveBy(ctx context.Context, backEnd relaxation.Relaxation, cutoff, precision float64) relaxation.Outcome {
	rounds := n.TreeRounds
	if n.Root {
		rounds = n.RootRounds
	} else if n.Pseudocosts.ManyDeadEnds() { // most such nodes end without exact terms
		rounds = min(rounds, 1)
	}
	n.take(backEnd.Solve(ctx, relaxation.Request{Goal: &n.Goal, Cutoff: cutoff, Precision: precision, Rounds: rounds, Root: n.Root, Starts: n.Incumbents}))
	n.CheckBound("the bound of a relaxation", n.Bound)
	return n.Outcome
}

// Minimize solves the LP for other costs, with the objectives capped and up to so many rounds of tangents.
func (n *Node) Minimize(ctx context.Context, costs sparse.Vector, caps []float64, precision float64, rounds int) relaxation.Outcome {
	other := n.Goal
	other.Caps, other.Substitute = caps, append(sparse.Vector{}, costs...)
	n.take(n.LP.Solve(ctx, relaxation.Request{Goal: &other, Cutoff: math.Inf(1), Precision: precision, Rounds: rounds}))
	return n.Outcome
}

// Presume replaces the solution by a bound that is known without a solve.
func (n *Node) Presume(bound float64) { n.take(relaxation.Solution{Bound: bound}) }

func (n *Node) take(s relaxation.Solution) {
	n.Solution, n.needsResolve = s, false
	n.solves++
}

// Refine removes a solution that has whole integers and yet has not settled the node.
// It returns false if the relaxation cannot, or has had its share of tries.
func (n *Node) Refine() bool {
	n.Refinements++
	return n.Refinements <= MostRefinements && n.Source.Refine()
}

// Retry prepares a more exact solve of a node that can be neither settled nor split. It returns false if there is no more to try.
func (n *Node) Retry() bool {
	if n.retried || n.Nested || n.Assumed() {
		return false
	}
	n.retried, n.Refinements, n.polished = true, 0, n.polished[:0]
	return n.LP.Localize()
}

// Effort measures the work so far without a clock, so that runs repeat. A unit is about one visit to an entry of the model.
func (n *Node) Effort() int { return n.LP.Effort() + n.Local.Effort() + n.Box.Work()/4 + n.spent }

// Spend adds the work that a plug-in has done by itself to the Effort.
func (n *Node) Spend(effort int) { n.spent += effort }

// Assumed reports whether local optima pass for bounds.
func (n *Node) Assumed() bool {
	_, assumed := n.Relaxation.(*relaxation.Local)
	return assumed
}

// Integers yields the integer variables that were not fixed at the last solve.
func (n *Node) Integers(yield func(j int) bool) {
	for _, j := range n.LP.Unfixed() {
		if n.integer[j] && !yield(j) {
			return
		}
	}
}

// Fractions yields the integer variables whose values are not whole, with their fractional parts.
func (n *Node) Fractions(yield func(j int, fraction float64) bool) {
	for j := range n.Integers {
		value := n.Value(j)
		fraction := value - math.Floor(value)
		if fraction >= tolerance.Integrality && fraction <= 1-tolerance.Integrality && !n.Box.Fixed(j) && !yield(j, fraction) {
			return
		}
	}
}

// Fractional reports whether the solution has an integer variable that is not whole.
func (n *Node) Fractional() bool {
	for range n.Fractions {
		return true
	}
	return false
}

// SolutionOutsideBox reports whether propagation has removed the solution from the box.
func (n *Node) SolutionOutsideBox() bool {
	return slices.ContainsFunc(n.LP.Unseen(), func(c domain.Change) bool {
		j := c.Variable
		return n.integer[j] && (n.Value(j) < n.Box.Lower[j]-tolerance.Integrality || n.Value(j) > n.Box.Upper[j]+tolerance.Integrality)
	})
}

// CoreBounds returns the box without the values of integers that would raise the bound by more than room.
func (n *Node) CoreBounds(room float64) (lower, upper []float64) {
	lower, upper = slices.Clone(n.Box.Lower), slices.Clone(n.Box.Upper)
	for j := range n.Integers {
		if rate := n.ReducedCost(j); rate > 0 {
			upper[j] = min(upper[j], lower[j]+math.Floor(room/rate))
		} else if rate < 0 {
			lower[j] = max(lower[j], upper[j]-math.Floor(room/-rate))
		}
	}
	return lower, upper
}
