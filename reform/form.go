package reform

import (
	"context"
	"errors"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/piecewise"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// Form is a model in extended form: linear rows and objectives, all minimized, and
// nonlinear terms of one or two variables each. It does not change once it is built.
type Form struct{ link }

type link = extended.Link

// Options leave out steps of [Extend]. The zero value takes them all.
type Options struct {
	// NoPerspective does not look for terms that a binary variable switches off.
	NoPerspective bool
	// KeepIntegers leaves the integer variables as they are: there is no presolve,
	// none is expanded, and no counts are added.
	KeepIntegers bool
}

// Extend returns the extended form of m. The error is that of a mistake in the model.
func Extend(_ context.Context, m *model.Model, options Options) (*Form, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	p := (*program.Program)(m)
	return &Form{extended.NewLink(extended.Extend(p, extended.Options{Perspective: !options.NoPerspective, KeepIntegers: options.KeepIntegers}))}, nil
}

// Front returns points of the form in the model's own terms.
func (f *Form) Front(points []*front.Point) front.Front {
	form := extended.Of(f)
	var result front.Front
	for _, o := range form.Source.Objectives() {
		result.Objectives = append(result.Objectives, front.Objective{Name: o.Name, Unit: o.Unit, Maximize: o.Maximize})
	}
	translated := make([]front.Point, len(points))
	for i, p := range points {
		translated[i] = front.Point{Objectives: slices.Clone(p.Objectives), Variables: form.Original(p.Variables)}
		for k, o := range form.Source.Objectives() {
			translated[i].Objectives[k] *= o.Sign()
		}
	}
	slices.SortFunc(translated, func(a, b front.Point) int { return slices.Compare(a.Objectives, b.Objectives) })
	for _, p := range translated {
		result.Values, result.Solutions = append(result.Values, unsignZeros(p.Objectives)), append(result.Solutions, unsignZeros(p.Variables))
	}
	return result
}

// unsignZeros replaces -0, which would print as such.
func unsignZeros(values []float64) []float64 {
	for i, v := range values {
		if v == 0 {
			values[i] = 0
		}
	}
	return values
}

// Point returns the point of a feasible solution, whose values are in the order in which the model declares its variables.
func (f *Form) Point(solution []float64) *front.Point { return extended.Of(f).PointOf(solution) }

// AP2R returns the approximated projected perspective reformulation of the form's model,
// which is strongest for the given weights of the objectives.
func (f *Form) AP2R(weights []float64) *model.Model {
	return (*model.Model)(extended.Of(f).AP2R(weights))
}

// Lift returns the form of AP2R, to be relaxed by plain tangents. Its points are checked and evaluated by the model of f.
func (f *Form) Lift(ctx context.Context, weights []float64, options Options) (*Form, error) {
	options.NoPerspective = true
	lifted, err := Extend(ctx, f.AP2R(weights), options)
	if err != nil {
		return nil, err
	}
	if !extended.Of(lifted).Convex() {
		return nil, errors.New("the perspective form ap2r hides why the model is convex; use cuts")
	}
	extended.Of(lifted).StandFor(extended.Of(f).Source)
	return lifted, nil
}

// Approximate returns a linear model whose first variables are those of m, and in which
// the nonlinear functions are piecewise linear. The method is "one-dimensional", "triangle" or "rectangle".
func Approximate(m *model.Model, method string, breakpoints [2]int) (*model.Model, error) {
	linear, err := piecewise.Approximate((*program.Program)(m), piecewise.Method(method), breakpoints)
	return (*model.Model)(linear), err
}
