package translate

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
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
	if !slices.ContainsFunc(compiled.dummies, func(d *dummy) bool { return d != nil }) {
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
	switch {
	case d.name == "":
	case t.scope[d.name] != nil:
		at.Fail("the dummy index %s appears twice", input.Quote(d.name))
	case t.scope == nil:
		t.scope = map[string]*dummy{d.name: d}
	default:
		t.scope[d.name] = d
	}
}
