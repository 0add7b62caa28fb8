package expr

import (
	"maps"
	"math"
	"slices"
)

var functions = map[string]func(*Node) *Node{
	"abs":   func(a *Node) *Node { return Apply(OpAbs, a) },
	"exp":   func(a *Node) *Node { return Apply(OpExp, a) },
	"log":   func(a *Node) *Node { return Apply(OpLog, a) },
	"log2":  func(a *Node) *Node { return logarithm(a, 2, math.Log2) },
	"log10": func(a *Node) *Node { return logarithm(a, 10, math.Log10) },
	"sqrt":  func(a *Node) *Node { return Pow(a, 0.5) },
	"sin":   func(a *Node) *Node { return Apply(OpSin, a) },
	"cos":   func(a *Node) *Node { return Apply(OpCos, a) },
	"tan":   func(a *Node) *Node { return Quotient(Apply(OpSin, a), Apply(OpCos, a)) },
	"asin":  func(a *Node) *Node { return Apply(OpAsin, a) },
	"acos":  func(a *Node) *Node { return Apply(OpAcos, a) },
	"atan":  func(a *Node) *Node { return Apply(OpAtan, a) },
	"asinh": func(a *Node) *Node { return Apply(OpAsinh, a) },
	"acosh": func(a *Node) *Node { return Apply(OpAcosh, a) },
	"atanh": func(a *Node) *Node { return Apply(OpAtanh, a) },
	"floor": Floor,
	"ceil":  Ceil,
	"round": Round,
	"trunc": Trunc,
	"sinh":  func(a *Node) *Node { return hyperbolic(a, -1) },
	"cosh":  func(a *Node) *Node { return hyperbolic(a, 1) },
	"tanh": func(a *Node) *Node {
		return Sum(1, []float64{-2}, []*Node{Pow(Sum(1, []float64{1}, []*Node{Apply(OpExp, Scale(2, a))}), -1)})
	},
}

// Function returns the function of one argument that model files call by this
// name, or nil if expressions cannot hold it.
func Function(name string) func(*Node) *Node { return functions[name] }

// FunctionNames returns the names that Function knows, in order.
func FunctionNames() []string { return slices.Sorted(maps.Keys(functions)) }

func logarithm(a *Node, base float64, exact func(float64) float64) *Node {
	if a.Op == OpConst {
		return Const(exact(a.Value))
	}
	return Scale(1/math.Log(base), Apply(OpLog, a))
}

// hyperbolic returns (exp(a) + sign*exp(-a))/2.
func hyperbolic(a *Node, sign float64) *Node {
	return Sum(0, []float64{0.5, 0.5 * sign}, []*Node{Apply(OpExp, a), Apply(OpExp, Scale(-1, a))})
}
