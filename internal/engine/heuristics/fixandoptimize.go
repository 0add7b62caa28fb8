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
	firstWindow, windowGrowth = 30, 1.25
	// longRow is the length, relative to the square root of the variables, from which a row says nothing about what is near.
	longRow = 3
)

// FixAndOptimize (Helber and Sahling 2010) explores a small tree in which only a window of an incumbent's integers is free.
// The window spreads through the rows from a variable that the relaxation wants elsewhere, so in a plan it is a span of periods.
func FixAndOptimize(form *extended.Form) node.Heuristic {
	if !slices.Contains(form.Integer, true) {
		return nil
	}
	return &windows{size: firstWindow, random: rand.New(rand.NewPCG(1, 1))}
}

type windows struct {
	size    float64
	random  *rand.Rand
	columns []sparse.Vector
}

func (w *windows) Find(ctx context.Context, n *node.Node) *front.Point {
	if len(n.Incumbents) == 0 {
		return nil
	}
	x := n.Incumbents[w.random.IntN(len(n.Incumbents))].Variables
	var seeds []int
	for j := range n.Integers {
		if math.Abs(n.Value(j)-x[j]) > agreement {
			seeds = append(seeds, j)
		}
	}
	if seeds == nil {
		return nil
	}
	before, free := n.Effort(), w.window(n.Form, seeds[w.random.IntN(len(seeds))])
	var point *front.Point
	n.Aside(ctx, func() {
		for j, integer := range n.Form.Integer[:n.Form.Declared] {
			if integer && !free[j] {
				n.Box.Narrow(domain.Change{Variable: j, Lower: x[j], Upper: x[j]})
			}
		}
		if n.Propagate(ctx, schedule.OnChange) {
			point = n.Tree.Explore(ctx)
		}
	})
	if n.Effort()-before > n.Budget {
		w.size = max(w.size/windowGrowth, firstWindow/2)
	} else if point == nil {
		w.size = min(w.size*windowGrowth, float64(len(x)))
	}
	return point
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
