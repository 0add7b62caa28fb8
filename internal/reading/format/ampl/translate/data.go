package translate

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// dataReader reads one statement of a data section.
type dataReader struct {
	*syntax.Scanner
	t *Translator
}

func (t *Translator) readData(d *syntax.Data) {
	r := dataReader{d.Tokens, t}
	switch {
	case d.Keyword == "set":
		r.set()
	case r.Token.Is(":") || r.Token.Is("default") && t.entities["default"] == nil:
		r.columns()
	default:
		r.parameter()
	}
}

func (r dataReader) atSymbol() bool {
	return r.Token.Kind != syntax.OperatorToken && r.Token.Kind != syntax.EndToken
}

// symbol reads a number or string, and the comma that may follow.
func (r dataReader) symbol() atom {
	if !r.atSymbol() {
		r.Unexpected("a number or a symbol")
	}
	token := r.Take()
	r.Accept(",")
	if token.Kind == syntax.NumberToken {
		return tuples.Number(token.Value)
	}
	return r.t.stringAtom(token.Position, token.Text)
}

// target reads the name of something that is about to be given data.
func (r dataReader) target(kind string) *entity {
	if r.Token.Kind != syntax.NameToken {
		r.Unexpected("the name of a " + kind)
	}
	name := r.Take()
	e := r.t.lookUp(name.Position, name.Text)
	switch {
	case kind == "set" && e.set != nil:
		e.set.mustTakeData(name.Position)
	case kind == "param" && e.parameter != nil:
		e.parameter.mustTakeData(name.Position)
	case kind != "param" || e.variable == nil:
		name.Fail("the %s %s is not a %s", e.kind, name.Describe(), kind)
	}
	r.t.claimData(e)
	return e
}

// claimData settles who gives the data. AMPL adds data files to a model's own
// data section, and glpsol reads them instead of it. So they are added, unless
// they clash with it, which AMPL would refuse.
func (t *Translator) claimData(e *entity) {
	switch {
	case !t.InDataFile:
		t.inlineData[e] = true
	case t.inlineData[e]:
		for inline := range t.inlineData {
			if inline.set != nil {
				inline.set.forgetData()
			} else if inline.parameter != nil {
				inline.parameter.forgetData()
			}
		}
		clear(t.inlineData)
	}
}

func (r dataReader) set() {
	at := r.Token.Position
	e := r.target("set")
	var key []atom
	if r.Accept("[") {
		for !r.Accept("]") {
			key = append(key, r.symbol())
		}
	}
	e.checkArity(at, len(key))
	set := tuples.NewSet(e.set.dimension)
	e.set.give(at, key, set, false)
	records := newRecords(r, e.name, e.set.dimension, "(", ")")
	records.plain = func(at syntax.Position, member []atom) { r.addMember(at, e, set, member) }
	records.cell = func(member []atom) {
		if !r.Token.Is("+") && !r.Token.Is("-") {
			r.Unexpected(`"+" or "-"`)
		}
		if sign := r.Take(); sign.Is("+") {
			r.addMember(sign.Position, e, set, member)
		}
		r.Accept(",")
	}
	records.read()
}

func (r dataReader) addMember(at syntax.Position, e *entity, set *tuples.Set, member []atom) {
	if !r.t.insert(at, set, member) {
		at.Fail("the set %s lists %s twice", e.name, r.t.showTuple(member...))
	}
}

// parameter reads "param p default 0 := records".
func (r dataReader) parameter() {
	e := r.target("param")
	if r.Accept("default") {
		r.setDefault(e, r.Token)
		r.symbol()
	}
	records := newRecords(r, e.name, e.arity(), "[", "]")
	records.cell = func(key []atom) { r.value(e, key) }
	records.plain = func(_ syntax.Position, key []atom) { r.value(e, key) }
	records.read()
}

// columns reads the tabbing format, "param default 0 : SET : p q := rows".
func (r dataReader) columns() {
	var fallback syntax.Token
	if r.Accept("default") {
		fallback = r.Token
		r.symbol()
	}
	r.Expect(":")
	at := r.Token.Position
	var keys *entity
	if e := r.t.entities[r.Token.Text]; e != nil && e.set != nil {
		keys = r.target("set")
		r.Expect(":")
	}
	var columns []*entity
	for len(columns) == 0 || !r.Accept(":=") {
		nameAt := r.Token.Position
		e := r.target("param")
		if columns = append(columns, e); e.arity() != columns[0].arity() {
			nameAt.Fail("%s takes %s, unlike %s in the same table", e.name, input.Counted(e.arity(), "subscript"), columns[0].name)
		}
		if fallback.Kind != syntax.EndToken {
			r.setDefault(e, fallback)
		}
		r.Accept(",")
	}
	arity := columns[0].arity()
	set := tuples.NewSet(arity)
	if keys != nil {
		if keys.arity() != 0 || keys.set.dimension != arity {
			at.Fail("%s must be a single set of dimension %d to head this table", keys.name, arity)
		}
		keys.set.give(at, nil, set, false)
	}
	records := newRecords(r, columns[0].name, arity, "[", "]")
	records.plain = func(at syntax.Position, key []atom) {
		if keys != nil {
			r.addMember(at, keys, set, key)
		}
		for _, e := range columns {
			r.value(e, key)
		}
	}
	records.read()
}

func (r dataReader) setDefault(e *entity, token syntax.Token) {
	p := e.parameter
	switch {
	case p == nil:
	case p.compute != nil || p.fallback != nil:
		token.Fail("%s already has a default", e.name)
	default:
		p.fallback = &givenValue[atom]{token.Position, r.valueOf(e, token)}
	}
}

// value reads the value of one member, where "." stands for none. Those of a
// variable are starting values, which are dropped.
func (r dataReader) value(e *entity, key []atom) {
	if !r.atSymbol() {
		r.Unexpected("a value for " + r.t.show(e, key))
	}
	token := r.Take()
	r.Accept(",")
	if token.Is(".") {
		return
	}
	if value := r.valueOf(e, token); e.parameter != nil {
		e.parameter.give(token.Position, key, value, false)
	}
}

func (r dataReader) valueOf(e *entity, token syntax.Token) atom {
	switch {
	case token.Kind == syntax.NumberToken:
		return tuples.Number(token.Value)
	case e.parameter != nil && e.parameter.symbolic:
		return r.t.stringAtom(token.Position, token.Text)
	case token.Is("Infinity"), token.Is("+Infinity"):
		return tuples.Number(math.Inf(1))
	case token.Is("-Infinity"):
		return tuples.Number(math.Inf(-1))
	}
	token.Fail(`expected a number for %s but found %s; look for a missing value or ";" before it`, e.name, token.Describe())
	return 0
}
