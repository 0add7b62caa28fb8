package cutting

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// mostParallel is the largest cosine between two cuts that are chosen together.
	mostParallel = 0.7
	// A cut may have shortCut entries and densestShare of the variables beyond that.
	shortCut, densestShare = 100, 0.15
)

// Problem is a relaxation with its solution X.
type Problem struct {
	// Lower and Upper hold wherever the cuts are to hold.
	Lower, Upper []float64
	Integer      []bool
	// Scale is the unit of each variable in which distances are measured.
	Scale []float64
	Rows  []sparse.Row
	X     []float64
}

// Separator collects cuts that remove the solution of one Problem.
// Its variables are those of the problem and then the activity of each row.
type Separator struct {
	Problem
	variables []variable
	sum       accumulator
	found     []cut
}

type variable struct {
	lower, upper, value float64
	integer             bool
	// below and above are the nearest bounds that depend on a binary.
	below, above link
}

// link is the bound intercept + slope*x[binary], if slope is not zero.
type link struct {
	binary           int
	intercept, slope float64
}

type cut struct {
	sparse.Row
	efficacy, norm float64
}

// NewSeparator prepares p. The implications only serve as variable bounds.
func NewSeparator(p Problem, implications []sparse.Row) *Separator {
	s := &Separator{Problem: p, sum: newAccumulator(len(p.X) + len(p.Rows))}
	for j, value := range p.X {
		s.variables = append(s.variables, variable{lower: p.Lower[j], upper: p.Upper[j], value: value, integer: p.Integer[j]})
	}
	for _, row := range p.Rows {
		whole := func(v float64) bool { return v == math.Round(v) }
		integer := whole(row.Lower) && whole(row.Upper) &&
			!slices.ContainsFunc(row.Entries, func(e sparse.Entry) bool { return !p.Integer[e.Index] || !whole(e.Value) })
		s.variables = append(s.variables, variable{lower: row.Lower, upper: row.Upper, value: row.Entries.Dot(p.X), integer: integer})
	}
	for _, row := range slices.Concat(p.Rows, implications) {
		s.readLink(row)
	}
	return s
}

// Combine looks for a cut in the sum of the rows with the given multipliers.
func (s *Separator) Combine(multipliers sparse.Vector) (found bool) {
	for _, m := range multipliers {
		s.sum.add(len(s.X)+m.Index, -m.Value)
		for _, e := range s.Rows[m.Index].Entries {
			s.sum.add(e.Index, m.Value*e.Value)
		}
	}
	equation := s.sum.take()
	if float64(len(equation)) > 2*s.longest() {
		return false
	}
	for _, sign := range []float64{1, -1} {
		k, ok := s.knapsack(equation, sign)
		if !ok {
			continue
		}
		if covered, ok := k.cover(); ok {
			found = s.Offer(s.restore(covered)) || found
		}
		if rounded, ok := k.round(); ok {
			found = s.Offer(s.restore(rounded)) || found
		}
	}
	return found
}

// Offer keeps a valid row with an upper limit alone, if it removes the solution and suits an LP.
func (s *Separator) Offer(row sparse.Row) bool {
	if math.IsInf(row.Upper, 1) {
		row = sparse.Row{Entries: row.Entries.Times(-1), Lower: math.Inf(-1), Upper: -row.Lower}
	}
	if !(row.Entries.Dot(s.X) > row.Upper) {
		return false
	}
	largest := 0.0
	for _, e := range row.Entries {
		if s.Lower[e.Index] < s.Upper[e.Index] {
			largest = max(largest, math.Abs(e.Value)*s.Scale[e.Index])
		}
	}
	c := cut{Row: sparse.Row{Lower: math.Inf(-1), Upper: row.Upper}}
	for _, e := range row.Entries {
		j := e.Index
		if size := math.Abs(e.Value) * s.Scale[j]; size*tolerance.Dynamism < largest || s.Lower[j] == s.Upper[j] {
			c.Upper -= min(e.Value*s.Lower[j], e.Value*s.Upper[j])
		} else {
			c.Entries, c.norm = append(c.Entries, e), c.norm+size*size
		}
	}
	c.norm = math.Sqrt(c.norm)
	c.efficacy = (c.Entries.Dot(s.X) - c.Upper) / c.norm
	if len(c.Entries) == 0 || !(c.efficacy > tolerance.Efficacy) || float64(len(c.Entries)) > s.longest() {
		return false
	}
	s.found = append(s.found, c)
	return true
}

func (s *Separator) longest() float64 { return shortCut + densestShare*float64(len(s.X)) }

// Best returns up to most of the cuts: the deepest, without those that are nearly parallel to a deeper one.
func (s *Separator) Best(most int) (rows []sparse.Row) {
	slices.SortStableFunc(s.found, func(a, b cut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	var chosen []cut
	direction := make([]float64, len(s.X))
	for _, c := range s.found {
		if len(chosen) == most {
			break
		}
		for _, e := range c.Entries {
			direction[e.Index] = e.Value * s.Scale[e.Index] * s.Scale[e.Index] / c.norm
		}
		if !slices.ContainsFunc(chosen, func(other cut) bool { return other.Entries.Dot(direction) > mostParallel*other.norm }) {
			chosen, rows = append(chosen, c), append(rows, c.Row)
		}
		for _, e := range c.Entries {
			direction[e.Index] = 0
		}
	}
	return rows
}

// accumulator adds up sparse vectors, and drops what is left of a cancellation.
type accumulator struct {
	value, size []float64
	touched     []int
}

func newAccumulator(n int) accumulator {
	return accumulator{value: make([]float64, n), size: make([]float64, n)}
}

func (a *accumulator) add(j int, value float64) {
	if value == 0 {
		return
	}
	if a.size[j] == 0 {
		a.touched = append(a.touched, j)
	}
	a.value[j] += value
	a.size[j] += math.Abs(value)
}

// take returns the sum and starts a new one.
func (a *accumulator) take() sparse.Vector {
	sum := make(sparse.Vector, 0, len(a.touched))
	for _, j := range a.touched {
		if math.Abs(a.value[j]) > tolerance.CutCancellation*a.size[j] {
			sum = append(sum, sparse.Entry{Index: j, Value: a.value[j]})
		}
		a.value[j], a.size[j] = 0, 0
	}
	a.touched = a.touched[:0]
	return sum
}
