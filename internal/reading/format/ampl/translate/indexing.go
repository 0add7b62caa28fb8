package translate

import (
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// dummy is a dummy index. Closures read its value in place.
type dummy struct {
	// name is empty for a component that the model leaves unnamed.
	name   string
	serial int
	value  atom
	// over is the set that the dummy runs over, if that has one dimension.
	over *setTerm
}

// entry is one "(i, j) in S" of an indexing expression.
type entry struct {
	set *setTerm
	// dummies has a dummy for each component, or nil where the pattern has a value.
	dummies []*dummy
	// The components whose bits are set in sliced must equal key.
	sliced uint32
	key    []func() atom
	cost   int
}

// indexing is a compiled indexing expression. Without entries it has one member, the empty tuple.
type indexing struct {
	t         *Translator
	at        syntax.Position
	entries   []entry
	condition func() bool
	// dummies make up a member.
	dummies []*dummy
	// startCost is the compiler's cost before the last entry's loop body, and testCost that of contains.
	startCost, testCost int
}

// openIndexing compiles b, which may be nil, and brings its dummies into scope.
func (t *Translator) openIndexing(b *syntax.Braces) *indexing { return t.openIndexingFrom(b, nil) }

// openIndexingFrom is for a caller that has compiled the first entry's set already.
func (t *Translator) openIndexingFrom(b *syntax.Braces, first *setTerm) *indexing {
	x := &indexing{t: t}
	if b == nil {
		return x
	}
	x.at = b.Position
	checkDimension(b.Position, len(b.Entries))
	before := t.cost
	for i, e := range b.Entries {
		set := first
		if i > 0 || set == nil {
			set = t.set(e.Value)
		}
		compiled := t.entry(x, e, set, b.Condition)
		if i > 0 {
			x.entries[i-1].cost += t.cost - x.startCost
		}
		x.entries, x.startCost = append(x.entries, compiled), t.cost
	}
	checkDimension(b.Position, len(x.dummies))
	if b.Condition != nil {
		x.condition = t.condition(b.Condition)
	}
	x.testCost = t.cost - before + searchSteps*len(x.entries)
	return x
}

// closeIndexing ends the scope of x. All that was compiled in it is paid for on each pass of its loop.
func (t *Translator) closeIndexing(x *indexing) {
	for _, d := range x.dummies {
		delete(t.scope, d.name)
	}
	if last := len(x.entries) - 1; last >= 0 {
		x.entries[last].cost += t.cost - x.startCost
		t.cost = x.startCost + searchSteps
	}
}

func (t *Translator) entry(x *indexing, e syntax.Entry, set *setTerm, condition syntax.Expr) entry {
	dimension := max(set.dimension, 1)
	if e.Pattern != nil {
		dimension = len(e.Pattern)
		checkDimension(e.Value.At(), dimension)
		commonDimension(e.Pattern[0].At(), dimension, set.dimension)
	}
	compiled := entry{set: set, dummies: make([]*dummy, dimension), cost: 1}
	for k := range dimension {
		var name string
		var value syntax.Expr
		if e.Pattern != nil {
			if name, value = t.newName(e.Pattern, k), e.Pattern[k]; name != "" {
				value = t.equated(name, condition)
			}
		}
		if value != nil {
			compiled.sliced |= 1 << k
			compiled.key = append(compiled.key, t.scalar(value))
			t.cost += searchSteps
		}
		if name != "" || e.Pattern == nil {
			compiled.dummies[k] = &dummy{name: name}
		}
	}
	before := len(x.dummies)
	for _, d := range compiled.dummies {
		if d == nil {
			continue
		}
		if dimension == 1 {
			d.over = set
		}
		t.introduce(e.Value.At(), d)
		x.dummies = append(x.dummies, d)
	}
	if len(x.dummies) == before {
		e.Pattern[0].At().Fail(`there is no new dummy index before "in"; choose a name that is not in use`)
	}
	return compiled
}

// newName returns the dummy that component k of a pattern introduces, or "" if it is a value to slice by.
func (t *Translator) newName(pattern []syntax.Expr, k int) string {
	name := bareName(pattern[k])
	if e := t.entities[name]; t.scope[name] != nil ||
		len(pattern) > 1 && e != nil && e.parameter != nil && e.arity() == 0 {
		return ""
	}
	return name
}

func bareName(e syntax.Expr) string {
	if r, ok := e.(*syntax.Reference); ok && r.Subscripts == nil && r.Suffix == "" {
		return r.Name
	}
	return ""
}

// equated returns the outer dummy that a condition requires a new one to equal,
// or nil. So {(i,j) in ARCS: i = k} is a slice, not a pass over all arcs.
func (t *Translator) equated(name string, condition syntax.Expr) syntax.Expr {
	for range syntax.MaxNesting {
		b, ok := condition.(*syntax.Binary)
		switch {
		case !ok:
			return nil
		case b.Operator == "=" && bareName(b.Left) == name && t.scope[bareName(b.Right)] != nil:
			return b.Right
		case b.Operator == "=" && bareName(b.Right) == name && t.scope[bareName(b.Left)] != nil:
			return b.Left
		case b.Operator != "and":
			return nil
		}
		if value := t.equated(name, b.Right); value != nil {
			return value
		}
		condition = b.Left
	}
	return nil
}

func (t *Translator) introduce(at syntax.Position, d *dummy) {
	d.serial, t.dummies = len(t.dummies), append(t.dummies, d)
	if t.scope[d.name] != nil {
		at.Fail("the dummy index %s appears twice", input.Quote(d.name))
	}
	if d.name != "" {
		t.scope[d.name] = d
	}
}

// each calls visit with the dummies set to each member in turn.
func (x *indexing) each(visit func()) {
	x.loop(x.entries, true, func() bool {
		visit()
		return true
	})
}

// loop is like each, but stops if visit returns false, and reports whether it got to the end.
// It pays in advance if it is to run to its end, so that an absurd one fails at once.
func (x *indexing) loop(entries []entry, exhaustive bool, visit func() bool) bool {
	if len(entries) == 0 {
		return x.condition != nil && !x.condition() || visit()
	}
	e := &entries[0]
	set := e.set.members()
	count, slice := set.Len(), []int32(nil)
	if e.sliced != 0 {
		slice = x.slice(e, set)
		count = len(slice)
	}
	if exhaustive {
		x.t.spend(x.at, int(min(float64(count)*float64(e.cost), float64(x.t.budget+1))))
	}
	for i := range count {
		if !exhaustive {
			x.t.spend(x.at, e.cost)
		}
		position := i
		if slice != nil {
			position = int(slice[i])
		}
		for k, d := range e.dummies {
			if d != nil {
				d.value = set.Component(position, k)
			}
		}
		if !x.loop(entries[1:], exhaustive, visit) {
			return false
		}
	}
	return true
}

func (x *indexing) slice(e *entry, set *tuples.Set) []int32 {
	if !set.Sliced(e.sliced) {
		x.t.spend(x.at, 2*storeSteps*set.Len())
	}
	key := x.t.push(e.key)
	defer x.t.pop(key)
	return set.Slice(e.sliced, key)
}

// bind sets the dummies to a member.
func (x *indexing) bind(member []atom) {
	for k, d := range x.dummies {
		d.value = member[k]
	}
}

// contains tests a tuple without listing the members, and leaves the dummies set to it.
func (x *indexing) contains(member []atom) bool {
	t := x.t
	t.spend(x.at, x.testCost)
	x.bind(member)
	for _, e := range x.entries {
		key := t.push(e.key)
		unused, base, found := key, len(t.stack), true
		for k, d := range e.dummies {
			var value atom
			if d != nil {
				value = d.value
			}
			if e.sliced&(1<<k) != 0 {
				found = found && (d == nil || value == unused[0])
				value, unused = unused[0], unused[1:]
			}
			t.stack = append(t.stack, value)
		}
		found = found && e.set.contains(t.stack[base:])
		t.stack = t.stack[:base-len(key)]
		if !found {
			return false
		}
	}
	return x.condition == nil || x.condition()
}

// members lists the members.
func (x *indexing) members() *tuples.Set {
	if len(x.entries) == 1 && x.condition == nil && x.entries[0].sliced == 0 {
		return x.entries[0].set.members()
	}
	set := tuples.NewSet(len(x.dummies))
	member := make([]atom, len(x.dummies))
	x.each(func() {
		for k, d := range x.dummies {
			member[k] = d.value
		}
		x.t.grow(x.at, set.Len(), len(member))
		set.Append(member)
	})
	return set
}
