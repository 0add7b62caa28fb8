package heuristics

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// walk is a solution that changes one variable at a time, with the activities of the linear rows.
// Its first rows are the objectives, without their constants, and a weighted sum of them.
type walk struct {
	form        *extended.Form
	rows        []sparse.Row
	columns     []sparse.Vector
	goals       int // the number of those first rows
	x, activity []float64
	// violated lists the rows that are, and slot holds the place of each in it, or -1.
	violated, slot []int
	broken         int // of them are not goals
	y              []float64
	work           int
}

// newWalk returns a walk on the rows that have no variable of a nonlinear part. The goals have no limits yet.
func newWalk(form *extended.Form, weights []float64) *walk {
	w, g := &walk{form: form, goals: len(form.Objectives) + 1, y: make([]float64, len(form.Objectives))}, goal.Goal{Form: form}
	sum, _ := g.Sum(weights)
	w.rows = append(g.Rows(), sparse.Row{Entries: sum, Lower: math.Inf(-1), Upper: math.Inf(1)})
	nonlinear := form.Auxiliary()
	for _, row := range form.Rows {
		if !slices.ContainsFunc(row.Entries, func(e sparse.Entry) bool { return nonlinear[e.Index] }) {
			w.rows = append(w.rows, row)
		}
	}
	w.columns = sparse.Columns(w.rows, len(form.Lower))
	w.activity, w.slot = make([]float64, len(w.rows)), make([]int, len(w.rows))
	return w
}

// start moves to a copy of x.
func (w *walk) start(x []float64) {
	w.x, w.violated, w.broken = append(w.x[:0], x...), w.violated[:0], 0
	for i, row := range w.rows {
		w.activity[i], w.slot[i] = row.Entries.Dot(w.x), -1
		w.review(i)
		w.work += len(row.Entries)
	}
}

// excess returns how far an activity is above the limits of row i, or (negative) below them, beyond rounding.
func (w *walk) excess(i int, activity float64) float64 {
	row := &w.rows[i]
	switch noise := tolerance.IntegerFeasibility * (1 + math.Abs(activity)); {
	case activity > row.Upper+noise:
		return activity - row.Upper
	case activity < row.Lower-noise:
		return activity - row.Lower
	}
	return 0
}

// review lists row i as violated or not.
func (w *walk) review(i int) {
	change := 0
	switch violated, at := w.excess(i, w.activity[i]) != 0, w.slot[i]; {
	case violated && at < 0:
		w.slot[i], w.violated, change = len(w.violated), append(w.violated, i), 1
	case !violated && at >= 0:
		last := w.violated[len(w.violated)-1]
		w.violated[at], w.slot[last] = last, at
		w.violated, w.slot[i], change = w.violated[:len(w.violated)-1], -1, -1
	}
	if i >= w.goals {
		w.broken += change
	}
}

// move adds a step to variable j.
func (w *walk) move(j int, step float64) {
	w.x[j] += step
	for _, e := range w.columns[j] {
		w.activity[e.Index] += step * e.Value
		w.review(e.Index)
	}
	w.work += len(w.columns[j])
}

// objectives returns those of a linear form, after a step of variable j. They are valid until the next call.
func (w *walk) objectives(j int, step float64) []float64 {
	for k := range w.y {
		w.y[k] = w.activity[k] + w.form.Objectives[k].Constant
	}
	for _, e := range w.columns[j] {
		if e.Index >= len(w.y) {
			break
		}
		w.y[e.Index] += step * e.Value
	}
	return w.y
}
