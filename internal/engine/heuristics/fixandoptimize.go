package heuristics

import (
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
	// A window starts with firstWindow integers. It grows by windowGrowth after a tree that was cheap, and shrinks after a dear one.
	firstWindow, windowGrowth = 16, 1.2
	// A tree is cheap if windowsPerTurn of them fit into a turn. Each variable that the relaxation wants elsewhere gets up to windowsPerSeed.
	windowsPerTurn, windowsPerSeed = 4, 2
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
}

func (w *windows) Find(ctx context.Context, n *node.Node) (best *front.Point) {
	if len(n.Incumbents) == 0 {
		return nil
	}
	current := n.Incumbents[w.random.IntN(len(n.Incumbents))]
	var seeds []int
	for j := range n.Integers {
		if math.Abs(n.Value(j)-current.Variables[j]) > agreement {
			seeds = append(seeds, j)
		}
	}
	budget := n.Budget
	for tries, end := 0, n.Effort()+budget; tries < windowsPerSeed*len(seeds) && n.Effort() < end && ctx.Err() == nil; tries++ {
		before, lift := n.Effort(), n.Limit(budget)
		point := explore(ctx, n, current, w.window(n.Form, seeds[w.random.IntN(len(seeds))]))
		if lift(); n.Effort()-before > budget/windowsPerTurn {
			w.size = max(w.size/windowGrowth, firstWindow/2)
		} else if point == nil {
			w.size = min(w.size*windowGrowth, float64(len(current.Variables)))
		}
		if point != nil {
			n.Tree.Offer(ctx, point)
			best, current = point, n.Goal.Better(current, point)
		}
	}
	return best
}

// explore searches from the root with the integers of p, but for the free ones.
func explore(ctx context.Context, n *node.Node, p *front.Point, free []bool) (found *front.Point) {
	defer n.Undo(n.Mark())
	n.Aside(ctx, func() {
		for j, integer := range n.Form.Integer[:n.Form.Declared] {
			if integer && !free[j] {
				n.Box.Narrow(domain.Change{Variable: j, Lower: p.Variables[j], Upper: p.Variables[j]})
			}
		}
		if n.Propagate(ctx, schedule.OnChange) {
			found = n.Tree.Explore(ctx)
		}
	})
	return found
}

// window marks the variables that a breadth-first search from the seed reaches, until it has enough integers.
func (w *windows) window(form *extended.Form, seed int) (free []bool) {
	if w.columns == nil {
		w.columns = sparse.Columns(form.Rows, len(form.Lower))
	}
	free = make([]bool, len(form.Lower))
	visited, longest := make([]bool, len(form.Rows)), longRow*math.Sqrt(float64(len(free)))
	free[seed] = true
	for queue, integers := []int{seed}, 0.0; len(queue) > 0 && integers < w.size; queue = queue[1:] {
		column := w.columns[queue[0]]
		for _, k := range w.random.Perm(len(column)) {
			i := column[k].Index
			if visited[i] || integers >= w.size || float64(len(form.Rows[i].Entries)) > max(longest, w.size) {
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
	}
	return free
}
