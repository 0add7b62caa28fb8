package translate

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// variable is a declared family of decision variables.
type variable struct {
	t *Translator
	e *entity
	// keys is nil until the declaration has run.
	keys  *tuples.Set
	nodes []*expr.Node
}

func (v *variable) get(at syntax.Position, key []atom) *expr.Node {
	if v.keys == nil {
		at.Fail("the variable %s has no bounds yet", v.e.name)
	}
	position := v.keys.Find(key)
	if position < 0 {
		v.t.outsideDomain(at, v.e, key)
	}
	return v.nodes[position]
}

// phrases are the compiled attributes of a variable.
type phrases struct {
	lower, upper    []func() float64
	integer, binary bool
	// equal is the = phrase, if its position is set.
	equal term
	in    *setTerm
	inAt  syntax.Position
}

func (t *Translator) declareVariable(d *syntax.Declaration) {
	e := t.declare(d.Header, "variable")
	// Until its = phrase proves constant, the variable is a defined one, which may be recursive.
	e.definition = newTable[*expr.Node](t, e)
	p := t.phrases(d)
	if inVariables(p.equal) {
		t.defineVariable(e, p)
		return
	}
	if p.equal.at.Line() > 0 {
		value := t.asNumber(p.equal)
		p.lower, p.upper = append(p.lower, value), append(p.upper, value)
	}
	v := &variable{t: t, e: e}
	if d.Over == nil {
		e.addScalar = func(scale float64) { t.sum.add(scale, v.nodes[0]) }
	}
	e.variable, e.definition = v, nil
	t.finish(e, func() {
		v.keys = t.eachMember(e, func(key []atom) {
			v.nodes = append(v.nodes, expr.Var(t.addVariable(t.memberName(e, key), p)))
			t.sum.places = append(t.sum.places, 0)
		})
	})
}

func (t *Translator) phrases(d *syntax.Declaration) *phrases {
	p := &phrases{}
	seen := map[string]bool{}
	for _, a := range d.Attributes {
		keyword := a.Keyword
		if keyword == "==" {
			keyword = "="
		}
		if seen[keyword] {
			a.Fail("%s has a second %s phrase", input.Quote(d.Name), keyword)
		}
		seen[keyword] = true
		switch keyword {
		case "integer":
			p.integer = true
		case "binary":
			p.binary = true
		case ">=":
			p.lower = append(p.lower, t.number(a.Value))
		case "<=":
			p.upper = append(p.upper, t.number(a.Value))
		case "=":
			p.equal = t.compile(a.Value)
		case "in":
			p.in, p.inAt = t.set(a.Value), a.Position
			commonDimension(a.Position, 1, p.in.dimension)
		default: // A starting value means nothing to a global method, but its names must exist.
			t.asSummand(t.compile(a.Value))
		}
	}
	return p
}

func (p *phrases) bounds() span {
	s := span{math.Inf(-1), math.Inf(1), p.integer || p.binary}
	if p.binary {
		s.lower, s.upper = 0, 1
	}
	for _, lower := range p.lower {
		s.lower = max(s.lower, lower())
	}
	for _, upper := range p.upper {
		s.upper = min(s.upper, upper())
	}
	return s
}

func (t *Translator) addVariable(name string, p *phrases) *expr.Variable {
	s, add := p.bounds(), t.program.AddVariable
	if p.in != nil {
		spans := t.spans(p.inAt, p.in)
		for i, allowed := range spans {
			spans[i] = span{max(allowed.lower, s.lower), min(allowed.upper, s.upper), allowed.whole || s.whole}
			if spans[i].whole {
				spans[i].lower, spans[i].upper = math.Ceil(spans[i].lower), math.Floor(spans[i].upper)
			}
		}
		spans = merged(spans)
		if zero := slices.IndexFunc(spans, span.isZero); zero >= 0 && len(spans) == 2 {
			spans, add = slices.Delete(spans, zero, zero+1), t.program.AddSemicontinuous
		}
		switch {
		case len(spans) == 0:
			p.inAt.Fail("this set leaves no value for %s", name)
		case len(spans) > 1:
			p.inAt.Fail("a variable in a set with gaps is not supported, except for zero and one interval; choose among the values of %s with binary variables", name)
		}
		s = spans[0]
	}
	return add(expr.Variable{Name: name, Lower: s.lower, Upper: s.upper, Integer: s.whole})
}

// defineVariable makes a name for an expression. Its bounds become a constraint.
func (t *Translator) defineVariable(e *entity, p *phrases) {
	if p.integer || p.binary || p.in != nil {
		e.at.Fail("a defined variable cannot be integer, binary or in a set; declare it without = and add a constraint")
	}
	e.definition.compute = t.asNode(p.equal)
	t.finish(e, func() {
		t.eachMember(e, func(key []atom) {
			name, body := t.memberName(e, key), e.definition.get(e.at, key)
			t.program.AddDefinition(program.Definition{Name: name, Body: t.paidFor(e, body)})
			if s := p.bounds(); p.lower != nil || p.upper != nil {
				t.program.AddConstraint(program.Constraint{Name: name, Body: t.paidFor(e, body), Lower: s.lower, Upper: s.upper, Line: e.at.Line()})
			}
		})
	})
}

// paidFor pays for the walk by which the program checks a body. Defined variables can make it far longer than its text.
func (t *Translator) paidFor(e *entity, body *expr.Node) *expr.Node {
	if body.Size() <= program.MaxSize {
		t.spend(e.at, body.Size())
	}
	return body
}

// suffix compiles x.lb or x.ub. The other suffixes belong to a solution.
func (t *Translator) suffix(e *entity, r *syntax.Reference, subscripts []func() atom) term {
	if e.variable == nil || r.Suffix != "lb" && r.Suffix != "ub" {
		r.Fail("the suffix .%s is not supported here; only a variable's .lb and .ub are known before solving", input.Clip(r.Suffix, input.MaxNameLength))
	}
	node := member(t, r.Position, subscripts, e.variable.get)
	return term{value: func() atom {
		if r.Suffix == "lb" {
			return tuples.Number(node().Var.Lower)
		}
		return tuples.Number(node().Var.Upper)
	}}
}
