package local

import (
	"errors"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/program"
)

// finisher makes points out of nearly feasible solutions of the extended form.
type finisher struct {
	form    *extended.Form
	checker *program.Checker
	loose   []looseVariable
	// finished counts the calls of Finish, each of which takes about size.
	finished, size int
}

// looseVariable is a continuous variable that no objective wants moved against direction,
// and that can move alone.
type looseVariable struct {
	variable  int
	direction float64
	column    sparse.Vector
}

func newFinisher(form *extended.Form) finisher {
	f := finisher{form: form, size: len(form.Lower) + len(form.Rows)}
	if form.Source == nil {
		return f
	}
	f.checker = program.NewChecker(form.Source)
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
			s := looseVariable{j, 1, columns[j]}
			if wantsDown[j] {
				s.direction = -1
			}
			f.loose = append(f.loose, s)
		}
	}
	return f
}

// Finish tidies x, whose integers are whole, and returns it as a point if the
// model as the user wrote it accepts it.
func (f *finisher) Finish(x []float64) *front.Point {
	f.finished++
	for j := range x {
		x[j] = min(max(x[j], f.form.Lower[j]), f.form.Upper[j])
	}
	f.form.Complete(x)
	if f.form.Source == nil {
		return f.Unchecked(x)
	}
	for _, s := range f.loose {
		f.slide(s, x)
	}
	within := tolerance.IntegerFeasibility
	if f.form.Mixed {
		within = tolerance.MixedFeasibility
	}
	objectives, err := f.checker.Accept(f.form.Original(x), within)
	if errors.Is(err, program.ErrUndefined) && f.form.Mixed {
		f.leaveBounds(x)
		objectives, err = f.checker.Accept(f.form.Original(x), within)
	}
	if linear := f.form.LinearPart; err != nil || linear != nil && !linear.HoldsClosely(f.form.Original(x), tolerance.StrictFeasibility) {
		return nil
	}
	return &front.Point{Objectives: objectives, Variables: slices.Clone(x)}
}

// leaveBounds moves the continuous variables just off their bounds, where a quotient such as x^2/y may be undefined.
func (f *finisher) leaveBounds(x []float64) {
	for j := range f.form.Declared {
		if margin := tolerance.Tie * min(f.form.Bounds(j).Width(), 1); !f.form.Integer[j] {
			x[j] = min(max(x[j], f.form.Lower[j]+margin), f.form.Upper[j]-margin)
		}
	}
	f.form.Complete(x)
}

// Unchecked makes a point of x as it is, as for a master problem, which has no source to check it.
func (f *finisher) Unchecked(x []float64) *front.Point {
	p := &front.Point{Variables: slices.Clone(x)}
	for _, o := range f.form.Objectives {
		p.Objectives = append(p.Objectives, o.Constant+o.Entries.Dot(x))
	}
	return p
}

// slide moves a variable in its direction until a bound or a row stops it. A
// goal that ignores some objective would leave such slack in the solution.
func (f *finisher) slide(s looseVariable, x []float64) {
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
