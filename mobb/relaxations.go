package mobb

import (
	"context"

	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// similarScales is the ratio up to which a relaxation that is aimed along one scale serves for another.
const similarScales = 1.05

// relaxations are what one search of a run leaves to the next: the workers' nodes with their bases, and the root's cuts.
type relaxations struct {
	nodes []*node.Node
	scale []float64
	hull  *hull // or nil
	// rootBounds are those of the objectives without cuts. They are nil once cuts have been sought.
	rootBounds []float64
}

// strengthen seeks cuts, unless the root is good enough without them for the tolerance of the start.
func (r *relaxations) strengthen(ctx context.Context, c *core.Core, start archive.Start) {
	if r.rootBounds != nil && c.StrengthenFront(ctx, start, r.rootBounds) {
		r.rootBounds = nil
		for _, n := range r.nodes {
			if n != nil {
				n.LP.Store(c.Cuts())
			}
		}
	}
}

// effort returns the work that the nodes have done.
func (r *relaxations) effort() (sum int) {
	for _, n := range r.nodes {
		if n != nil {
			sum += n.Effort()
		}
	}
	return sum
}

// nodesFor returns a place for the node of each worker.
func (r *relaxations) nodesFor(c *core.Core, scale []float64) []*node.Node {
	if r.nodes == nil || max(archive.Rescale(1, r.scale, scale), archive.Rescale(1, scale, r.scale)) > similarScales {
		r.nodes, r.scale = make([]*node.Node, c.Workers), scale
	}
	return r.nodes
}
