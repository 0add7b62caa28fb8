package translate

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
)

func (t *Translator) declareObjective(o *syntax.Objective) {
	e := t.declareRow(o.Header, "objective", false)
	var parts []func(scale float64)
	if o.Body != nil {
		parts = append(parts, t.asSummand(t.compile(o.Body)))
	}
	if !e.row.hasPlace {
		parts = append(parts, t.toCome(1).add)
	}
	body, maximize := t.asNode(term{add: func(scale float64) {
		for _, add := range parts {
			add(scale)
		}
	}}), o.Maximize
	t.finishRow(e, o.Header, func(key []atom) {
		t.program.AddObjective(program.Objective{
			Name: t.memberName(e, key), Body: t.paidFor(e, body()), Maximize: maximize, Line: e.at.Line()})
	})
}

// row evaluates one member of a constraint.
type row func() (body *expr.Node, lower, upper float64)

func (t *Translator) declareConstraint(c *syntax.Constraint) {
	e := t.declareRow(c.Header, "constraint", c.IsNode)
	sides := mapped(c.Sides, t.compile)
	var evaluate row
	switch len(sides) {
	case 0:
		evaluate = t.comparison("=", t.toCome(1), literal(0))
	case 1:
		condition := t.asLogic(sides[0])
		evaluate = func() (*expr.Node, float64, float64) {
			c := program.Logical("", condition(), 0)
			return c.Body, c.Lower, c.Upper
		}
	case 3:
		evaluate = t.doubleInequality(c.Relation, sides)
	default:
		evaluate = t.comparison(c.Relation, sides[0], sides[1])
	}
	t.finishRow(e, c.Header, func(key []atom) {
		body, lower, upper := evaluate()
		t.program.AddConstraint(program.Constraint{
			Name: t.memberName(e, key), Body: t.paidFor(e, body), Lower: lower, Upper: upper, Line: e.at.Line()})
	})
}

func (t *Translator) doubleInequality(relation string, sides []term) row {
	if relation == ">=" {
		slices.Reverse(sides)
	}
	for _, end := range []term{sides[0], sides[2]} {
		if inVariables(end) {
			end.at.Fail("the ends of a double inequality must be constant; write two constraints")
		}
	}
	lower, body, upper := t.asNumber(sides[0]), t.asNode(sides[1]), t.asNumber(sides[2])
	return func() (*expr.Node, float64, float64) { return body(), lower(), upper() }
}

var mirrored = map[string]string{"<=": ">=", ">=": "<=", "=": "="}

// comparison keeps a constant side as the bound. With variables on both sides,
// the body is their difference, whose constant term becomes the bound.
func (t *Translator) comparison(relation string, left, right term) row {
	if inVariables(right) && !inVariables(left) {
		return t.comparison(mirrored[relation], right, left)
	}
	bounded := func(body *expr.Node, bound float64) (*expr.Node, float64, float64) {
		switch relation {
		case "<=":
			return body, math.Inf(-1), bound
		case ">=":
			return body, bound, math.Inf(1)
		}
		return body, bound, bound
	}
	if !inVariables(right) {
		body, bound := t.asNode(left), t.asNumber(right)
		return func() (*expr.Node, float64, float64) { return bounded(body(), bound()) }
	}
	return func() (*expr.Node, float64, float64) {
		var bound float64
		body := t.sum.collect(func(float64) {
			left.add(1)
			right.add(-1)
			bound, t.sum.constant = 0-t.sum.constant, 0
		})
		return bounded(body, bound)
	}
}
