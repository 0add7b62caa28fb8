package translate

import (
	"maps"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// entity is something declared. One of its last five fields is set.
type entity struct {
	at         syntax.Position
	name, kind string
	// label is the name in the program, before any subscripts.
	label  string
	domain *indexing
	// dummies are all those of the declaration, which a recursive use must preserve.
	dummies     []*dummy
	cost, depth int
	// addScalar is the term for a variable without a domain. All references share it: a flat model has millions.
	addScalar func(scale float64)

	set        *declaredSet
	parameter  *parameter
	variable   *variable
	definition *table[*expr.Node]
	row        *declaredRow
}

func (e *entity) arity() int { return len(e.domain.dummies) }

func (e *entity) checkArity(at syntax.Position, count int) {
	if count != e.arity() {
		at.Fail("%s takes %s, not %d", input.Quote(e.name), input.Counted(e.arity(), "subscript"), count)
	}
}

// declare enters a name and opens the scope of its domain, which finish closes.
func (t *Translator) declare(h syntax.Header, kind string) *entity {
	if first := t.entities[h.Name]; first != nil {
		h.Fail("%s is already declared, as the %s at %s", input.Quote(h.Name), first.kind, first.at)
	}
	if len(h.Name) > input.MaxNameLength {
		h.Fail("the name %s is longer than %d characters", input.Quote(h.Name), input.MaxNameLength)
	}
	e := &entity{at: h.Position, name: h.Name, label: h.Name, kind: kind, domain: t.openIndexing(h.Over)}
	if label, found := strings.CutPrefix(h.Alias, syntax.NameAlias); found {
		e.label = label
	}
	t.entities[h.Name] = e
	return e
}

// finish ends a declaration that run will carry out.
func (t *Translator) finish(e *entity, run func()) {
	// The domain stays unclosed: the declaration's cost is paid for each member in use, not for each candidate.
	if last := len(e.domain.entries) - 1; last >= 0 {
		e.domain.entries[last].cost += e.domain.testCost
	}
	e.dummies, e.cost, e.depth = t.dummies, t.cost, t.deepest
	t.statements = append(t.statements, run)
}

// lookUp returns the entity that a name stands for, or fails with the nearest name.
func (t *Translator) lookUp(at syntax.Position, name string) *entity {
	e := t.entities[name]
	if e != nil {
		return e
	}
	if slices.Contains(genericNames, name) {
		at.Fail("the generic name %s is not supported; use the name that the model declares", name)
	}
	known := slices.Concat(slices.Sorted(maps.Keys(t.scope)), slices.Sorted(maps.Keys(t.entities)))
	if nearest := input.Nearest(name, known); nearest != "" {
		at.Fail("%s is not declared; did you mean %s?", input.Quote(name), input.Quote(nearest))
	}
	at.Fail("%s is not declared; a name must be declared before its use, and a string needs quotes", input.Quote(name))
	return nil
}

// genericNames are AMPL's synonyms for a model's parts, by number.
var genericNames = strings.Fields("_var _con _obj _svar _scon _sobj _logcon _varname _conname _objname _nvars _ncons _nobjs _nlogcons _snvars _sncons _snobjs")

// target returns the entity that a command or phrase acts on.
func (t *Translator) target(keyword string, r *syntax.Reference) *entity {
	if t.scope[r.Name] != nil {
		r.Fail("%s is a dummy index here, and %s needs a name that the model declares", input.Quote(r.Name), keyword)
	}
	scope := t.scope
	t.scope = nil // No dummy is to be suggested.
	e := t.lookUp(r.Position, r.Name)
	t.scope = scope
	return e
}

// checkMember fails unless e has a member with the key.
func (t *Translator) checkMember(at syntax.Position, e *entity, key []atom) {
	if !e.domain.contains(key) {
		t.outsideDomain(at, e, key)
	}
}

func (t *Translator) reference(r *syntax.Reference) term {
	if d := t.scope[r.Name]; d != nil {
		if bareName(r) == "" {
			r.Fail("%s is a dummy index here, so it takes no subscript or suffix", input.Quote(r.Name))
		}
		t.outermost = min(t.outermost, d.serial)
		return term{value: func() atom { return d.value }}
	}
	if t.entities[r.Name] == nil {
		if x, ok := t.placeholder(r); ok {
			return x
		}
	}
	e := t.lookUp(r.Position, r.Name)
	if e.addScalar != nil && bareName(r) != "" {
		t.cost += storeSteps
		return term{add: e.addScalar}
	}
	at, subscripts := r.Position, t.subscripts(e, r)
	switch {
	case r.Suffix != "":
		return t.suffix(e, r, subscripts)
	case e.parameter != nil:
		return term{value: member(t, at, subscripts, e.parameter.get)}
	case e.set != nil:
		e.set.dimension = max(e.set.dimension, 1)
		return term{set: &setTerm{dimension: e.set.dimension, circular: e.set.circular, members: member(t, at, subscripts, e.set.get)}}
	case e.variable == nil && e.definition == nil:
		r.Fail("the %s %s cannot be used in an expression; declare a defined variable, as in \"var y = ...;\"", e.kind, input.Quote(e.name))
	}
	t.cost += storeSteps
	return term{add: func(scale float64) {
		key := t.push(subscripts)
		if e.variable != nil {
			t.sum.add(scale, e.variable.get(at, key))
		} else {
			t.sum.add(scale, e.definition.get(at, key))
		}
		t.pop(key)
	}}
}

func (t *Translator) subscripts(e *entity, r *syntax.Reference) []func() atom {
	e.checkArity(r.Position, len(r.Subscripts))
	t.cost += searchSteps
	return mapped(r.Subscripts, t.scalar)
}

// member returns the closure that evaluates subscripts and gets what they select.
func member[T any](t *Translator, at syntax.Position, subscripts []func() atom, get func(syntax.Position, []atom) T) func() T {
	return func() T {
		key := t.push(subscripts)
		value := get(at, key)
		t.pop(key)
		return value
	}
}

// show returns a member of e for a message.
func (t *Translator) show(e *entity, key []atom) string {
	return input.Clip(t.strings.Name(e.name, key), input.MaxNameLength)
}

// outsideDomain fails for a subscript that e does not have.
func (t *Translator) outsideDomain(at syntax.Position, e *entity, key []atom) {
	at.Fail("%s is outside the domain of %s%s", t.show(e, key), e.name, t.nearestSubscript(e, key))
}

// nearestSubscript looks for a misspelt string in key, among the members of the sets it should be in.
func (t *Translator) nearestSubscript(e *entity, key []atom) (advice string) {
	const mostCandidates = 10_000
	e.domain.bind(key)
	// A set that cannot be listed offers no candidates.
	_ = syntax.Catch(func() {
		for _, entry := range e.domain.entries {
			set := entry.set.members()
			for k, d := range entry.dummies {
				if d == nil || !d.value.IsString() {
					continue
				}
				word := t.strings.Text(d.value)
				var known []string
				for position := range min(set.Len(), mostCandidates) {
					known = append(known, t.strings.Text(set.Component(position, k)))
				}
				if nearest := input.Nearest(word, known); nearest != "" && nearest != word {
					advice = "; did you mean " + input.Quote(nearest) + "?"
					return
				}
			}
		}
	})
	return advice
}

// eachMember runs visit for each member of a variable, constraint or objective,
// with the dummies set to it, and returns the members.
func (t *Translator) eachMember(e *entity, visit func(key []atom)) *tuples.Set {
	keys := e.domain.members()
	if t.declared[e.kind] += keys.Len(); t.declared[e.kind] > maxDeclared {
		e.at.Fail("with %s the model has %s, more than the limit of %d", input.Quote(e.name), input.Counted(t.declared[e.kind], e.kind), maxDeclared)
	}
	t.spend(e.at, keys.Len()*(e.cost+memberSteps))
	for position := range keys.Len() {
		key := keys.Member(position)
		e.domain.bind(key)
		visit(key)
		if err := t.program.Err(); err != nil {
			e.at.Fail("%v", err)
		}
	}
	return keys
}

// memberName returns the name of a member in the program.
func (t *Translator) memberName(e *entity, key []atom) string {
	name := t.strings.Name(e.label, key)
	t.spend(e.at, len(name))
	return name
}
