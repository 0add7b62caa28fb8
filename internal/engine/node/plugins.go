package node

import (
	"context"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// Propagator narrows the box of a node.
type Propagator interface {
	// Propagate removes values that no point which the tree wants has. It reports whether anything
	// is left, and on the occasion BeforeSplit whether it asks for another turn after the next solve.
	Propagate(ctx context.Context, n *Node) (feasible, again bool)
}

// Heuristic looks for points.
type Heuristic interface {
	// Find returns a point from n.Point, n.Local or n.Tree.Explore, at best one whose goal is within n.Cutoff, or nil.
	// It may narrow the box and solve, which the scheduler undoes. It must Release the rows that
	// it adds with n.LP.Restrict, and leave the goal as it is. n.Incumbents may be empty.
	Find(ctx context.Context, n *Node) *front.Point
}

// Rule is a branching rule.
type Rule interface {
	// Split returns two sides that together hold all points of the box, or false to leave that to the next rule.
	Split(n *Node) (Split, bool)
}

// Plugins lists the methods of a search, each kind in the order of its calls.
type Plugins struct {
	Separators  []schedule.Plugin[relaxation.Separator]
	Propagators []schedule.Plugin[Propagator]
	Heuristics  []schedule.Plugin[Heuristic]
	Rules       []schedule.Plugin[Rule]
}

// methods are the plug-ins of one worker, but for the separators, which its LP has.
type methods struct {
	propagators []*schedule.Method[Propagator]
	heuristics  []*schedule.Method[Heuristic]
	rules       []*schedule.Method[Rule]
}

func (p Plugins) build(form *extended.Form, stats *schedule.Statistics) methods {
	return methods{
		schedule.Build("propagator", p.Propagators, form, stats),
		schedule.Build("heuristic", p.Heuristics, form, stats),
		schedule.Build("branching", p.Rules, form, stats),
	}
}

// Tree is what the plug-ins may ask of the search that is at a node.
type Tree interface {
	// Resolve solves the relaxation again, as the tree itself does, and reports whether it has a solution in the box.
	Resolve(ctx context.Context) bool
	// Cap returns the largest value of objective k that the tree wants here.
	Cap(k int) float64
	// Limit returns a half-space normal.y <= limit that holds the points which the tree wants here.
	Limit() (normal []float64, limit float64)
	// Discard is told that a plug-in has removed points which the tree does not want, none with a goal below bound.
	Discard(bound float64)
	// Explore searches a few nodes below the box, proving nothing. It returns a new point or nil, and whether it has come to the end of
	// that tree. For a weighted sum, a ceiling above the Cutoff admits points that are worse than the best. Within itself it does nothing.
	Explore(ctx context.Context, ceiling float64) (found *front.Point, exhausted bool)
	// Improves reports whether the search has a use for a point with these objectives, here or elsewhere.
	Improves(y []float64) bool
	// Offer hands over a point that a heuristic has met on its way, or nil. It reports whether the search has taken it.
	Offer(ctx context.Context, p *front.Point) bool
	// Wants reports whether the proof would be wrong if the node lost a point that is in its box.
	Wants(p *front.Point) bool
}

// Visit is one stay of a tree at a node. The tree keeps its fields up to date.
type Visit struct {
	Tree Tree
	// Pace is the tree's record of how its costly methods have paid off.
	Pace *schedule.Pace
	// Root is set before the first branching, and Nested within Tree.Explore.
	Root, Nested bool
	// Cutoff is the largest goal that is of use, and Precision how exactly the cuts must represent the node.
	Cutoff, Precision float64
	// Gap is about how far the incumbents may be from the best that the search could find here, relative to their size or scale.
	Gap float64
	// Room is how far the bound may rise, at the present duals, before the tree wants no point.
	Room float64
	// Incumbents are the best known points for the goal.
	Incumbents []*front.Point
	// Budget is the Effort that a heuristic with a Share may spend. On the occasion WithoutLP the tree sets it, for all of them.
	Budget int
	// Refinements counts the calls of Refine.
	Refinements int

	retried      bool
	needsResolve bool // a plug-in has changed the LP since the tree solved it
	// Bit i stands for propagator i: it was considered for this node, it has run, and it wants another round.
	asked, ran, again uint64
}
