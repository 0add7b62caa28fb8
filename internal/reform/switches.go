package reform

import (
	"maps"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/sparse"
)

// Switch says that a binary variable either holds another variable at one
// value or lets it move within a range.
type Switch struct {
	Indicator int
	// Inverted means that the variable is off when the indicator is 1.
	Inverted bool
	Off      float64
	On       expr.Interval
}

// Share returns how far the switch is on at a value of its indicator.
func (s *Switch) Share(indicator float64) float64 {
	if s.Inverted {
		return 1 - indicator
	}
	return indicator
}

// findSwitches reads the rows that tie one variable to one binary, and records
// a switch where one value of the binary leaves the variable no choice.
func (b *builder) findSwitches() {
	type pair struct{ variable, indicator int }
	ranges := map[pair][2]expr.Interval{} // by the indicator's value
	for _, row := range b.Rows {
		if len(row.Entries) != 2 {
			continue
		}
		for _, link := range [][2]sparse.Entry{{row.Entries[0], row.Entries[1]}, {row.Entries[1], row.Entries[0]}} {
			x, z := link[0], link[1]
			if !b.isBinary(z.Index) || b.isBinary(x.Index) {
				continue
			}
			key := pair{x.Index, z.Index}
			when, seen := ranges[key]
			if !seen {
				when = [2]expr.Interval{b.implied[x.Index], b.implied[x.Index]}
			}
			for value, shift := range [2]float64{0, z.Value} {
				when[value] = when[value].Intersect(solveFor(x.Value, row.Lower-shift, row.Upper-shift))
			}
			ranges[key] = when
		}
	}
	b.switches = map[int]*Switch{}
	for _, key := range slices.SortedFunc(maps.Keys(ranges), func(p, q pair) int { return q.indicator - p.indicator }) {
		when := ranges[key]
		for value, off := range when {
			if on := when[1-value]; off.Lower == off.Upper && on.Lower <= on.Upper && on != off {
				b.switches[key.variable] = &Switch{Indicator: key.indicator, Inverted: value == 1, Off: off.Lower, On: on}
			}
		}
	}
}

func (b *builder) isBinary(j int) bool { return b.Integer[j] && b.Lower[j] == 0 && b.Upper[j] == 1 }
