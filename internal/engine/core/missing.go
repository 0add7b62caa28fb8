package core

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/propagators"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// aroundPoints is how many times as far out as any point an artificial bound lies.
const aroundPoints = 10

// Enclose returns a copy of the form with the bounds for its parts that OBBT finds, if some are missing or very wide.
func Enclose(ctx context.Context, form *extended.Form) *extended.Form {
	if form.Infeasible || !slices.ContainsFunc(form.PartVariables(), func(j int) bool { return extended.Wide(form.Bounds(j)) }) {
		return form
	}
	n := New(form, 1).NewNode(nil)
	if !n.Restore(ctx, nil) || !propagators.Enclose(ctx, n) {
		return form.Within(nil)
	}
	return form.Within(n.Box)
}

// Around returns a core like c for its form with artificial bounds, well beyond the points, in place of the missing ones.
// Its work counts as that of c.
func (c *Core) Around(points []*front.Point) *Core {
	box := c.Form.Domain()
	for _, j := range c.Form.PartVariables() {
		on, radius := box.Range(j), 1.0
		for _, p := range points {
			radius = max(radius, math.Abs(p.Variables[j]))
		}
		if !extended.Usable(on) {
			radius = aroundPoints * max(radius, math.Abs(on.Clamp(0)))
			box.Narrow(domain.Change{Variable: j, Lower: -radius, Upper: radius})
		}
	}
	part := *c
	part.Form, part.Missing, part.artificial = c.Form.Within(box), nil, true
	part.Form.Debug, part.cuts, part.sums, part.Start = nil, &rootCuts{}, &searchedSums{}, &atomic.Pointer[relaxation.Snapshot]{}
	return &part
}

// Stall records what has kept a node from being settled.
func (c *Core) Stall(n *node.Node) {
	if c.lacking.Load() == nil && n.LacksBounds() {
		c.lacking.Store(c.Form.Within(n.Box).Unbounded())
	}
	if c.stall.Load() == nil {
		cause := n.Obstacle()
		c.stall.Store(&cause)
	}
}

// MissingBound returns a bound whose lack has stopped a search, or else Missing.
func (c *Core) MissingBound() *extended.WrongCurvature { return cmp.Or(c.lacking.Load(), c.Missing) }

// Obstacle returns what Stall has recorded first, if anything.
func (c *Core) Obstacle() string {
	if cause := c.stall.Load(); cause != nil {
		return *cause
	}
	return ""
}
