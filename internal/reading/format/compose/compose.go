package compose

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// Operator builds a node from Arity arguments, or from any number if that is [AnyArity].
type Operator struct {
	Arity int
	Apply func(args ...*expr.Node) *expr.Node
}

// AnyArity is that of an operator such as max.
const AnyArity = 0

// Monadic returns an operator of one argument.
func Monadic(f func(*expr.Node) *expr.Node) Operator {
	return Operator{1, func(args ...*expr.Node) *expr.Node { return f(args[0]) }}
}

// Dyadic returns an operator of two arguments.
func Dyadic(f func(a, b *expr.Node) *expr.Node) Operator {
	return Operator{2, func(args ...*expr.Node) *expr.Node { return f(args[0], args[1]) }}
}

// Sum adds its arguments.
func Sum(args ...*expr.Node) *expr.Node {
	return expr.Sum(0, slices.Repeat([]float64{1}, len(args)), args)
}

// Less returns max(a - b, 0).
func Less(a, b *expr.Node) *expr.Node { return expr.Max(expr.Difference(a, b), expr.Const(0)) }

// Piecewise returns the continuous function with slopes s between breakpoints b that vanishes at z:
//
//	f(x) = s[0] (x - z) + sum over k of (s[k+1] - s[k]) (max(x - b[k], 0) - max(z - b[k], 0)).
//
// Rising slopes give each max a positive factor, so that convexity shows.
func Piecewise(s, b []float64, z float64, x *expr.Node) *expr.Node {
	constant, coefs, args := 0-s[0]*z, []float64{s[0]}, []*expr.Node{x}
	for k, breakpoint := range b {
		bend := s[k+1] - s[k]
		constant -= bend * max(z-breakpoint, 0)
		coefs, args = append(coefs, bend), append(args, Less(x, expr.Const(breakpoint)))
	}
	return expr.Sum(constant, coefs, args)
}

// NumberedSets follows AMPL's convention: variables with the same nonzero number make up a set, of
// type 1 if that is positive and else of type 2. The sets have no names yet, and small numbers come first.
func NumberedSets(variables []*expr.Variable, number func(*expr.Variable) float64) (sets []program.OrderedSet) {
	members := map[float64][]*expr.Variable{}
	for _, v := range variables {
		if n := number(v); n != 0 {
			members[n] = append(members[n], v)
		}
	}
	byMagnitude := func(m, n float64) int { return cmp.Or(cmp.Compare(max(m, -m), max(n, -n)), cmp.Compare(m, n)) }
	for _, n := range slices.SortedFunc(maps.Keys(members), byMagnitude) {
		set := program.OrderedSet{Width: 1, Members: members[n]}
		if n < 0 {
			set.Width = 2
		}
		sets = append(sets, set)
	}
	return sets
}

// Order sorts the members of a set by weight. If a tie leaves the order of a set of type 2 open, it returns the two.
func Order(set program.OrderedSet, weight func(*expr.Variable) float64) (v, w *expr.Variable) {
	slices.SortStableFunc(set.Members, func(v, w *expr.Variable) int { return cmp.Compare(weight(v), weight(w)) })
	for i := 1; set.Width == 2 && i < len(set.Members); i++ {
		if v, w := set.Members[i-1], set.Members[i]; weight(v) == weight(w) {
			return v, w
		}
	}
	return nil, nil
}
