package translate

import (
	"cmp"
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
	start           func() float64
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
		if len(d.Coefficients) > 0 {
			d.Coefficients[0].Fail("a defined variable takes no %s phrase; write it into the row", d.Coefficients[0].Keyword)
		}
		t.suffixPhrases(e, d.Header) // None has a meaning here.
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
	columns, setters := mapped(d.Coefficients, t.coefficient), t.suffixPhrases(e, d.Header)
	t.finish(e, func() {
		v.keys = t.eachMember(e, func(key []atom) {
			node := expr.Var(t.addVariable(t.memberName(e, key), p))
			v.nodes, t.sum.places = append(v.nodes, node), append(t.sum.places, 0)
			for _, put := range columns {
				put(node)
			}
		})
		for _, set := range setters {
			for position := range v.keys.Len() {
				e.domain.bind(v.keys.Member(position))
				set(v.keys.Member(position))
			}
		}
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
		case "integer", "binary", "logical":
		case ">=":
			p.lower = append(p.lower, t.number(a.Value))
		case "<=":
			p.upper = append(p.upper, t.number(a.Value))
		case "=":
			p.equal = t.compile(a.Value)
		case "in":
			p.in, p.inAt = t.set(a.Value), a.Position
			commonDimension(a.Position, 1, p.in.dimension)
		default:
			p.start = t.startingValue(a.Value)
		}
	}
	p.integer, p.binary = seen["integer"], seen["binary"] || seen["logical"]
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
	v := expr.Variable{Name: name, Lower: s.lower, Upper: s.upper, Integer: s.whole}
	if p.start != nil {
		v.Start = p.start()
	}
	return add(v)
}

// startingValue compiles one. It is only a hint, so one that depends on variables or cannot be computed counts as zero.
func (t *Translator) startingValue(value syntax.Expr) func() float64 {
	compiled := t.compile(value)
	if t.asSummand(compiled); inVariables(compiled) {
		return func() float64 { return 0 }
	}
	number := t.asNumber(compiled)
	return func() (start float64) {
		_ = syntax.Catch(func() { start = number() })
		return start
	}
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

// span is the numbers from lower to upper, or the whole ones among them.
type span struct {
	lower, upper float64
	whole        bool
}

func (s span) isZero() bool { return s.lower == 0 && s.upper == 0 }

func (t *Translator) interval(e *syntax.Interval) *setTerm {
	from, to := t.number(e.Lower), t.number(e.Upper)
	// An open end moves to the next floating-point number.
	ends := func() (lower, upper float64) {
		lower, upper = from(), to()
		if e.OpenLower && !math.IsInf(lower, 0) {
			lower = math.Nextafter(lower, math.Inf(1))
		}
		if e.OpenUpper && !math.IsInf(upper, 0) {
			upper = math.Nextafter(upper, math.Inf(-1))
		}
		if e.Integer {
			return math.Ceil(lower), math.Floor(upper)
		}
		return lower, upper
	}
	return &setTerm{
		dimension: 1,
		members: func() *tuples.Set {
			e.Fail("an interval has no list of members; write a range, as in 1..n")
			return nil
		},
		test: func(member []atom) bool {
			lower, upper := ends()
			x := member[0].Float()
			return lower <= x && x <= upper && (!e.Integer || x == math.Trunc(x))
		},
		spans: func() []span {
			lower, upper := ends()
			if !e.Integer && (e.OpenLower && !math.IsInf(lower, 0) || e.OpenUpper && !math.IsInf(upper, 0)) {
				e.Fail("an open interval is not supported for a variable; close it with [ ]")
			}
			return []span{{lower, upper, e.Integer}}
		},
	}
}

func (t *Translator) spans(at syntax.Position, s *setTerm) []span {
	if s.spans != nil {
		return s.spans()
	}
	set := s.members()
	if first, step, ok := set.Range(); ok && step == 1 && first == math.Trunc(first) && set.Len() > 0 {
		return []span{{first, first + float64(set.Len()-1), true}}
	}
	var points []span
	for position := range set.Len() {
		t.spend(at, memberSteps)
		x := t.float(at, set.Component(position, 0))
		points = append(points, span{x, x, x == math.Trunc(x)})
	}
	return points
}

// merged joins the spans that overlap or, among whole numbers, follow one another.
func merged(spans []span) []span {
	spans = slices.DeleteFunc(spans, func(s span) bool { return s.lower > s.upper })
	slices.SortFunc(spans, func(a, b span) int { return cmp.Or(cmp.Compare(a.lower, b.lower), cmp.Compare(b.upper, a.upper)) })
	var joined []span
	for _, s := range spans {
		if len(joined) == 0 {
			joined = append(joined, s)
			continue
		}
		switch last := &joined[len(joined)-1]; {
		case !last.whole && s.upper <= last.upper:
		case !last.whole && !s.whole && s.lower <= last.upper, last.whole && s.whole && s.lower <= last.upper+1:
			last.upper = max(last.upper, s.upper)
		default:
			joined = append(joined, s)
		}
	}
	return joined
}
