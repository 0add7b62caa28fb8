package translate

import (
	"math"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// orderedCall compiles AMPL's functions of ordered sets. Every set keeps the
// order in which its members arose, so none needs to be declared ordered.
func (t *Translator) orderedCall(c *syntax.Call) func() atom {
	switch c.Function {
	case "first":
		set := t.sequence(arguments(c, 1, 1)[0])
		return func() atom { return memberAt(c, set.members(), 1) }
	case "last":
		set := t.sequence(arguments(c, 1, 1)[0])
		return func() atom {
			members := set.members()
			return memberAt(c, members, float64(members.Len()))
		}
	case "member":
		place, set := t.number(arguments(c, 2, 2)[0]), t.sequence(c.Arguments[1])
		return func() atom { return memberAt(c, set.members(), place()) }
	case "ord", "ord0":
		arguments(c, 1, 2)
		_, locate := t.locator(c)
		return func() atom {
			_, place := locate()
			return tuples.Number(place)
		}
	}
	return t.neighbour(c)
}

func (t *Translator) sequence(e syntax.Expr) *setTerm {
	set := t.set(e)
	commonDimension(e.At(), 1, set.dimension)
	return set
}

// memberAt returns the member at a place that counts from 1.
func memberAt(c *syntax.Call, set *tuples.Set, place float64) atom {
	if place < 1 || place > float64(set.Len()) || place != math.Trunc(place) {
		c.Fail("%s asks for member %s of a set that has %d", c.Function, input.FormatNumber(place), set.Len())
	}
	return set.Component(int(place)-1, 0)
}

// locator compiles the search for a call's first argument in its second. A
// dummy index alone is looked for in the set that it runs over.
func (t *Translator) locator(c *syntax.Call) (*setTerm, func() (members *tuples.Set, place float64)) {
	value := t.scalar(c.Arguments[0])
	var set *setTerm
	if len(c.Arguments) > 1 {
		set = t.sequence(c.Arguments[1])
	} else if d := t.scope[bareName(c.Arguments[0])]; d != nil && d.over != nil {
		set = d.over
	} else {
		c.Fail("%s needs the set as its second argument here", c.Function)
	}
	return set, func() (*tuples.Set, float64) {
		member, members := value(), set.members()
		position := members.Find([]atom{member})
		if position < 0 && c.Function != "ord0" {
			c.Fail("%s is given %s, which is not in its set", c.Function, t.showTuple(member))
		}
		return members, float64(position + 1)
	}
}

// neighbour compiles next, prev, nextw and prevw. The last two wrap around, as all do in a circular set.
func (t *Translator) neighbour(c *syntax.Call) func() atom {
	arguments(c, 1, 3)
	set, locate := t.locator(c)
	distance, direction := func() float64 { return 1 }, 1.0
	if len(c.Arguments) == 3 {
		distance = t.number(c.Arguments[2])
	}
	if strings.HasPrefix(c.Function, "prev") {
		direction = -1
	}
	wraps := set.circular || strings.HasSuffix(c.Function, "w")
	return func() atom {
		members, place := locate()
		if place += direction * distance(); wraps {
			place = 1 + modulo(place-1, float64(members.Len()))
		}
		return memberAt(c, members, place)
	}
}
