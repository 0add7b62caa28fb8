package relaxation

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// estimator makes the cuts aux >= linear of one convex part of the form.
type estimator interface {
	// Measure finds the best cut for x. It returns its violation, and the size of its terms.
	Measure(x nonconvex.Solution) (violation, size float64)
	// Cut returns what Measure has found.
	Cut() sparse.Row
	// touch returns the cut that is exact at x, if it is fit for the LP.
	touch(x nonconvex.Solution) (sparse.Row, bool)
	// farOut returns cuts at that distance along the unbounded directions.
	farOut(reach float64) []sparse.Row
}

// Term is a convex term or a dense quadratic in the LP.
type Term struct {
	estimator
	Aux int
	// As of MeasureTerms, Violation is zero unless the LP can act on it. Detail is a clear violation
	// that is too fine for the LP, or zero. A separator's cut for a Detail has the LP scaled anew.
	Violation, Detail float64

	indicator int // or extended.None
}

// beginTerms makes the first cuts of the terms.
func (lp *LP) beginTerms() {
	form := lp.Form
	lp.Terms, lp.reach = make([]Term, len(form.Terms), len(form.Terms)+len(form.Quadratics)), 1
	for k := range form.Terms {
		term := &form.Terms[k]
		e, lines := newTangents(form, term)
		lp.Terms[k] = Term{estimator: e, Aux: term.Aux, indicator: extended.None}
		if term.Switch != nil {
			lp.Terms[k].indicator = term.Switch.Indicator
		}
		age := 0
		if math.IsInf(term.Domain.Width(), 1) || term.Over != extended.None {
			age = permanent // the LP may be unbounded without them
		}
		if last := len(lines) - 1; age != permanent && last > 1 {
			lines = []line{lines[1], lines[last]} // most of the others would only be slack rows
		}
		for _, l := range lines {
			lp.record(Cut{Row: e.row(l), Term: &lp.Terms[k], age: age})
		}
	}
	for k := range form.Quadratics {
		q := &form.Quadratics[k]
		lp.Terms = append(lp.Terms, Term{estimator: newGradients(form, q), Aux: q.Aux, indicator: extended.None})
	}
}

// MeasureTerms finds the best cut of each term at x.
func (lp *LP) MeasureTerms(x nonconvex.Solution) {
	for k := range lp.Terms {
		term := &lp.Terms[k]
		violation, size := term.Measure(x)
		term.Violation, term.Detail = 0, 0
		switch resolved := lp.Resolves(term.Aux, violation); {
		case resolved && violation > tolerance.CutViolation*size:
			term.Violation = violation
		case violation > tolerance.HiddenViolation*size && len(term.Cut().Entries) > 1:
			term.Detail = violation
		}
	}
}
