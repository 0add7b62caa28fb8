package singleobj

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/program"
)

const (
	// mixedFeasibility stays clear of the promised tolerance, which others recompute with their own rounding.
	mixedFeasibility = program.Feasibility / 2
	// integerFeasibility applies if all variables are integer: nothing but rounding may be forgiven then.
	integerFeasibility = 1e-9
)

// Point turns an integral solution of the relaxation into a feasible point, or
// returns nil. If the rounded solution is infeasible, or its goal is not
// good enough, it solves the nonlinear program with the integers fixed and
// adds the tangents at its solution (Quesada and Grossmann 1992).
func (r *Relaxation) Point(ctx context.Context, goodEnough float64) *front.Point {
	x := r.rounded()
	rounded := r.polisher.finisher.finish(x)
	if r.goal.value(rounded) <= goodEnough || !r.form.Mixed {
		return rounded
	}
	again := len(r.polished) > 0 && r.sameIntegers(r.polished, x)
	if again && (r.form.Convex() || !r.repolishes.Due()) {
		return rounded
	}
	r.polished = append(r.polished[:0], x...)
	polished := r.polisher.solve(ctx, &r.goal, x)
	if value := r.Value(polished); again {
		r.repolishes.Record(value < r.bestPolished-finestPrecision*math.Abs(value))
		r.bestPolished = min(r.bestPolished, value)
	} else {
		r.bestPolished = value
	}
	if polished == nil {
		return rounded
	}
	if !r.projected && !r.assumed && (len(r.cuts.terms) > 0 || r.form.Convex()) {
		r.cuts.linearizeAt(r.lp, polished.Variables)
		r.newCuts = true
	}
	if r.goal.value(rounded) < r.goal.value(polished) {
		return rounded
	}
	return polished
}

// rounded returns the solution with whole integers. It is valid until the next call.
func (r *Relaxation) rounded() []float64 {
	x := r.x
	for j := range x {
		if x[j] = r.value(j); r.integer[j] {
			if x[j] = min(max(math.Round(x[j]), r.box.Lower[j]), r.box.Upper[j]); r.box.Fixed(j) {
				x[j] = r.box.Lower[j] // even if a failed solve has left no number
			}
		}
	}
	return x
}

func (r *Relaxation) sameIntegers(a, b []float64) bool {
	for j, value := range a {
		if r.integer[j] && value != b[j] {
			return false
		}
	}
	return true
}

// Exhausted reports that the node holds nothing beyond the point, which may be
// nil, that Point has just returned: the variables that matter are all fixed.
func (r *Relaxation) Exhausted(point *front.Point) bool {
	fixed := func(j int) bool { return !r.integer[j] || r.box.Fixed(j) }
	if point != nil {
		return r.form.Discrete && all(r.form.Decisive, fixed)
	}
	return !r.form.Mixed && all(r.lp.Unfixed(), fixed)
}

func all(variables []int, holds func(j int) bool) bool {
	return !slices.ContainsFunc(variables, func(j int) bool { return !holds(j) })
}

// finisher makes points out of nearly feasible solutions of the extended form.
type finisher struct {
	form    *extended.Form
	sliders []slider
}

// slider is a continuous variable that no objective wants moved against direction,
// and that can move alone.
type slider struct {
	variable  int
	direction float64
	column    sparse.Vector
}

func newFinisher(form *extended.Form) finisher {
	f := finisher{form: form}
	if form.Source == nil {
		return f
	}
	wantsDown, wantsUp := make([]bool, len(form.Lower)), make([]bool, len(form.Lower))
	for _, o := range form.Objectives {
		for _, e := range o.Entries {
			wantsDown[e.Index] = wantsDown[e.Index] || e.Value > 0
			wantsUp[e.Index] = wantsUp[e.Index] || e.Value < 0
		}
	}
	entangled := form.Entangled()
	columns := sparse.Columns(form.Rows, len(form.Lower))
	inEquality := func(e sparse.Entry) bool { return form.Rows[e.Index].Lower == form.Rows[e.Index].Upper }
	for j := range form.Source.Variables() {
		if !form.Integer[j] && !entangled[j] && wantsDown[j] != wantsUp[j] && !slices.ContainsFunc(columns[j], inEquality) {
			s := slider{j, 1, columns[j]}
			if wantsDown[j] {
				s.direction = -1
			}
			f.sliders = append(f.sliders, s)
		}
	}
	return f
}

// finish tidies x, whose integers are whole, and returns it as a point if the
// model as the user wrote it accepts it.
func (f *finisher) finish(x []float64) *front.Point {
	for j := range x {
		x[j] = min(max(x[j], f.form.Lower[j]), f.form.Upper[j])
	}
	f.form.Complete(x)
	if f.form.Source == nil {
		return f.asItIs(x)
	}
	for _, s := range f.sliders {
		f.slide(s, x)
	}
	tolerance := integerFeasibility
	if f.form.Mixed {
		tolerance = mixedFeasibility
	}
	objectives, err := f.form.Source.Accept(f.form.Original(x), tolerance)
	if err != nil {
		return nil
	}
	return &front.Point{Objectives: objectives, Variables: slices.Clone(x)}
}

// asItIs makes a point of a master problem, which has no source to check it.
func (f *finisher) asItIs(x []float64) *front.Point {
	p := &front.Point{Variables: slices.Clone(x)}
	for _, o := range f.form.Objectives {
		p.Objectives = append(p.Objectives, o.Constant+o.Entries.Dot(x))
	}
	return p
}

// slide moves a variable in its direction until a bound or a row stops it. A
// goal that ignores some objective would leave such slack in the solution.
func (f *finisher) slide(s slider, x []float64) {
	j := s.variable
	room := x[j] - f.form.Lower[j]
	if s.direction > 0 {
		room = f.form.Upper[j] - x[j]
	}
	for _, e := range s.column {
		if room <= 0 {
			return
		}
		row, rate := &f.form.Rows[e.Index], s.direction*e.Value
		limit := row.Lower
		if rate > 0 {
			limit = row.Upper
		}
		room = min(room, (limit-row.Entries.Dot(x))/rate)
	}
	if room > 0 && room < math.MaxFloat64 {
		x[j] += s.direction * room
	}
}
