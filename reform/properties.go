package reform

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

func (b *builder) mostlyChoices() bool {
	choices := 0
	for _, row := range b.Rows {
		if b.Chooses(row) {
			choices++
		}
	}
	return 2*choices > len(b.Rows)
}

// takeCensus counts the terms, before small integers lose theirs.
func (b *builder) takeCensus() {
	c, indicators := &b.Census, map[int]bool{}
	count := func(counter *int, holds bool) {
		if holds {
			*counter++
		}
	}
	for _, constraint := range b.Source.Constraints() {
		count(&c.NonlinearConstraints, !constraint.Body.IsAffine())
	}
	for _, term := range b.Terms {
		if s := term.Switch; s != nil {
			indicators[s.Indicator] = true
			c.SwitchedTerms++
			count(&c.Inverted, s.Inverted)
			count(&c.Shifted, s.Off != 0)
			count(&c.Probed, s.Probed)
		}
	}
	for _, part := range b.Parts {
		count(&c.Products, part.Shape == nil)
		count(&c.Shapes, part.Shape != nil)
		if len(part.States) == 2 && part.States[0].Factor == part.States[1].Factor {
			indicators[part.States[0].Indicator] = true
			c.SwitchedTerms++
		}
	}
	c.Terms, c.Indicators = len(b.Terms)+len(b.Quadratics)+len(b.Parts), len(indicators)
}

// findVariableRoles lists the variables of the objectives, and sees which kinds are left after substitution.
func (b *builder) findVariableRoles(objectives []program.Objective) {
	for _, o := range objectives {
		b.asStated(o.Body).EachVariable(func(j int) { b.Decisive = append(b.Decisive, j) })
	}
	slices.Sort(b.Decisive)
	b.Decisive = slices.Compact(b.Decisive)
	b.Discrete = !slices.ContainsFunc(b.Decisive, func(j int) bool { return !b.Integer[j] })
	continuous := slices.DeleteFunc(slices.Clone(b.Integer), func(integer bool) bool { return integer })
	b.Mixed = len(continuous) > len(b.Definitions)
}

// findUnits sets the Unit of each objective. It must come before the expansion
// of integers, whose coefficients are the rises of terms and can be huge.
func (b *builder) findUnits() {
	const widestUnit = 1e4 // times the smallest coefficient, whose effect must not pass for noise
	for k := range b.Objectives {
		smallest, largest := math.Inf(1), 0.0
		for _, e := range b.Objectives[k].Entries {
			reach := b.Implied[e.Index]
			if size := math.Abs(e.Value) * min(1, max(-reach.Lower, reach.Upper)); size > 0 {
				smallest, largest = min(smallest, size), max(largest, size)
			}
		}
		b.Objectives[k].Unit = min(largest, widestUnit*smallest)
	}
}

// offsetOf splits the values of a variable into a constant part and about the width of the rest.
// The distance from zero is constant if it dwarfs the range, or if the range has no other end.
func (b *builder) offsetOf(j int) (offset, width float64) {
	const dwarfs = 100
	on := b.Implied[j]
	if width = on.Width(); extended.Wide(on) {
		width = 1
	}
	if math.Abs(on.Clamp(0)) > dwarfs*width {
		return on.Clamp(0), width
	}
	return 0, width
}

// findOffsets finds the constant parts of the objectives, and of the variables whose bounds do not show theirs.
func (b *builder) findOffsets() {
	for k := range b.Objectives {
		o := &b.Objectives[k]
		o.Offset = o.Constant
		for _, e := range o.Entries {
			offset, width := b.offsetOf(e.Index)
			o.Offset, o.Variation = o.Offset+e.Value*offset, o.Variation+math.Abs(e.Value)*width
		}
	}
	hidden := map[int]float64{}
	for j, v := range b.Source.Variables() {
		if offset, width := b.offsetOf(j); offset != 0 && width > 0 && !v.Integer && v.Lower <= 0 && v.Upper >= 0 {
			hidden[j] = offset
		}
	}
	if len(hidden) > 0 {
		b.Source = b.Source.WithOffsets(hidden)
	}
}

// findRootArguments lists the arguments of roots that are more than a variable, whose bound would keep it within the domain.
func (b *builder) findRootArguments(bodies []*expr.Node) {
	for _, body := range bodies {
		body.Walk(func(n *expr.Node) {
			if n.Op == expr.OpPow && n.Value > 0 && n.Domain() != expr.Everything() && n.Args[0].Op != expr.OpVar && b.Range(n.Args[0]).Lower < 0 {
				b.RootArguments = append(b.RootArguments, n.Args[0])
			}
			if f := n.Op.Inverse(); f != nil && n.Args[0].Op != expr.OpVar {
				for _, sign := range []float64{1, -1} {
					if edge := f.Domain.Times(sign).Lower; b.Range(n.Args[0]).Times(sign).Lower < edge {
						b.RootArguments = append(b.RootArguments, expr.Sum(-edge, []float64{sign}, n.Args))
					}
				}
			}
		})
	}
}
