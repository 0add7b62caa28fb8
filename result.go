package pareto

import (
	"time"

	"github.com/pareto-minlp/pareto/front"
)

// Status says how a run ended.
type Status string

// The ways a run ends.
const (
	// Complete means that the gap is within the tolerance.
	Complete Status = "complete"
	// Heuristic means that the run has finished without a proof: the method gives
	// none, a nonconvex term lacks a bound, or Options.AssumeConvex or Options.Approximate has ruled one out.
	Heuristic Status = "heuristic"
	// Infeasible means that the model has no solution.
	Infeasible Status = "infeasible"
	// Unbounded means that an objective can be improved without limit.
	Unbounded Status = "unbounded"
	// TimeLimit means that Options.TimeLimit or the context's deadline passed.
	TimeLimit Status = "time-limit"
	// MemoryLimit means that the run came too near to Options.MemoryLimit.
	MemoryLimit Status = "memory-limit"
	// Interrupted means that the context was cancelled.
	Interrupted Status = "interrupted"
	// Stalled means that rounding errors kept the gap above the tolerance, or that
	// local solves under Options.AssumeConvex found no point.
	Stalled Status = "stalled"
)

// Result is a front and what is proven about it. Whatever the status:
//
//  1. Every point belongs to a solution that passes the model's Check.
//  2. No point dominates or repeats another. Values within 1e-9 relative are equal.
//  3. For every feasible solution there is a point that is worse by at most
//     Gap*Objectives[k].Scale in each objective k. With Options.Vertices, that
//     point lies in the convex hull of the reported ones.
type Result struct {
	Status Status
	// Gap is +Inf if nothing is proven, as when there are no points.
	Gap float64
	// Tolerance is the gap that was asked for, with the default filled in
	// unless the run was stopped before the model had been analysed.
	Tolerance  float64
	Objectives []Objective
	// Points are in ascending order of the first objective, then the second, and so on.
	Points []Point
	// Subproblems counts the single-objective problems that the method posed:
	// mixed-integer ones, and for the two trees also their relaxations and leaves.
	Subproblems int64
	// Nodes counts the branch-and-bound nodes, including those within subproblems.
	Nodes int64
	// Conflict names, for an infeasible model, a few constraints that cannot hold
	// together within the bounds. It is empty if only branching shows the
	// infeasibility, or if it takes more than 200 constraints.
	Conflict []string
	// MissingBound, if a run ends without a proof, names a bound that a nonconvex term lacks for one.
	MissingBound *NotConvexError
	// Obstacle says, if the status is Stalled, which constraint or term rounding errors have kept from being settled.
	Obstacle string
	// CheckpointError is why the last attempt to save Options.Checkpoint failed, or nil.
	CheckpointError error
	// Started counts the nondominated points that Options.Start has given.
	Started int
	// HandOvers counts the problems that AlgorithmOA, AlgorithmECP, AlgorithmGBD or AlgorithmSCMINLP
	// could not finish, and that the branch-and-cut tree finished in its place.
	HandOvers int64
	// Statistics lists the separators, propagators, heuristics and branching rules
	// that were called, if Options.Statistics is set.
	Statistics []Statistic
	// Parts is set by Split and Merge only.
	Parts []Part
	// Tree is set by MethodClassic only.
	Tree    *Tree
	Elapsed time.Duration
}

// Statistic says what one method of the search has cost and gained, on all workers together.
type Statistic struct {
	// Kind is "separator", "propagator", "heuristic" or "branching".
	Kind, Name string
	// Successes counts the calls that gave a cut, a bound, a point or a split.
	Calls, Successes int64
	Time             time.Duration
}

// Tree describes the search tree of MethodClassic.
type Tree struct {
	// Nodes counts all nodes, Dominated those fathomed because a point dominates
	// their bound, and Leaves those solved with all integers fixed.
	Nodes, Dominated, Leaves int64
}

// Objective describes one axis of a front.
type Objective struct {
	Name, Unit string
	Maximize   bool
	// Scale is what the gap is relative to: the objective's range on the front,
	// or max(|value|, 0.01) if that is zero. It is zero if there are no points.
	Scale float64
	// Unbounded marks the objectives that cause the status Unbounded.
	Unbounded bool
}

// Point is a solution and its objective values, in the model's own signs.
type Point struct {
	Objectives []float64
	// Variables holds the variables in the order of declaration.
	// Pass it to model.Expr.Value to read any expression.
	Variables []float64
}

// Front returns the points as package output takes them. It shares the result's values.
func (r *Result) Front() front.Front {
	var f front.Front
	for _, o := range r.Objectives {
		f.Objectives = append(f.Objectives, front.Objective{Name: o.Name, Unit: o.Unit, Maximize: o.Maximize})
	}
	for _, p := range r.Points {
		f.Values, f.Solutions = append(f.Values, p.Objectives), append(f.Solutions, p.Variables)
	}
	return f
}
