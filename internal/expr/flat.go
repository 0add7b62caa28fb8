package expr

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// MaxProducts limits what multiplying out one quadratic may give.
const MaxProducts = 20_000_000

// One is the index of the constant 1 in a product. It comes after every variable.
const One = math.MaxInt

// Flat is an expression with its sums multiplied out: Constant + Linear.x + the sum of the Summands.
type Flat struct {
	Constant float64
	Linear   []sparse.Entry // not merged
	Summands []Summand      // none is a constant, a variable or a sum
}

// Summand is a multiple of an expression.
type Summand struct {
	Coef float64
	Node *Node
}

// Times returns the summand coef*n.
func Times(coef float64, n *Node) Summand { return Summand{coef, n} }

// SumOf returns the summands as an expression.
func SumOf(summands ...Summand) *Node {
	coefs, nodes := make([]float64, len(summands)), make([]*Node, len(summands))
	for i, s := range summands {
		coefs[i], nodes[i] = s.Coef, s.Node
	}
	return Sum(0, coefs, nodes)
}

// GroupBy puts together the summands that have the same key, unless that is the zero value.
func GroupBy[Key comparable](summands []Summand, keyOf func(*Node) Key) (groups [][]Summand) {
	var none Key
	place := map[Key]int{}
	for _, s := range summands {
		key := keyOf(s.Node)
		if _, seen := place[key]; !seen || key == none {
			place[key], groups = len(groups), append(groups, nil)
		}
		groups[place[key]] = append(groups[place[key]], s)
	}
	return groups
}

// Flatten multiplies out the sums at the top of n.
func Flatten(n *Node) (f Flat) {
	f.Add(1, n)
	return f
}

// Multiple returns coef*x[j].
func Multiple(coef float64, j int) Flat { return Flat{Linear: []sparse.Entry{{Index: j, Value: coef}}} }

// Add adds coef*n.
func (f *Flat) Add(coef float64, n *Node) {
	switch n.Op {
	case OpConst, OpSum:
		f.Constant += coef * n.Value
		for i, arg := range n.Args {
			f.Add(coef*n.Coefs[i], arg)
		}
	case OpVar:
		f.AddVariable(coef, n.Var.Index)
	default:
		f.Summands = append(f.Summands, Summand{coef, n})
	}
}

// AddVariable adds coef*x[j].
func (f *Flat) AddVariable(coef float64, j int) {
	f.Linear = append(f.Linear, sparse.Entry{Index: j, Value: coef})
}

// AddLinear adds coef times a g without summands.
func (f *Flat) AddLinear(coef float64, g Flat) {
	f.Constant += coef * g.Constant
	for _, e := range g.Linear {
		f.AddVariable(coef*e.Value, e.Index)
	}
}

// Times returns coef times an f without summands.
func (f Flat) Times(coef float64) (product Flat) {
	product.AddLinear(coef, f)
	return product
}

// Plus returns f + coef*x[j], and may reuse the memory of f.
func (f Flat) Plus(coef float64, j int) Flat {
	f.AddVariable(coef, j)
	return f
}

// Merged returns f with each variable once, in its own memory.
func (f Flat) Merged() Flat {
	f.Linear = sparse.Merge(slices.Clone(f.Linear))
	return f
}

// Row returns lower <= f <= upper for an f without summands, whose memory it reuses.
func (f Flat) Row(lower, upper float64) sparse.Row {
	return sparse.Row{Entries: sparse.Merge(f.Linear), Lower: lower - f.Constant, Upper: upper - f.Constant}
}

// Affine returns f without its summands, as an expression in the given nodes of the variables.
func (f Flat) Affine(variable func(j int) *Node) *Node {
	coefs, nodes := make([]float64, len(f.Linear)), make([]*Node, len(f.Linear))
	for k, e := range f.Linear {
		coefs[k], nodes[k] = e.Value, variable(e.Index)
	}
	return Sum(f.Constant, coefs, nodes)
}

// Eval returns the value at x of an f without summands.
func (f Flat) Eval(x []float64) float64 { return f.Constant + sparse.Vector(f.Linear).Dot(x) }

// Nonlinear returns the sum of the summands.
func (f Flat) Nonlinear() *Node { return SumOf(f.Summands...) }

// Expand multiplies out a quadratic f, and visits each of its products coef*x[i]*x[j], where an index may be One.
// If a summand has no AffineFactors, or takes f beyond MaxProducts, it visits nothing and returns that summand.
func (f Flat) Expand(visit func(coef float64, i, j int)) (refused *Node) {
	type product struct {
		coef float64
		a, b Flat
	}
	products, size := []product{{1, f, Flat{Constant: 1}}}, 0
	for _, s := range f.Summands {
		a, b, ok := s.Node.AffineFactors()
		if size += len(a.Linear) * len(b.Linear); !ok || size > MaxProducts {
			return s.Node
		}
		products = append(products, product{s.Coef, a, b})
	}
	for _, p := range products {
		right := p.b.withOne()
		for _, a := range p.a.withOne() {
			for _, b := range right {
				visit(p.coef*a.Value*b.Value, a.Index, b.Index)
			}
		}
	}
	return nil
}

// withOne returns the linear entries of f and, at the index One, its constant.
func (f Flat) withOne() []sparse.Entry {
	if f.Constant == 0 {
		return f.Linear
	}
	return append(slices.Clip(f.Linear), sparse.Entry{Index: One, Value: f.Constant})
}

// IsAffine reports whether n is a constant plus multiples of variables.
func (n *Node) IsAffine() bool {
	return n.Op == OpConst || n.Op == OpVar ||
		n.Op == OpSum && !slices.ContainsFunc(n.Args, func(arg *Node) bool { return !arg.IsAffine() })
}

// HasTwoFactors reports whether n is a product or a square. The factors are its first and its last argument.
func (n *Node) HasTwoFactors() bool { return n.Op == OpProduct || n.Op == OpPow && n.Value == 2 }

// AffineFactors returns the two factors of a product or a square, if they are affine.
func (n *Node) AffineFactors() (a, b Flat, ok bool) {
	if !n.HasTwoFactors() || !n.Args[0].IsAffine() || !n.Args[len(n.Args)-1].IsAffine() {
		return a, b, false
	}
	return Flatten(n.Args[0]), Flatten(n.Args[len(n.Args)-1]), true
}
