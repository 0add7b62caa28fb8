package translate

import (
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
)

// table holds the members of a set, parameter or defined variable: those that
// data gave, and those computed so far.
type table[T any] struct {
	t *Translator
	e *entity
	// compute, if not nil, evaluates the declaration's := or default phrase.
	compute func() T
	// final says that the phrase is :=, so that data has no say.
	final bool
	// trivial says that the phrase is quicker to evaluate than to keep, as the "default 0" of a huge sparse table is.
	trivial bool
	// verify, if not nil, checks a value against the declaration's restrictions.
	verify func(at syntax.Position, key []atom, value T)

	givenKeys *tuples.Set
	given     []givenValue[T]
	// fallback is the default of a data statement.
	fallback *givenValue[T]

	computedKeys *tuples.Set
	computed     []computedValue[T]
	generation   int
}

type givenValue[T any] struct {
	at    syntax.Position
	value T
}

type computedValue[T any] struct {
	value T
	ready bool
}

func newTable[T any](t *Translator, e *entity) *table[T] {
	return &table[T]{t: t, e: e, givenKeys: tuples.NewSet(e.arity())}
}

func (b *table[T]) forgetData() {
	b.givenKeys, b.given, b.fallback = tuples.NewSet(b.e.arity()), nil, nil
}

// give records a value from a data statement or, if it may replace another, from let.
func (b *table[T]) give(at syntax.Position, key []atom, value T, replace bool) {
	b.t.grow(at, b.givenKeys.Len(), len(key))
	switch position, added := b.givenKeys.Add(key); {
	case added:
		b.given = append(b.given, givenValue[T]{at, value})
	case replace:
		b.given[position] = givenValue[T]{at, value}
	default:
		at.Fail("%s already has a value, from %s", b.t.show(b.e, key), b.given[position].at)
	}
}

// checkData verifies what was given, whether or not the model uses it.
func (b *table[T]) checkData() {
	for position, given := range b.given {
		key := b.givenKeys.Member(position)
		b.t.spend(given.at, b.e.cost)
		b.t.checkMember(given.at, b.e, key)
		b.verify(given.at, key, given.value)
	}
}

// get returns the member that a reference at some position asks for.
func (b *table[T]) get(at syntax.Position, key []atom) T {
	if position := b.givenKeys.Find(key); position >= 0 {
		return b.given[position].value
	}
	if b.generation != b.t.generation {
		b.computedKeys, b.computed, b.generation = tuples.NewSet(len(key)), nil, b.t.generation
	}
	if position := b.computedKeys.Find(key); position >= 0 {
		if !b.computed[position].ready {
			at.Fail("%s is defined in terms of itself", b.t.show(b.e, key))
		}
		return b.computed[position].value
	}
	return b.interrupt(at, key)
}

// interrupt evaluates a member, which may be in the middle of another. So it
// keeps the dummies on the stack meanwhile.
func (b *table[T]) interrupt(at syntax.Position, key []atom) T {
	t, e := b.t, b.e
	t.spend(at, e.cost+len(e.dummies))
	levels := 1 + e.depth + len(e.dummies) // What the member adds to the call stack.
	if t.recursion += levels; t.recursion > maxRecursion {
		at.Fail("the definition of %s recurses deeper than the limit of %d levels", e.name, maxRecursion)
	}
	base := len(t.stack)
	for _, d := range e.dummies {
		t.stack = append(t.stack, d.value)
	}
	value := b.evaluate(at, key)
	for i, d := range e.dummies {
		d.value = t.stack[base+i]
	}
	t.stack = t.stack[:base]
	t.recursion -= levels
	return value
}

// evaluate computes a member, and keeps it if that is worth while.
func (b *table[T]) evaluate(at syntax.Position, key []atom) T {
	t, e := b.t, b.e
	t.checkMember(at, e, key)
	switch {
	case b.fallback != nil:
		b.verify(b.fallback.at, key, b.fallback.value)
		return b.fallback.value
	case b.compute == nil:
		at.Fail("the %s %s has no value; give it in a data section or a .dat file", e.kind, t.show(e, key))
	case b.trivial:
		value := b.compute()
		b.verify(e.at, key, value)
		return value
	}
	position := len(b.computed)
	t.grow(at, position, len(key)+1)
	b.computedKeys.Append(key)
	b.computed = append(b.computed, computedValue[T]{})
	value := b.compute()
	b.computed[position] = computedValue[T]{value, true}
	if b.verify != nil {
		b.verify(e.at, key, value)
	}
	return value
}
