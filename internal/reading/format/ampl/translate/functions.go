package translate

import (
	"maps"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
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
	}
	if slices.Contains(otherFunctions, c.Function) {
		return term{value: t.orderedCall(c)}
	}
	if slices.Contains(irreproducible, c.Function) {
		// Data often replaces the default that calls it, so only an evaluation is refused.
		t.scalars(c.Arguments)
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
		if apply == nil {
			c.Fail("%s of variables is not supported", c.Function)
		}
		operand := t.asNode(operands[0])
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
