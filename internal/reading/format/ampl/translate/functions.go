package translate

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// numeric is a function of numbers, in its forms for one argument and for two. Either may be nil.
type numeric struct {
	unary  func(float64) float64
	binary func(a, b float64) float64
}

var numerics = map[string]numeric{
	"abs": {unary: math.Abs}, "ceil": {unary: math.Ceil}, "floor": {unary: math.Floor},
	"exp": {unary: math.Exp}, "log": {unary: math.Log}, "log2": {unary: math.Log2}, "log10": {unary: log10},
	"sqrt": {unary: math.Sqrt}, "sin": {unary: math.Sin}, "cos": {unary: math.Cos}, "tan": {unary: math.Tan},
	"sinh": {unary: math.Sinh}, "cosh": {unary: math.Cosh}, "tanh": {unary: math.Tanh},
	"asin": {unary: math.Asin}, "acos": {unary: math.Acos}, "atan": {math.Atan, math.Atan2}, "atan2": {binary: math.Atan2},
	"asinh": {unary: math.Asinh}, "acosh": {unary: math.Acosh}, "atanh": {unary: math.Atanh},
	"round": {roundHalfUp, toDecimals(roundHalfUp)}, "trunc": {math.Trunc, toDecimals(math.Trunc)},
}

// irreproducible are the functions whose values depend on the system that reads the model.
var irreproducible = []string{"Uniform", "Uniform01", "Irand224", "Normal", "Normal01", "Beta", "Cauchy",
	"Exponential", "Gamma", "Poisson", "gmtime", "time", "ctime", "str2time", "time2str"}

// otherFunctions have code of their own.
var otherFunctions = []string{"min", "max", "card", "length", "substr",
	"first", "last", "member", "ord", "ord0", "next", "nextw", "prev", "prevw"}

// log10 is exact at powers of ten, where models take its floor.
func log10(x float64) float64 {
	logarithm := math.Log10(x)
	if whole := math.Round(logarithm); x > 0 && math.Pow10(int(whole)) == x {
		return whole
	}
	return logarithm
}

func roundHalfUp(x float64) float64 {
	whole := math.Floor(x)
	if x-whole >= 0.5 {
		whole++
	}
	return whole
}

// toDecimals makes a rounding function keep some decimal places.
func toDecimals(round func(float64) float64) func(x, places float64) float64 {
	return func(x, places float64) float64 {
		scale := math.Pow(10, places)
		switch {
		case places != math.Trunc(places):
			return math.NaN()
		case math.IsInf(x*scale, 0) || math.IsInf(scale, 0):
			return x
		case scale == 0:
			return 0
		}
		return round(x*scale) / scale
	}
}

// Function reports whether word names a built-in function.
func Function(word string) bool {
	_, known := numerics[word]
	return known || slices.Contains(otherFunctions, word) || slices.Contains(irreproducible, word)
}

func (t *Translator) call(c *syntax.Call) term {
	t.cost += searchSteps
	if function, known := numerics[c.Function]; known {
		return t.numericCall(c, function)
	}
	switch c.Function {
	case "min", "max":
		arguments(c, 1, math.MaxInt)
		return t.reduce(c.Position, c.Function, mapped(c.Arguments, t.compile), func(visit func(int)) {
			for i := range c.Arguments {
				visit(i)
			}
		})
	case "card":
		set := t.set(arguments(c, 1, 1)[0])
		return term{value: func() atom { return tuples.Number(float64(set.members().Len())) }}
	case "length":
		text := t.text(arguments(c, 1, 1)[0])
		return term{value: func() atom { return tuples.Number(float64(len(text()))) }}
	case "substr":
		return t.substring(c)
	case "first", "last", "member":
		return term{value: t.selection(c)}
	case "ord", "ord0":
		arguments(c, 1, 2)
		_, locate := t.locator(c)
		return term{value: func() atom {
			_, place := locate()
			return tuples.Number(place)
		}}
	case "next", "nextw", "prev", "prevw":
		return term{value: t.neighbour(c)}
	}
	if slices.Contains(irreproducible, c.Function) {
		// Data often replaces the default that calls it, so only an evaluation is refused.
		mapped(c.Arguments, t.scalar)
		return term{value: func() atom {
			c.Fail("the function %s is not supported, as random numbers and times differ between systems; give the values as data", c.Function)
			return 0
		}}
	}
	if t.entities[c.Function] != nil || t.scope[c.Function] != nil {
		c.Fail("%s is not a function; subscripts go in [ ], and a product needs a *", input.Quote(c.Function))
	}
	if nearest := input.Nearest(c.Function, append(slices.Sorted(maps.Keys(numerics)), otherFunctions...)); nearest != "" {
		c.Fail("the function %s is not supported; did you mean %s?", input.Quote(c.Function), input.Quote(nearest))
	}
	c.Fail("the function %s is not supported", input.Quote(c.Function))
	return term{}
}

