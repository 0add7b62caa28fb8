package mobb

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/compact"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

const (
	// Package compact takes a node with up to compactColumns free variables, unless its basis could exceed compactBasis.
	compactColumns, compactBasis = 10_000, 600
	// It keeps a node for at least compactNodes, and within a heuristic for no more than nestedCompactNodes.
	compactNodes, nestedCompactNodes = 2000, 500
	// Its zones share a tree if they are within compactSpread times their reach of each other.
	compactSpread = 3
)

// fitsCompact reports whether a box of an Integral form is small enough for package compact.
func fitsCompact(form *extended.Form, lower, upper []float64) bool {
	free := 0
	for j := range lower {
		if lower[j] < upper[j] {
			free++
		}
	}
	return free <= compactColumns && min(free, len(form.Rows)) <= compactBasis
}

// searchCompact searches the node's subtree by package compact. The nodes that this leaves, as when another worker is idle, are its children.
func (w *worker) searchCompact(ctx context.Context, p *subproblem) verdict {
	task := compact.Task{Lower: w.node.Box.Lower, Upper: w.node.Box.Upper}
	for _, z := range p.open {
		task.Zones = append(task.Zones, z.upper)
	}
	left, _ := w.runCompact(ctx, task, func(nodes int) bool {
		if w.nested {
			return nodes > nestedCompactNodes
		}
		return nodes > compactNodes && (w.othersNeedWork() || w.impatient(p))
	})
	switch {
	case len(left) > 0 && w.nested:
		w.nestedNodes = -1
	case len(left) > 0:
		w.exploreBoxes(ctx, p, left)
		return p.close()
	}
	return fathom
}

// exploreBoxes explores parts of the node's box as its children.
func (w *worker) exploreBoxes(ctx context.Context, p *subproblem, boxes [][]domain.Change) {
	n := w.node
	n.Save() // which the paths below can share
	mark := n.Mark()
	for _, changes := range boxes {
		if !slices.ContainsFunc(changes, func(c domain.Change) bool { return !n.Box.Narrow(c) }) && n.Propagate(ctx, schedule.OnChange) {
			w.explore(ctx, subproblem{open: p.open, depth: p.depth + 1, focus: p.focus})
		}
		n.Undo(mark)
	}
}

// runCompact searches until the task is done, the worker is stopped, or so many nodes are enough. It returns the boxes that are left.
func (w *worker) runCompact(ctx context.Context, task compact.Task, enough func(nodes int) bool) (left [][]domain.Change, nodes int) {
	if w.compact == nil {
		w.compact = compact.New(w.node.Form, w.core.Cuts(), w.start.Scale)
	}
	task.View = w.view
	task.Offer = func(x []float64) { w.add(ctx, w.node.Local.Finish(x)) }
	task.Continue = func(more, effort int) bool {
		w.node.Spend(effort)
		w.core.Nodes.Add(int64(more))
		nodes, w.probes = nodes+more, w.probes+more
		return !w.stopped(ctx) && !enough(nodes)
	}
	left = w.compact.Search(task)
	return left, nodes
}
