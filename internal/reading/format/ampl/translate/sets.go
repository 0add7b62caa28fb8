package translate

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// setTerm is a compiled set expression.
type setTerm struct {
	// dimension is 0 for {}, which goes with any.
	dimension int
	circular  bool
	members   func() *tuples.Set
	// test, if not nil, decides membership without listing the members.
	test func(member []atom) bool
	// spans, if not nil, describes the set as the values that a variable may take.
	spans func() []span
}

func enumerated(dimension int, members func() *tuples.Set) *setTerm {
	return &setTerm{dimension: dimension, members: members}
}

func (s *setTerm) contains(member []atom) bool {
	if s.test != nil {
		return s.test(member)
	}
	return s.members().Has(member)
}

func (t *Translator) set(e syntax.Expr) *setTerm { return t.compile(e).asSet() }

func (x term) asSet() *setTerm {
	if x.set == nil {
		x.at.Fail("expected a set but found %s", x.describe())
	}
	return x.set
}

func commonDimension(at syntax.Position, a, b int) int {
	if a != b && a != 0 && b != 0 {
		at.Fail("the dimensions %d and %d do not match", a, b)
	}
	return max(a, b)
}

func everything([]atom) bool { return true }

func (t *Translator) insert(at syntax.Position, set *tuples.Set, member []atom) (added bool) {
	t.grow(at, set.Len(), len(member))
	_, added = set.Add(member)
	return added
}

// insertAll adds to set the members of source that pass a test, and returns set.
func (t *Translator) insertAll(at syntax.Position, set, source *tuples.Set, passes func([]atom) bool) *tuples.Set {
	for position := range source.Len() {
		t.spend(at, storeSteps)
		if member := source.Member(position); passes(member) {
			t.insert(at, set, member)
		}
	}
	return set
}

// tester returns the membership test of the set that e compiles to, which pays for itself.
func (t *Translator) tester(e syntax.Expr) (*setTerm, func([]atom) bool) {
	before := t.cost
	set := t.set(e)
	at, cost := e.At(), t.cost-before
	return set, func(member []atom) bool {
		t.spend(at, cost)
		return set.contains(member)
	}
}

func (t *Translator) setOperation(e *syntax.Binary) *setTerm {
	left, inLeft := t.tester(e.Left)
	right, inRight := t.tester(e.Right)
	s := &setTerm{dimension: commonDimension(e.Position, left.dimension, right.dimension)}
	notInLeft := func(member []atom) bool { return !inLeft(member) }
	notInRight := func(member []atom) bool { return !inRight(member) }
	// The result has the members of left that pass keepLeft, then those of right that pass keepRight.
	var keepLeft, keepRight func([]atom) bool
	switch e.Operator {
	case "union":
		keepLeft, keepRight = everything, everything
		s.test = func(member []atom) bool { return inLeft(member) || inRight(member) }
		s.spans = func() []span { return slices.Concat(t.spans(e.Position, left), t.spans(e.Position, right)) }
	case "inter":
		keepLeft = inRight
		s.test = func(member []atom) bool { return inLeft(member) && inRight(member) }
	case "diff":
		keepLeft = notInRight
		s.test = func(member []atom) bool { return inLeft(member) && !inRight(member) }
	default:
		keepLeft, keepRight = notInRight, notInLeft
		s.test = func(member []atom) bool { return inLeft(member) != inRight(member) }
	}
	s.members = func() *tuples.Set {
		set := t.insertAll(e.Position, tuples.NewSet(s.dimension), left.members(), keepLeft)
		if keepRight != nil {
			t.insertAll(e.Position, set, right.members(), keepRight)
		}
		return set
	}
	return s
}

