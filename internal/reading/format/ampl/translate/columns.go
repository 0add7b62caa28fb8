package translate

import (
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// declaredRow holds the terms that the declarations of variables give to a
// constraint or objective in a columnwise model.
type declaredRow struct {
	// hasPlace says that the row's declaration says where they go.
	hasPlace, isNode bool
	// terms are by position in keys.
	keys  *tuples.Set
	terms [][]columnTerm
}

type columnTerm struct {
	coef     float64
	variable *expr.Node
}

// declareRow is declare for a constraint or objective.
func (t *Translator) declareRow(h syntax.Header, kind string, isNode bool) *entity {
	e := t.declare(h, kind)
	e.row, t.row = &declaredRow{isNode: isNode}, e
	return e
}

// finishRow is finish for a row. In a columnwise model, all rows wait for the last variable.
func (t *Translator) finishRow(e *entity, h syntax.Header, add func(key []atom)) {
	setters := t.suffixPhrases(e, h)
	run := func() {
		t.eachMember(e, func(key []atom) {
			add(key)
			for _, set := range setters {
				set(key)
			}
		})
	}
	t.finish(e, func() {
		if t.columnwise {
			t.rows = append(t.rows, run)
		} else {
			run()
		}
	})
}

// placeholder compiles to_come, net_in or net_out, if that is what r is.
func (t *Translator) placeholder(r *syntax.Reference) (_ term, ok bool) {
	sign, isPlaceholder := map[string]float64{syntax.ToCome: 1, syntax.NetIn: 1, syntax.NetOut: -1}[bareName(r)]
	switch {
	case !isPlaceholder:
		return term{}, false
	case r.Name != syntax.ToCome && (t.row == nil || !t.row.row.isNode):
		return term{}, false
	case t.row == nil:
		r.Fail("%s belongs in a constraint or objective", r.Name)
	}
	return t.toCome(sign), true
}

// toCome returns a multiple of the terms of the current member of the row that is being compiled.
func (t *Translator) toCome(sign float64) term {
	e, row := t.row, t.row.row
	row.hasPlace = true
	return term{at: e.at, add: func(scale float64) {
		if row.keys == nil {
			return
		}
		if position := row.keys.Find(mapped(e.domain.dummies, func(d *dummy) atom { return d.value })); position >= 0 {
			t.spend(e.at, len(row.terms[position]))
			for _, c := range row.terms[position] {
				t.sum.add(scale*sign*c.coef, c.variable)
			}
		}
	}}
}

// coefficient compiles a phrase of a variable, and returns what puts a member into its rows.
func (t *Translator) coefficient(c syntax.Coefficient) func(variable *expr.Node) {
	over := t.openIndexing(c.Over)
	defer t.closeIndexing(over)
	e, sign := t.target(c.Keyword, c.Target), 1.0
	switch name, isArc := input.Quote(e.name), c.Keyword == "from" || c.Keyword == "to"; {
	case c.Keyword == "obj" && e.kind != "objective":
		c.Target.Fail("obj needs an objective, not the %s %s", e.kind, name)
	case isArc && (e.row == nil || !e.row.isNode):
		c.Target.Fail("%s needs a node, not the %s %s", c.Keyword, e.kind, name)
	case e.row == nil || c.Target.Suffix != "":
		c.Target.Fail("%s needs a constraint, not the %s %s", c.Keyword, e.kind, name)
	case !e.row.hasPlace:
		c.Target.Fail("the constraint %s does not say where the term goes; add to_come to it, or net_in to a node", name)
	case c.Keyword == "from":
		sign = -1
	}
	row, subscripts, value := e.row, t.subscripts(e, c.Target), t.number(c.Value)
	if t.cost, t.columnwise = t.cost+memberSteps, true; row.keys == nil {
		row.keys = tuples.NewSet(e.arity())
	}
	return func(variable *expr.Node) {
		over.each(func() {
			key := t.push(subscripts)
			position, added := row.keys.Add(key)
			if added {
				t.grow(c.Position, position, len(key))
				t.checkMember(c.Target.Position, e, key)
				row.terms = append(row.terms, nil)
			}
			t.pop(key)
			row.terms[position] = append(row.terms[position], columnTerm{sign * value(), variable})
		})
	}
}
