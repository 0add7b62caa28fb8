package cutting

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// longestPath is the number of rows that are added up for one cut.
	longestPath = 6
	// widestMultiplier limits the factor of a row on a path, and its inverse.
	widestMultiplier = 1e4
	// mostSlack is the share of a variable's distance from its bounds that the slack of a row may put in its place.
	mostSlack = 0.5
)

// Paths looks for cuts from each of the first rows that is near a fraction. Step by step it adds a row that eliminates
// the continuous variable which is farthest from its bounds, since that one weakens the rounding most.
func (s *Separator) Paths(first int) (found bool) {
	columns, before := sparse.Columns(s.Rows, len(s.X)), len(s.found)
	slacks := make([]float64, len(s.Rows)) // infinite for a row that is of no use
	for i, row := range s.Rows {
		if slacks[i] = s.nearest(len(s.X)+i, 1).value; s.isLink(row) {
			slacks[i] = math.Inf(1)
		}
	}
	for i := range first {
		path := sparse.Vector{{Index: i, Value: 1}}
		for extended := slacks[i] < math.MaxFloat64 && slices.ContainsFunc(s.Rows[i].Entries, s.nearFraction); extended; {
			if s.Combine(path); len(path) == longestPath {
				break
			}
			path, extended = s.extend(path, columns, slacks)
		}
	}
	return len(s.found) > before
}

// nearFraction reports whether a variable is a fractional integer, or has a bound that depends on one.
func (s *Separator) nearFraction(e sparse.Entry) bool {
	fractional := func(j int) bool { return math.Abs(s.X[j]-math.Round(s.X[j])) > tolerance.Integrality }
	v := &s.variables[e.Index]
	return v.integer && fractional(e.Index) || v.below.slope != 0 && fractional(v.below.binary) || v.above.slope != 0 && fractional(v.above.binary)
}

func (s *Separator) isLink(row sparse.Row) bool {
	return len(row.Entries) == 2 && s.Integer[row.Entries[0].Index] != s.Integer[row.Entries[1].Index]
}

// extend takes the tightest row of the variable to eliminate, and the shortest of those.
func (s *Separator) extend(path sparse.Vector, columns []sparse.Vector, slacks []float64) (longer sparse.Vector, extended bool) {
	for _, m := range path {
		for _, e := range s.Rows[m.Index].Entries {
			if !s.Integer[e.Index] {
				s.sum.add(e.Index, m.Value*e.Value)
			}
		}
	}
	var next sparse.Entry
	farthest := tolerance.Integrality
	for _, e := range s.sum.take() {
		distance := math.Abs(e.Value) * s.nearest(e.Index, 1).value
		if distance <= farthest {
			continue
		}
		shortest, leastSlack, tie := math.MaxInt, min(mostSlack*distance, math.MaxFloat64/2), tolerance.TightRow*min(distance, math.MaxFloat64)
		for _, in := range columns[e.Index] {
			multiplier, length := -e.Value/in.Value, len(s.Rows[in.Index].Entries)
			size := math.Abs(multiplier)
			slack := size * slacks[in.Index]
			better := slack < leastSlack-tie || slack <= leastSlack+tie && length < shortest
			if better && max(size, 1/size) < widestMultiplier && path.At(in.Index) == 0 {
				next, farthest, shortest, leastSlack = sparse.Entry{Index: in.Index, Value: multiplier}, distance, length, slack
			}
		}
	}
	return append(path, next), next.Value != 0
}