func (t *Translator) cross(e *syntax.Binary) *setTerm {
	left, right := t.set(e.Left), t.set(e.Right)
	split := max(left.dimension, 1)
	s := &setTerm{dimension: split + max(right.dimension, 1)}
	checkDimension(e.Position, s.dimension)
	s.test = func(member []atom) bool { return left.contains(member[:split]) && right.contains(member[split:]) }
	s.members = func() *tuples.Set {
		a, b, set := left.members(), right.members(), tuples.NewSet(s.dimension)
		var member []atom
		for i := 0; i < a.Len() && b.Len() > 0; i++ {
			for j := range b.Len() {
				t.grow(e.Position, set.Len(), s.dimension)
				member = append(append(member[:0], a.Member(i)...), b.Member(j)...)
				set.Append(member)
			}
		}
		return set
	}
	return s
}

func (t *Translator) progression(e *syntax.Range) *setTerm {
	from, to, by := t.number(e.From), t.number(e.To), func() float64 { return 1 }
	if e.Step != nil {
		by = t.number(e.Step)
	}
	t.cost += storeSteps
	return enumerated(1, func() *tuples.Set {
		first, last, step := from(), to(), by()
		if step == 0 || math.IsInf(step, 0) {
			e.Fail("the step of this range is %s", input.FormatNumber(step))
		}
		size := max(math.Floor((last-first)/step)+1, 0)
		if math.IsNaN(size) || size > maxRange {
			e.Fail("this range has more than the limit of %g members", maxRange)
		}
		if size > 1 && (first+step == first || last-step == last) {
			e.Fail("the step of this range is too small to tell its members apart")
		}
		return tuples.NewRange(first, step, int(size))
	})
}

func (t *Translator) braces(e *syntax.Braces) *setTerm {
	if len(e.Entries) == 0 {
		return enumerated(0, func() *tuples.Set { return tuples.NewSet(0) })
	}
	var firstSet *setTerm
	if first := e.Entries[0]; first.Pattern == nil {
		if _, ok := first.Value.(*syntax.Tuple); ok {
			return t.listed(e, t.tuple(first.Value))
		}
		x := t.compile(first.Value)
		if x.set == nil {
			return t.listed(e, []func() atom{x.asScalar()})
		}
		firstSet = x.set
	}
	over := t.openIndexingFrom(e, firstSet)
	t.closeIndexing(over)
	return &setTerm{dimension: len(over.dummies), members: over.members, test: over.contains}
}

// listed compiles a list of members, given the first.
func (t *Translator) listed(e *syntax.Braces, first []func() atom) *setTerm {
	list := [][]func() atom{first}
	for _, item := range e.Entries[1:] {
		if item.Pattern != nil {
			item.Value.At().Fail("these braces mix members with dummy indices")
		}
		components := t.tuple(item.Value)
		commonDimension(item.Value.At(), len(first), len(components))
		list = append(list, components)
	}
	if e.Condition != nil {
		e.Condition.At().Fail("a list of members takes no condition; write {i in {...}: condition}")
	}
	t.cost += memberSteps
	return t.setOf(e.Position, t.openIndexing(nil), list...)
}

func (t *Translator) membership(e *syntax.Binary) term {
	components, set := t.tuple(e.Left), t.set(e.Right)
	commonDimension(e.Position, len(components), set.dimension)
	t.cost += searchSteps
	return term{holds: func() bool {
		member := t.push(components)
		defer t.pop(member)
		return set.contains(member)
	}}
}

func (t *Translator) inclusion(e *syntax.Binary) term {
	left := t.set(e.Left)
	right, inRight := t.tester(e.Right)
	commonDimension(e.Position, left.dimension, right.dimension)
	return term{holds: func() bool { return t.stray(e.Position, left.members(), inRight) == nil }}
}

// stray returns the first member of set that fails a test, or nil.
func (t *Translator) stray(at syntax.Position, set *tuples.Set, passes func([]atom) bool) []atom {
	for position := range set.Len() {
		t.spend(at, storeSteps)
		if member := set.Member(position); !passes(member) {
			return member
		}
	}
	return nil
}
