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
)

// Paths looks for cuts from each of the first rows that is tight and near a fraction. Step
// by step it adds a tight row that eliminates the continuous variable which is
// farthest from its bounds, since that one weakens the rounding most.
func (s *Separator) Paths(first int) (found bool) {
	columns, before := sparse.Columns(s.Rows, len(s.X)), len(s.found)
	usable := make([]bool, len(s.Rows))
	for i, row := range s.Rows {
		size := 0.0
		for _, e := range row.Entries {
			size += math.Abs(e.Value * s.X[e.Index])
		}
		usable[i] = s.nearest(len(s.X)+i, 1).value <= tolerance.TightRow*size && !s.isLink(row)
	}
	for i := range first {
		path := sparse.Vector{{Index: i, Value: 1}}
		for extended := usable[i] && slices.ContainsFunc(s.Rows[i].Entries, s.nearFraction); extended; {
			if s.Combine(path); len(path) == longestPath {
				break
			}
			path, extended = s.extend(path, columns, usable)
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

func (s *Separator) extend(path sparse.Vector, columns []sparse.Vector, usable []bool) (longer sparse.Vector, extended bool) {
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
		shortest := math.MaxInt
		for _, in := range columns[e.Index] {
			multiplier, length := -e.Value/in.Value, len(s.Rows[in.Index].Entries)
			used := slices.ContainsFunc(path, func(m sparse.Entry) bool { return m.Index == in.Index })
			if size := math.Abs(multiplier); usable[in.Index] && !used && length < shortest && max(size, 1/size) < widestMultiplier {
				next, farthest, shortest = sparse.Entry{Index: in.Index, Value: multiplier}, distance, length
			}
		}
	}
	return append(path, next), next.Value != 0
}
