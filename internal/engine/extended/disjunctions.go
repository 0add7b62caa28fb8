package extended

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// OrderedSet lets only Width neighbours among its members differ from zero: those
// from place x[Selector] on. The selector is an integer variable that is in no
// row, so branching on it is the branching of Beale and Tomlin (1970).
type OrderedSet struct {
	Members  []int
	Width    int
	Selector int
}

// Allows reports whether the member at a place may differ from zero while the selector is within its bounds.
func (s *OrderedSet) Allows(place int, lower, upper float64) bool {
	return float64(place) >= lower && float64(place-s.Width) < upper
}

// addSemicontinuous gives each semi-continuous variable a binary that switches
// it. Without a finite bound for a row, an ordered set does the switching off.
func (b *builder) addSemicontinuous() {
	for _, semi := range b.Source.Semicontinuous() {
		x, on := semi.Variable.Index, b.addVariable(expr.Interval{Lower: 0, Upper: 1}, true)
		b.switches[x] = &Switch{Indicator: on, On: semi.On}
		reach := semi.On.Intersect(b.implied[x])
		if reach.Lower > reach.Upper {
			reach = expr.Point(semi.On.Clamp(0))
		}
		for _, sign := range []float64{1, -1} {
			if limit := reach.Times(sign).Upper; expr.Finite(limit) {
				b.addRow(expr.Multiple(sign, x).Plus(-limit, on), math.Inf(-1), 0)
				continue
			}
			off := expr.Flat{Constant: 1}.Plus(-1, on)
			b.addSet([]int{x, b.define(off, 0, expr.Interval{Lower: 0, Upper: 1})}, 1)
		}
	}
}

// addOrderedSets adds the sets of the source. If the members are bounded and not
// negative, their shares of their bounds add up to the width at most.
func (b *builder) addOrderedSets() {
	for _, set := range b.Source.OrderedSets() {
		var members []int
		var shares expr.Flat
		for _, v := range set.Members {
			members = append(members, v.Index)
			if reach := b.implied[v.Index]; reach.Lower >= 0 && reach.Upper > 0 && expr.Finite(reach.Upper) {
				shares.AddVariable(1/reach.Upper, v.Index)
			}
		}
		b.addSet(members, set.Width)
		if len(shares.Linear) > set.Width {
			b.Implications = append(b.Implications, shares.Row(math.Inf(-1), float64(set.Width)))
		}
	}
}

func (b *builder) addSet(members []int, width int) {
	if len(members) > width {
		selector := b.addVariable(expr.Interval{Lower: 0, Upper: float64(len(members) - width)}, true)
		b.Sets = append(b.Sets, OrderedSet{Members: members, Width: width, Selector: selector})
	}
}
