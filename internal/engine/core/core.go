// Package core is what the methods of one run share: the form, the list of
// plug-ins, the root's cuts, and the count of the work done.
//
// Start with methods.go.
package core

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

const (
	// Headroom is the share of the tolerance that a search works to, so that the
	// gap is still within the tolerance when later points shift the scale a little.
	Headroom = 0.98
	// MostPasses limits how often a search is repeated at a corrected scale.
	MostPasses = 20
	// FirstTurn is the effort that the root's relaxation gets before the heuristics that need none have their first turn.
	FirstTurn = 150_000_000
	// mostWorkers is a limit because each worker holds a copy of the relaxation.
	mostWorkers = 256
)

// Core is safe for concurrent use once its settings are made.
type Core struct {
	Form     *extended.Form
	Rounding front.Rounding
	Workers  int
	Plugins  node.Plugins
	// RootRounds and TreeRounds limit the rounds of tangents in one solve.
	RootRounds, TreeRounds int
	// Projection, if set, replaces the LP wherever it can.
	Projection *extended.Projection
	// AssumeConvex bounds nodes by local solves, which proves nothing.
	AssumeConvex bool
	// Missing, if set, names a bound that a nonconvex part lacks. The search may still do without it.
	Missing *extended.WrongCurvature
	// Statistics, if set, counts the calls of the plug-ins.
	Statistics *schedule.Statistics

	// Start, if it holds a snapshot, is where the LP of each new node begins.
	Start *atomic.Pointer[relaxation.Snapshot]
	*Work
	artificial bool
	cuts       *rootCuts
	sums       *searchedSums
}

// Work is how far a run has come. It is safe for concurrent use.
type Work struct {
	// Subproblems counts the single-objective problems posed, Nodes the nodes of all trees,
	// and HandOvers the problems that a decomposition has left to the tree.
	Subproblems, Nodes, HandOvers atomic.Int64
	// Expected, if positive, is about how many points the tolerance will take.
	Expected atomic.Int64
	// DepthFirst, while it is set, turns all trees depth-first, which takes little memory.
	DepthFirst atomic.Bool

	progress atomic.Pointer[func() (points int, gap float64)]
	partial  atomic.Bool // the method under way has artificial bounds
	stall    atomic.Pointer[string]
	lacking  atomic.Pointer[extended.WrongCurvature]
}

// New returns a core for a number of workers. Zero means one for each processor.
func New(form *extended.Form, workers int) *Core {
	return &Core{Work: &Work{}, cuts: &rootCuts{}, sums: &searchedSums{}, Start: &atomic.Pointer[relaxation.Snapshot]{}, Form: form, Rounding: form.Rounding(), Workers: Workers(workers), Plugins: Plugins(), RootRounds: relaxation.MostRounds, TreeRounds: relaxation.MostRounds}
}

// Workers returns the number of workers for the threads that were asked for.
func Workers(threads int) int {
	return min(cmp.Or(max(threads, 0), runtime.GOMAXPROCS(0)), mostWorkers)
}

// Size returns what a gap of a weighted sum is relative to, at about a value: the sum without
// its constant part if that is less, with a floor near zero.
func (c *Core) Size(weights []float64, value float64) float64 {
	offset, floor := 0.0, 0.0
	for k, weight := range weights {
		offset, floor = offset+weight*c.Rounding[k].Offset, floor+weight*c.Rounding.ScaleAt(k, 0)
	}
	return min(max(min(math.Abs(value), math.Abs(value-offset)), cmp.Or(floor, 1)), math.MaxFloat64)
}

// NewNode returns the root for one worker. The direction is that of node.New.
func (c *Core) NewNode(direction []float64) *node.Node {
	n := node.New(c.Form, direction, c.Plugins, slices.Concat(c.Form.RLT, c.cuts.add(nil)), c.Start.Load(), c.Statistics)
	n.RootRounds, n.TreeRounds = c.RootRounds, c.TreeRounds
	switch {
	case c.AssumeConvex:
		n.Relaxation = relaxation.NewLocal(n.LP, n.Local)
	case c.Projection != nil:
		n.Relaxation = relaxation.NewProjection(n.LP, c.Projection)
	}
	return n
}

// Watch makes source the origin of Progress. It is called from another goroutine.
func (c *Core) Watch(source func() (points int, gap float64)) {
	c.partial.Store(c.artificial)
	c.progress.Store(&source)
}

// Progress returns the state of whichever method is under way.
func (c *Core) Progress() (points int, gap float64) {
	if source := c.progress.Load(); source != nil {
		if points, gap = (*source)(); !c.partial.Load() {
			return points, gap
		}
	}
	return points, math.Inf(1)
}

// Link ties the public solver to its core, as extended.Link does for a form.
type Link struct{ shared *Core }

// NewLink returns the link to a core.
func NewLink(c *Core) Link { return Link{c} }

func (l Link) core() *Core { return l.shared }

// Of returns the core behind a value that embeds a Link.
func Of(public interface{ core() *Core }) *Core { return public.core() }
