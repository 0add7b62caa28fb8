package node

import (
	"cmp"
	"context"
	"iter"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/debug"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// solved reports whether the node has the solution that its tree has found, after asking for that again if need be.
func (n *Node) solved(ctx context.Context) bool {
	n.needsResolve = n.needsResolve && !n.Tree.Resolve(ctx)
	return !n.needsResolve
}

// version grows with whatever takes the basis away from the solution: a solve, or a new row.
func (n *Node) version() int { return n.solves + n.LP.Added }

// NeedsResolve reports whether a plug-in has left another solution than the tree's.
func (n *Node) NeedsResolve() bool { return n.needsResolve }

// Propagate runs the propagators of an occasion, and returns false if nothing is left.
func (n *Node) Propagate(ctx context.Context, when schedule.Timing) (feasible bool) {
	for _, m := range n.propagators {
		if m.When&when == 0 || when == schedule.AfterSolve && !n.solved(ctx) {
			continue
		}
		if feasible, _ = n.propagate(ctx, m, when); !feasible {
			return false
		}
	}
	return true
}

func (n *Node) propagate(ctx context.Context, m *schedule.Method[Propagator], when schedule.Timing) (feasible, again bool) {
	mark, version, known := n.Mark(), n.version(), n.debugPoints(when != schedule.OnChange)
	m.Call(func() bool {
		feasible, again = m.Do.Propagate(ctx, n)
		return !feasible || n.Mark() > mark
	})
	n.needsResolve = n.needsResolve || n.version() > version
	for _, p := range known {
		if !feasible || !debug.Holds(n.Box.Lower, n.Box.Upper, p, tolerance.Feasibility) {
			n.Form.Debug.Lose("the propagator "+m.Name, p)
		}
	}
	return feasible, again
}

// Tighten runs the costly propagators before a split. They always run at the root, and less often
// in the tree when they rarely prune. It reports whether the node must be bounded anew, and whether
// anything is left. Call it until nothing changes, and then call Leave.
func (n *Node) Tighten(ctx context.Context) (changed, feasible bool) {
	mark := n.Mark()
	for i, m := range n.propagators {
		bit := uint64(1) << i
		if m.When&schedule.BeforeSplit == 0 || n.again&bit == 0 && (n.asked&bit != 0 || !n.Root && !m.Backoff(n.Pace, schedule.BeforeSplit).Due()) {
			n.asked |= bit
			continue
		}
		if n.asked, n.again = n.asked|bit, n.again&^bit; !n.solved(ctx) {
			return true, true
		}
		feasible, again := n.propagate(ctx, m, schedule.BeforeSplit)
		if n.ran |= bit; !feasible {
			return true, false
		}
		if again {
			n.again |= bit
		}
	}
	return n.ran != 0 && (n.needsResolve || n.Mark() > mark), true
}

// Leave ends a visit, and says whether the node was closed without a split.
func (n *Node) Leave(closed bool) {
	for i := 0; n.ran>>i != 0; i++ {
		if n.ran>>i&1 != 0 {
			n.propagators[i].Backoff(n.Pace, schedule.BeforeSplit).Record(closed)
		}
	}
	n.ran = 0
}

// Points runs the heuristics of the occasions one by one, and yields the point of each, or nil.
func (n *Node) Points(ctx context.Context, when schedule.Timing) iter.Seq[*front.Point] {
	return func(yield func(*front.Point) bool) {
		turn := n.Effort() + n.Budget
		for i, m := range n.heuristics {
			occasion := m.When & when
			if occasion == 0 {
				continue
			}
			backoff := n.pace(m, occasion)
			if occasion == schedule.WithoutLP {
				n.Budget = (turn - n.Effort()) / rivals(n.heuristics[i:], when)
			}
			if backoff == nil || !backoff.Due() {
				continue
			}
			if ctx.Err() != nil || n.Spent() || when&schedule.Unsolved == 0 && !n.solved(ctx) {
				return
			}
			var point *front.Point
			mark, version, effort := n.Mark(), n.version(), n.Effort()
			lift := n.Limit(n.allowance(m))
			success := m.Call(func() bool {
				point = n.recombine(m.Do.Find(ctx, n))
				return point != nil && (m.Share > 0 || n.Goal.Value(point) <= n.Cutoff+n.Precision)
			})
			lift()
			backoff.Record(success)
			if m.Charge(n.Effort()-effort, success); !n.Nested {
				n.searched += n.Effort() - effort
			}
			n.Undo(mark)
			if n.needsResolve = n.needsResolve || n.version() > version; !yield(point) {
				return
			}
		}
	}
}

// pace returns the backoff that decides on a call of a heuristic, or nil for none. Except for a new goal,
// one that fails is passed over more and more often. One with a Share waits until it has earned a Budget.
func (n *Node) pace(m *schedule.Method[Heuristic], occasion schedule.Timing) *schedule.Backoff {
	switch {
	case m.Share > 0 && occasion != schedule.WithoutLP:
		if n.Nested {
			return nil
		}
		if m.TightShare > 0 && n.Pseudocosts.ManyDeadEnds() {
			m.Share = m.TightShare
		}
		if n.Budget = m.Earned(n.Effort()-n.searched, n.Gap, m.Urgent && len(n.Incumbents) == 0); n.Budget == 0 {
			return nil
		}
	case occasion != schedule.NewGoal && occasion != schedule.BeforeProbe:
		return m.Backoff(n.Pace, occasion)
	}
	return &schedule.Backoff{}
}

// Limit makes the node Spent after so much more effort, until the returned function is called.
func (n *Node) Limit(effort int) (lift func()) {
	before, liftLP := n.lastEffort, n.LP.Limit(effort)
	n.lastEffort = min(n.Effort()+effort, cmp.Or(before, math.MaxInt))
	return func() {
		n.lastEffort = before
		liftLP()
	}
}

// Spent reports whether the heuristic that is at work has had its allowance.
func (n *Node) Spent() bool { return n.lastEffort > 0 && n.Effort() >= n.lastEffort }

// allowance returns the effort that a heuristic may spend. None may take much longer than the bounds have so far.
func (n *Node) allowance(m *schedule.Method[Heuristic]) int {
	const least, overdraft = 5_000_000, 2
	switch {
	case m.Share > 0:
		return overdraft * n.Budget
	case len(n.Incumbents) == 0:
		return overdraft * max(least, n.Effort()-n.searched)
	}
	return max(least, (n.Effort()-n.searched)/overdraft)
}

// rivals counts the heuristics that have an occasion.
func rivals(heuristics []*schedule.Method[Heuristic], when schedule.Timing) (count int) {
	for _, m := range heuristics {
		if m.When&when != 0 {
			count++
		}
	}
	return count
}

// Split returns the split of the first branching rule for the occasion that has one.
func (n *Node) Split(ctx context.Context, when schedule.Timing) (split Split, found bool) {
	if !n.solved(ctx) {
		when = schedule.Stuck
	}
	for _, m := range n.rules {
		if m.When&when != 0 && m.Call(func() bool { split, found = m.Do.Split(n); return found }) {
			return split, true
		}
	}
	return Split{}, false
}
