package core

import (
	"github.com/pareto-minlp/pareto/internal/engine/branching"
	"github.com/pareto-minlp/pareto/internal/engine/heuristics"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/propagators"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/separators"
)

// costlyPeriod is the least number of nodes between two calls of a costly heuristic in a tree.
const costlyPeriod = 100

// anywhere are the occasions of the heuristics that need no solution of the relaxation.
const anywhere = schedule.WithoutLP | schedule.AtRoot | schedule.BeforeTree | schedule.InTree

// Plugins returns the methods of both trees. To add one, write its file and give it a line here.
func Plugins() node.Plugins {
	return node.Plugins{
		Separators: []schedule.Plugin[relaxation.Separator]{
			{Name: "tangents", New: separators.Tangents, When: schedule.TangentRound},
			{Name: "envelopes", New: separators.Envelopes, When: schedule.TangentRound},
			{Name: "pool", New: separators.Pool, When: schedule.EveryRound},
			{Name: "implied bounds", New: separators.ImpliedBounds, When: schedule.RootRound},
			{Name: "cliques", New: separators.Cliques, When: schedule.RootRound},
			{Name: "aggregation", New: separators.Aggregation, When: schedule.RootRound},
			{Name: "Gomory", New: separators.Gomory, When: schedule.RootRound},
		},
		Propagators: []schedule.Plugin[node.Propagator]{
			{Name: "rows", New: propagators.Rows, When: schedule.OnChange},
			{Name: "nonconvex parts", New: propagators.Parts, When: schedule.OnChange},
			{Name: "ordered sets", New: propagators.Sets, When: schedule.OnChange},
			{Name: "objective caps", New: propagators.Caps, When: schedule.BeforeSolve},
			{Name: "divisibility", New: propagators.Divisibility, When: schedule.BeforeSolve},
			{Name: "dual proofs", New: propagators.DualProofs, When: schedule.BeforeSolve},
			{Name: "reduced costs", New: propagators.ReducedCost, When: schedule.AfterSolve},
			{Name: "OBBT", New: propagators.OBBT, When: schedule.BeforeSplit},
		},
		Heuristics: []schedule.Plugin[node.Heuristic]{
			{Name: "mixture", New: heuristics.Mixture, When: schedule.BeforeProbe | schedule.NewGoal},
			{Name: "path relinking", New: heuristics.PathRelinking, When: schedule.BeforeProbe},
			{Name: "incumbents' integers", New: heuristics.Incumbents, When: schedule.BeforeProbe | schedule.NewGoal},
			{Name: "crossover", New: heuristics.Crossover, When: schedule.AtRoot},
			{Name: "continuous sizes", New: heuristics.ContinuousSizes, When: anywhere, Share: 0.5, Urgent: true},
			{Name: "rounding", New: heuristics.Rounding, When: schedule.AtRoot | schedule.InTree},
			{Name: "dive", New: heuristics.Dive, When: schedule.AtRoot | schedule.BeforeTree | schedule.InTree, Period: costlyPeriod},
			{Name: "Pareto local search", New: heuristics.ParetoLocalSearch, When: anywhere, Share: 0.1},
			{Name: "feasibility jump", New: heuristics.FeasibilityJump, When: anywhere, Share: 0.3, Urgent: true},
			{Name: "feasibility pump", New: heuristics.Pump, When: schedule.BeforeTree},
			{Name: "Frank-Wolfe", New: heuristics.FrankWolfe, When: schedule.BeforeTree | schedule.InTree, Period: costlyPeriod},
			{Name: "nonconvex pump", New: heuristics.NonconvexPump, When: schedule.BeforeTree},
			{Name: "multistart", New: heuristics.Multistart, When: schedule.BeforeTree | schedule.Unbounded},
			{Name: "further starts", New: heuristics.FurtherStarts, When: schedule.NewGoal | schedule.BeforeTree | schedule.InTree, Share: 0.3},
			{Name: "artificial bounds", New: heuristics.ArtificialBounds, When: schedule.BeforeTree | schedule.Unbounded},
			{Name: "RINS", New: heuristics.RINS, When: schedule.Improvement | schedule.BeforeTree | schedule.InTree, Period: costlyPeriod},
			{Name: "integer search", New: heuristics.IntegerSearch, When: anywhere, Share: 0.1, FrontShare: 1},
			{Name: "relax and round", New: heuristics.RelaxAndRound, When: schedule.WithoutLP},
			{Name: "fix and optimize", New: heuristics.FixAndOptimize, When: schedule.Improvement | schedule.BeforeTree | schedule.InTree, Share: 0.3, TightShare: 1.5, Turn: 10_000_000},
		},
		Rules: []schedule.Plugin[node.Rule]{
			{Name: "spatial", New: branching.Spatial, When: schedule.BeforeSplit},
			{Name: "fail first", New: branching.FailFirst, When: schedule.BeforeSplit},
			{Name: "reliability", New: branching.Reliability, When: schedule.BeforeSplit},
			{Name: "pseudocost", New: branching.Pseudocost, When: schedule.BeforeSplit},
			{Name: "missing bounds", New: branching.MissingBounds, When: schedule.Stuck | schedule.Unbounded},
			{Name: "largest error", New: branching.LargestError, When: schedule.Stuck},
			{Name: "enumeration", New: branching.Enumeration, When: schedule.Stuck},
			{Name: "ordered sets", New: branching.Sets, When: schedule.Unbounded},
		},
	}
}
