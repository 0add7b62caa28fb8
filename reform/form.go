package reform

import (
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
)

// Form is a model in extended form: linear rows and objectives, all minimized, and
// nonlinear terms of one or two variables, or dense quadratics. It does not change once it is built.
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

// Front returns points of the form in the model's own terms.
func (f *Form) Front(points []*front.Point) front.Front {
	form := extended.Of(f)
	var objectives []front.Objective
	for _, o := range form.Source.Objectives() {
		objectives = append(objectives, front.Objective{Name: o.Name, Unit: o.Unit, Maximize: o.Maximize})
	}
	translated := make([]*front.Point, len(points))
	for i, p := range points {
		translated[i] = &front.Point{Objectives: p.Objectives, Variables: form.Original(p.Variables)}
	}
	return front.New(objectives, translated)
}

// Point returns the point of a feasible solution, whose values are in the order in which the model declares its variables.
func (f *Form) Point(solution []float64) *front.Point { return extended.Of(f).PointOf(solution) }
