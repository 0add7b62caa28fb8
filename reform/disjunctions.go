package reform

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// addSemicontinuous gives each semi-continuous variable a binary that switches
// it. Without a finite bound for a row, an ordered set does the switching off.
func (b *builder) addSemicontinuous() {
	for _, semi := range b.Source.Semicontinuous() {
		x := semi.Variable.Index
		on := b.AddVariable(expr.Interval{Lower: 0, Upper: 1}, true, func(at []float64) float64 { return oneIf(at[x] != 0) })
		b.Switches[x] = &extended.Switch{Indicator: on, On: semi.On}
		reach := semi.On.Intersect(b.Implied[x])
		if reach.Lower > reach.Upper {
			reach = expr.Point(semi.On.Clamp(0))
		}
		for _, sign := range []float64{1, -1} {
			if limit := reach.Times(sign).Upper; expr.Finite(limit) {
				b.AddRow(expr.Multiple(sign, x).Plus(-limit, on), math.Inf(-1), 0)
				continue
			}
			off := expr.Flat{Constant: 1}.Plus(-1, on)
			b.addSet([]int{x, b.Define(off, 0, expr.Interval{Lower: 0, Upper: 1})}, 1)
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
			if reach := b.Implied[v.Index]; reach.Lower >= 0 && reach.Upper > 0 && expr.Finite(reach.Upper) {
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
		set, places := extended.OrderedSet{Members: members, Width: width}, expr.Interval{Lower: 0, Upper: float64(len(members) - width)}
		set.Selector = b.AddVariable(places, true, func(x []float64) float64 { return places.Clamp(set.First(x)) })
		b.Sets = append(b.Sets, set)
	}
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
