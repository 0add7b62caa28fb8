package translate

import (
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

type parameter struct {
	*table[atom]
	symbolic bool
}

type declaredSet struct {
	*table[*tuples.Set]
	// dimension is 0 until a phrase or a use settles it.
	dimension int
	circular  bool
}

// restriction returns what a value fails to be, or "".
type restriction func(value atom) string

func (t *Translator) declareParameter(d *syntax.Declaration) {
	e := t.declare(d.Header, "param")
	p := &parameter{table: newTable[atom](t, e)}
	e.parameter = p
	var restrictions []restriction
	p.symbolic = slices.ContainsFunc(d.Attributes, func(a syntax.Attribute) bool { return a.Keyword == "symbolic" })
	for _, a := range d.Attributes {
		switch a.Keyword {
		case "symbolic":
		case ":=", "default":
			p.define(a, t.parameterValue(p, a.Value))
		case "=":
			// AMPL defines the value, and MathProg checks the data against it. This does both.
			value := t.parameterValue(p, a.Value)
			if p.compute == nil {
				p.compute = value
			}
			restrictions = append(restrictions, t.related("=", value))
		default:
			restrictions = append(restrictions, t.restriction(a))
		}
	}
	p.verify = func(at syntax.Position, key []atom, value atom) {
		for _, restrict := range restrictions {
			if wanted := restrict(value); wanted != "" {
				at.Fail("%s is %s but must be %s", t.show(e, key), t.showTuple(value), wanted)
			}
		}
	}
	t.finish(e, p.checkData)
}

// define takes in a := or default phrase.
func (b *table[T]) define(a syntax.Attribute, compute func() T) {
	if b.compute != nil {
		a.Fail("%s already has a value or a default", input.Quote(b.e.name))
	}
	b.compute, b.final = compute, a.Keyword != "default"
	b.trivial = !b.final && b.e.arity() > 0 && trivial(a.Value)
}

// trivial reports whether e is a literal or a bare name, with or without a sign.
func trivial(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Number, *syntax.String:
		return true
	case *syntax.Sum:
		return len(e.Terms) == 1 && trivial(e.Terms[0].Operand)
	}
	return bareName(e) != ""
}

func (t *Translator) parameterValue(p *parameter, e syntax.Expr) func() atom {
	if p.symbolic {
		return t.scalar(e)
	}
	number := t.number(e)
	return func() atom { return tuples.Number(number()) }
}

func (t *Translator) restriction(a syntax.Attribute) restriction {
	switch a.Keyword {
	case "integer":
		return requiring("a whole number", func(value atom) bool { return value.Float() == math.Trunc(value.Float()) })
	case "binary", "logical":
		return requiring("0 or 1", func(value atom) bool { return value.Float() == 0 || value.Float() == 1 })
	case "in":
		set := t.set(a.Value)
		commonDimension(a.Position, 1, set.dimension)
		return requiring("in "+describeSet(a), func(value atom) bool { return set.contains([]atom{value}) })
	}
	return t.related(a.Keyword, t.scalar(a.Value))
}

func requiring(wanted string, holds func(atom) bool) restriction {
	return func(value atom) string {
		if holds(value) {
			return ""
		}
		return wanted
	}
}

func (t *Translator) related(operator string, bound func() atom) restriction {
	holds := t.relation(operator)
	return func(value atom) string {
		if limit := bound(); !holds(value, limit) {
			return operator + " " + t.showTuple(limit)
		}
		return ""
	}
}

// describeSet names the set of an in or within phrase.
func describeSet(a syntax.Attribute) string {
	if name := bareName(a.Value); name != "" {
		return name
	}
	return "the set at " + a.String()
}

// showTuple returns a value or a member of a set for a message.
func (t *Translator) showTuple(tuple ...atom) string {
	texts := mapped(tuple, func(a atom) string {
		if a.IsString() {
			return input.Quote(t.strings.Text(a))
		}
		return input.FormatNumber(a.Float())
	})
	if len(texts) == 1 {
		return texts[0]
	}
	return "(" + strings.Join(texts, ",") + ")"
}

func (t *Translator) declareSet(d *syntax.Declaration) {
	e := t.declare(d.Header, "set")
	s := &declaredSet{table: newTable[*tuples.Set](t, e)}
	e.set = s
	// A recursive definition needs these, wherever they stand.
	for _, a := range d.Attributes {
		s.circular = s.circular || a.Keyword == "circular"
		if a.Keyword == "dimen" {
			s.dimension = commonDimension(a.Position, s.dimension, statedDimension(a))
		}
	}
	type superset struct {
		name     string
		contains func([]atom) bool
	}
	var supersets []superset
	for _, a := range d.Attributes {
		if a.Value == nil || a.Keyword == "dimen" {
			continue
		}
		set, contains := t.tester(a.Value)
		s.dimension = commonDimension(a.Position, s.dimension, set.dimension)
		if a.Keyword == "within" || a.Keyword == "in" {
			supersets = append(supersets, superset{describeSet(a), contains})
		} else {
			s.define(a, set.members)
		}
	}
	s.dimension = max(s.dimension, 1)
	s.verify = func(at syntax.Position, key []atom, set *tuples.Set) {
		for _, outer := range supersets {
			if member := t.stray(at, set, outer.contains); member != nil {
				at.Fail("%s has the member %s, which is not within %s", t.show(e, key), t.showTuple(member...), outer.name)
			}
		}
	}
	t.finish(e, s.checkData)
}

func statedDimension(a syntax.Attribute) int {
	n, ok := a.Value.(*syntax.Number)
	if !ok || n.Value < 1 || n.Value > maxDimension || n.Value != math.Trunc(n.Value) {
		a.Fail("dimen takes a whole number from 1 to %d", maxDimension)
	}
	return int(n.Value)
}
