package heuristics

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

const (
	// A window starts with firstWindow integers. It grows by windowGrowth after a tree that was cheap, and shrinks after one that was dear or unfinished.
	firstWindow, windowGrowth = 16, 1.2
	// Where many branches are infeasible, it holds the integers that are two rows from its seed, up to widestBlock. A part of those could seldom move.
	widestBlock = 32
	// A tree is cheap if windowsPerTurn of them fit into a turn. Each variable that the relaxation wants elsewhere gets up to windowsPerSeed.
	windowsPerTurn, windowsPerSeed = 4, 2
	// While the gap is above strayGap, failuresPerKick windows in a row lead to a detour, which may lose kickShare times the gap.
	// A step on it must win back leastGain of what it has lost.
	strayGap, failuresPerKick, kickShare, leastGain = 0.1, 5, 1, 0.01
	// longRow is the length, relative to the square root of the variables, from which a row says nothing about what is near.
	longRow = 3
)

// FixAndOptimize (Helber and Sahling 2010) explores a small tree in which only a window of an incumbent's integers is free.
// The window spreads through the rows from a variable that the relaxation wants elsewhere, so in a plan it is a span of periods.
func FixAndOptimize(form *extended.Form) node.Heuristic {
	if !slices.Contains(form.Integer, true) || form.Partitioning { // whose rows would all be in a window that allows any change
		return nil
	}
	return &windows{size: firstWindow, random: rand.New(rand.NewPCG(1, 1))}
}

type windows struct {
	size    float64
	random  *rand.Rand
	columns []sparse.Vector
	// detour, if not nil, is a point that is worse than the incumbent origin, and is improved in its place.
	detour, origin *front.Point
	failures       int // in a row
}

func (w *windows) Find(ctx context.Context, n *node.Node) (best *front.Point) {
	if len(n.Incumbents) == 0 {
		return nil
	}
	current := n.Incumbents[w.random.IntN(len(n.Incumbents))]
	if current != w.origin {
		w.detour, w.origin, w.failures = nil, current, 0
	}
	var seeds []int
	for j := range n.Integers {
		if math.Abs(n.Value(j)-current.Variables[j]) > agreement {
			seeds = append(seeds, j)
		}
	}
	budget, mayStray := n.Budget, n.Goal.Direction == nil && n.Gap > strayGap
	leeway := kickShare * (n.Goal.Value(current) - n.Bound)
	for tries, end := 0, n.Effort()+budget; tries < windowsPerSeed*len(seeds) && n.Effort() < end && ctx.Err() == nil; tries++ {
		seed := seeds[w.random.IntN(len(seeds))]
		if mayStray && w.failures >= failuresPerKick {
			w.kick(ctx, n, current, seed, n.Goal.Value(current)+leeway)
			continue
		}
		point := w.improve(ctx, n, cmp.Or(w.detour, current), seed, budget)
		if w.detour != nil && n.Goal.Value(point) > n.Cutoff {
			w.detour = cmp.Or(point, w.detour)
		} else if point != nil {
			n.Tree.Offer(ctx, point)
			best, current, w.detour = point, n.Goal.Better(current, point), nil
		}
	}
	return best
}

// improve returns a better point than p in a window around the seed, or nil. It adapts the size of the windows.
func (w *windows) improve(ctx context.Context, n *node.Node, p *front.Point, seed, budget int) *front.Point {
	ceiling := math.Inf(-1)
	if p == w.detour {
		ceiling = n.Goal.Value(p) - leastGain*(n.Goal.Value(p)-n.Cutoff) - n.Precision
	}
	if !n.Pseudocosts.ManyDeadEnds() { // or the window cannot shrink to fit
		defer n.Limit(budget)()
	}
	before := n.Effort()
	point, exhausted := explore(ctx, n, p, w.window(n, seed), ceiling)
	if !exhausted || n.Effort()-before > budget/windowsPerTurn {
		w.size = max(w.size/windowGrowth, firstWindow/2)
	} else if point == nil {
		w.size = min(w.size*windowGrowth, float64(len(p.Variables)))
	}
	if w.failures++; point != nil {
		w.failures = 0
	}
	return point
}

// kick leaves a local optimum, as in iterated local search: it moves the seed by one, and takes the best of its window below a ceiling.
func (w *windows) kick(ctx context.Context, n *node.Node, incumbent *front.Point, seed int, ceiling float64) {
	from := cmp.Or(w.detour, incumbent)
	moved, free := &front.Point{Variables: slices.Clone(from.Variables)}, w.window(n, seed)
	if moved.Variables[seed]++; moved.Variables[seed] > n.Form.Upper[seed] {
		moved.Variables[seed] -= 2
	}
	free[seed] = false
	if point, _ := explore(ctx, n, moved, free, ceiling); point != nil {
		w.detour, w.failures = point, 0
		n.Tree.Offer(ctx, point)
	}
}

// explore searches from the root with the integers of p, but for the free ones.
func explore(ctx context.Context, n *node.Node, p *front.Point, free []bool, ceiling float64) (found *front.Point, exhausted bool) {
	defer n.Undo(n.Mark())
	exhausted = true
	n.Aside(ctx, func() {
		for j, integer := range n.Form.Integer[:n.Form.Declared] {
			if integer && !free[j] {
				n.Box.Narrow(domain.Change{Variable: j, Lower: p.Variables[j], Upper: p.Variables[j]})
			}
		}
		if n.Propagate(ctx, schedule.OnChange) {
			found, exhausted = n.Tree.Explore(ctx, ceiling)
		}
	})
	return found, exhausted
}

// window marks the variables that a breadth-first search from the seed reaches, until it has enough integers.
func (w *windows) window(n *node.Node, seed int) (free []bool) {
	form := n.Form
	if w.columns == nil {
		w.columns = sparse.Columns(form.Rows, len(form.Lower))
	}
	free = make([]bool, len(form.Lower))
	visited, longest := make([]bool, len(form.Rows)), longRow*math.Sqrt(float64(len(free)))
	free[seed] = true
	queue, integers, nearSeed := []int{seed}, 0.0, 0
	enough := func(next int) bool { return integers >= w.size && (next >= nearSeed || integers >= widestBlock) }
	for next := 0; next < len(queue) && !enough(next); next++ {
		column := w.columns[queue[next]]
		for _, k := range w.random.Perm(len(column)) {
			i := column[k].Index
			if visited[i] || enough(next) || float64(len(form.Rows[i].Entries)) > max(longest, w.size) {
				continue
			}
			visited[i] = true
			for _, e := range form.Rows[i].Entries {
				if !free[e.Index] {
					if free[e.Index], queue = true, append(queue, e.Index); form.Integer[e.Index] {
						integers++
					}
				}
			}
		}
		if next == 0 && n.Pseudocosts.ManyDeadEnds() {
			nearSeed = len(queue)
		}
	}
	return free
}
