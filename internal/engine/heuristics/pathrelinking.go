package heuristics

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// linkingRow is the length up to which a row ties its integers together.
const linkingRow = 12

// PathRelinking (Glover 1997) goes part of the way from one neighbour on a front to the other. It takes over the integers in which they
// differ, those that share rows together, as far as the target lies between them. Then it solves for the rest. It needs no LP.
func PathRelinking(form *extended.Form) node.Heuristic {
	if len(form.Objectives) != 2 || !form.Mixed || form.Discrete || len(form.Sets) > 0 || len(form.Lower) < extended.LargeForm || !slices.Contains(form.Integer, true) {
		return nil
	}
	return &relinking{}
}

type relinking struct {
	columns []sparse.Vector
	backoff schedule.Backoff
}

func (r *relinking) Find(ctx context.Context, n *node.Node) *front.Point {
	if len(n.Incumbents) != 2 || !n.Root {
		return nil
	}
	from, to := n.Incumbents[0], n.Incumbents[1]
	weights, chord := chordOf(n)
	if chord > n.Cutoff || n.Form.SameIntegers(from.Variables, to.Variables) || !r.backoff.Due() {
		return nil
	}
	path, x := r.path(n.Form, from.Variables, to.Variables), slices.Clone(from.Variables)
	for _, j := range path[:int(math.Round(weights[1]*float64(len(path))))] {
		x[j] = to.Variables[j]
	}
	n.Form.Recount(x)
	var point *front.Point
	if n.Form.Linear() {
		point = n.Local.Reoptimize(ctx, &n.Goal, x)
	} else {
		point = n.Local.Between(ctx, &n.Goal, x, n.Incumbents)
	}
	success := n.Goal.Value(point) <= n.Cutoff
	if r.backoff.Record(success); !success {
		return nil
	}
	return point
}

// path lists the integers in which two solutions differ, in the order of a breadth-first search through short rows.
func (r *relinking) path(form *extended.Form, a, b []float64) (path []int) {
	if r.columns == nil {
		r.columns = sparse.Columns(form.Rows, len(form.Lower))
	}
	listed := map[int]bool{}
	visit := func(j int) {
		if j < form.Declared && form.Integer[j] && a[j] != b[j] && !listed[j] {
			path, listed[j] = append(path, j), true
		}
	}
	for j, next := 0, 0; j < form.Declared; j++ {
		for visit(j); next < len(path); next++ {
			for _, in := range r.columns[path[next]] {
				if entries := form.Rows[in.Index].Entries; len(entries) <= linkingRow {
					for _, e := range entries {
						visit(e.Index)
					}
				}
			}
		}
	}
	return path
}
