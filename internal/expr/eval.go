package expr

import "math"

// Eval returns the value of n where each variable v is x[v.Index].
// It is NaN outside the domain of n.
func (n *Node) Eval(x []float64) float64 {
	switch n.Op {
	case OpConst:
		return n.Value
	case OpVar:
		return x[n.Var.Index]
	case OpSum:
		sum := n.Value
		if n.indices != nil {
			for i, j := range n.indices {
				sum += n.Coefs[i] * x[j]
			}
			return sum
		}
		for i, arg := range n.Args {
			if arg.Op == OpVar {
				sum += n.Coefs[i] * x[arg.Var.Index]
			} else {
				sum += n.Coefs[i] * arg.Eval(x)
			}
		}
		return sum
	case OpProduct:
		return n.product(n.Args[0].Eval(x), n.Args[1].Eval(x))
	case OpMax:
		largest := math.Inf(-1)
		for _, arg := range n.Args {
			largest = max(largest, arg.Eval(x))
		}
		return largest
	}
	if n.Op >= OpFloor {
		return n.evalLogic(x)
	}
	return n.apply(n.Args[0].Eval(x))
}

// Magnitude returns the sum of the absolute values of n's summands at x,
// which is what the rounding error of Eval is proportional to.
func (n *Node) Magnitude(x []float64) float64 {
	if n.Op != OpSum {
		return math.Abs(n.Eval(x))
	}
	sum := math.Abs(n.Value)
	for i, arg := range n.Args {
		sum += math.Abs(n.Coefs[i]) * arg.Magnitude(x)
	}
	return sum
}

// apply evaluates the one-argument function at n.
func (n *Node) apply(a float64) float64 {
	switch n.Op {
	case OpPow:
		return power(a, n.Value)
	case OpExp:
		return math.Exp(a)
	case OpLog:
		return math.Log(a)
	case OpAbs:
		return math.Abs(a)
	case OpSin:
		return math.Sin(a)
	case OpCos:
		return math.Cos(a)
	}
	if f := n.Op.Inverse(); f != nil {
		return f.Value(a)
	}
	if n.Op >= OpFloor {
		return n.jump(a, max(math.Abs(a), oneIf(n.Op == OpFloor)))
	}
	if a == 0 {
		return 0
	}
	return math.Copysign(1, a)
}

func power(a, exponent float64) float64 {
	switch exponent {
	case 2:
		return a * a
	case -1:
		return 1 / a
	case 3, 4, 5, 6, 7, 8:
		product := a * a
		for range int(exponent) - 2 {
			product *= a
		}
		return product
	}
	return math.Pow(a, exponent)
}

// Variation returns the value of n at x, and about how far that moves when each variable moves by its unit.
// Unlike a derivative it is not zero where a square is, nor infinite where a root is.
func (n *Node) Variation(x []float64, unit func(*Variable) float64) (value, variation float64) {
	switch n.Op {
	case OpVar:
		return x[n.Var.Index], unit(n.Var)
	case OpConst, OpSum:
		value = n.Value
		for i, arg := range n.Args {
			a, v := arg.Variation(x, unit)
			value, variation = value+n.Coefs[i]*a, variation+math.Abs(n.Coefs[i])*v
		}
		return value, variation
	case OpProduct:
		a, va := n.Args[0].Variation(x, unit)
		b, vb := n.Args[1].Variation(x, unit)
		if value = n.product(a, b); !Finite(a * b) {
			return value, va * vb
		}
		return value, math.Abs(a)*vb + math.Abs(b)*va + va*vb
	}
	if n.Op == OpIf && n.branch(x) != nil {
		return n.branch(x).Variation(x, unit)
	}
	if n.Op >= OpFloor { // it is fixed with the integers
		return n.Eval(x), 0
	}
	if len(n.Args) > 1 {
		for _, arg := range n.Args {
			_, v := arg.Variation(x, unit)
			variation = max(variation, v)
		}
		return n.Eval(x), variation
	}
	a, v := n.Args[0].Variation(x, unit)
	value = n.apply(a)
	for _, moved := range [...]float64{a - v, a - v/2, a + v/2, a + v} {
		if change := math.Abs(n.apply(moved) - value); change > variation {
			variation = change
		}
	}
	if !Finite(value) {
		return value, min(v, 1)
	}
	return value, min(variation, max(1, math.Abs(value)))
}