// arguments returns those of a call, after checking their number.
func arguments(c *syntax.Call, least, most int) []syntax.Expr {
	switch count := len(c.Arguments); {
	case count < least:
		c.Fail("%s takes at least %s, not %d", c.Function, input.Counted(least, "argument"), count)
	case count > most:
		c.Fail("%s takes at most %s, not %d", c.Function, input.Counted(most, "argument"), count)
	}
	return c.Arguments
}

func (t *Translator) numericCall(c *syntax.Call, function numeric) term {
	least, most := 1, 2
	if function.unary == nil {
		least = 2
	} else if function.binary == nil {
		most = 1
	}
	operands := mapped(arguments(c, least, most), t.compile)
	if slices.ContainsFunc(operands, inVariables) {
		apply := expr.Function(c.Function)
		if c.Function == "round" { // halves go up, as for numbers
			apply = func(a *expr.Node) *expr.Node { return expr.Floor(expr.Difference(a, expr.Const(-0.5))) }
		}
		if strings.HasPrefix(c.Function, "atan") && len(operands) == 2 {
			c.Fail("%s of two arguments with variables is not supported; write atan(y/x) where x is positive", c.Function)
		}
		operand := t.asNode(operands[0])
		if len(operands) == 2 {
			places := t.asNumber(operands[1])
			return t.nonlinear(func() *expr.Node { return compose.ToDecimals(apply)(operand(), expr.Const(places())) })
		}
		t.cost += nodeSteps * (apply(expr.Var(expr.Argument)).Size() - 2) // Some functions take several nodes.
		return t.nonlinear(func() *expr.Node { return apply(operand()) })
	}
	numbers := mapped(operands, t.asNumber)
	if len(numbers) == 1 {
		return term{value: func() atom {
			a := numbers[0]()
			outcome := function.unary(a)
			if undefined(outcome, a, a) {
				c.Fail("%s(%s) is not a finite number", c.Function, input.FormatNumber(a))
			}
			return tuples.Number(outcome)
		}}
	}
	return term{value: func() atom {
		a, b := numbers[0](), numbers[1]()
		outcome := function.binary(a, b)
		if undefined(outcome, a, b) {
			c.Fail("%s(%s, %s) is not a finite number", c.Function, input.FormatNumber(a), input.FormatNumber(b))
		}
		return tuples.Number(outcome)
	}}
}

func (t *Translator) text(e syntax.Expr) func() string {
	value := t.scalar(e)
	t.cost += memberSteps
	return func() string { return t.strings.Text(value()) }
}

func (t *Translator) newString(at syntax.Position, text string) atom {
	t.spend(at, nodeSteps+len(text))
	return t.stringAtom(at, text)
}

func (t *Translator) join(e *syntax.Binary) term {
	left, right := t.text(e.Left), t.text(e.Right)
	return term{value: func() atom { return t.newString(e.Position, left()+right()) }}
}

// substring compiles substr(s, first) and substr(s, first, length), which count bytes from 1.
func (t *Translator) substring(c *syntax.Call) term {
	text, numbers := t.text(arguments(c, 2, 3)[0]), mapped(c.Arguments[1:], t.number)
	return term{value: func() atom {
		whole := text()
		start, end := numbers[0]()-1, float64(len(whole))
		if len(numbers) == 2 {
			end = start + numbers[1]()
		}
		if start < 0 || end < start || end > float64(len(whole)) || start != math.Trunc(start) || end != math.Trunc(end) {
			c.Fail("substr asks for characters %g to %g of %s", start+1, end, input.Quote(whole))
		}
		return t.newString(c.Position, whole[int(start):int(end)])
	}}
}

// selection compiles first, last and member. Every set keeps the order in which
// its members arose, so none needs to be declared ordered.
func (t *Translator) selection(c *syntax.Call) func() atom {
	if c.Function == "member" {
		place, set := t.number(arguments(c, 2, 2)[0]), t.sequence(c.Arguments[1])
		return func() atom { return memberAt(c, set.members(), place()) }
	}
	set := t.sequence(arguments(c, 1, 1)[0])
	return func() atom {
		members := set.members()
		if c.Function == "first" {
			return memberAt(c, members, 1)
		}
		return memberAt(c, members, float64(members.Len()))
	}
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
