package expr

import (
	"cmp"
	"slices"
)

// tailRange encloses a sum of powers of one variable on a range without zero, by taking out the highest:
// x^4 - 3x^2 is x^4*(1 - 3/x^2). Far out that stays finite where its summands do not. For another sum it is Everything.
func (n *Node) tailRange(box func(*Variable) Interval) Interval {
	var x *Node
	powers := make([]float64, 0, 8)
	for _, arg := range n.Args {
		power := 1.0
		if arg.Op == OpPow {
			arg, power = arg.Args[0], arg.Value
		}
		if x = cmp.Or(x, arg); arg.Op != OpVar || arg.Var != x.Var {
			return Everything()
		}
		powers = append(powers, power)
	}
	if on := box(x.Var); on.Holds(Point(0)) || len(powers) < 2 {
		return Everything()
	}
	highest, rest := slices.Max(powers), Point(0)
	for i, power := range powers {
		term, _ := Pow(x, power-highest).Range(box)
		rest = rest.Plus(term.Times(n.Coefs[i]))
	}
	leading, _ := Pow(x, highest).Range(box)
	return leading.Product(rest).Plus(Point(n.Value))
}
