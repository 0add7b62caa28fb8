package compact

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// inverseRow sets byRow to the rates at which a basic variable moves with the tight rows.
func (s *node) inverseRow(v int) {
	rates := resized(s.byRow, len(s.inverse))
	s.byRow, s.work = rates, s.work+len(rates)
	if v < s.n {
		b := s.place[v]
		for w, line := range s.inverse {
			rates[w] = line[b]
		}
		return
	}
	s.entries = s.entries[:0]
	for _, e := range s.rows[v-s.n] {
		if b := s.place[e.Index]; b != outside {
			s.entries = append(s.entries, sparse.Entry{Index: int(b), Value: e.Value})
		}
	}
	for w, line := range s.inverse {
		rates[w] = s.entries.Dot(line)
	}
	s.work += len(s.rows[v-s.n]) + len(rates)*len(s.entries)
}

// computePivotRow also sets byColumn to the rates at which v moves with the nonbasic columns.
func (s *node) computePivotRow(v int) {
	s.inverseRow(v)
	s.byColumn = resized(s.byColumn, s.n)
	if clear(s.byColumn); v >= s.n {
		s.rows[v-s.n].AddTo(s.byColumn, 1)
	}
	for w, rate := range s.byRow {
		if math.Abs(rate) > tolerance.DenseDrop {
			row := s.rows[s.tight[w]]
			row.AddTo(s.byColumn, -rate)
			s.work += len(row)
		} else {
			s.byRow[w] = 0
		}
	}
}

// exchange swaps a basic variable, whose pivot row is at hand, with a nonbasic one. The former can then move towards side.
func (s *node) exchange(leaving, entering int, side float64) {
	pivot := s.computePivotColumn(entering)
	s.updateWeights(leaving, entering, pivot)
	step := s.reducedCost[entering] / pivot
	if s.move[entering]*s.reducedCost[entering] < 0 { // a step backwards would spoil other reduced costs
		step = 0
	}
	floats.AddScaled(s.reducedCost[:s.n], -step, s.byColumn)
	for w, rate := range s.byRow {
		if rate != 0 {
			s.reducedCost[s.n+s.tight[w]] -= step * rate
			floats.AddScaled(s.inverse[w], -rate/pivot, s.change)
			s.work += len(s.change) / denseSpeed
		}
	}
	s.move[entering], s.move[leaving], s.reducedCost[leaving] = 0, side, step
	if s.fixed(leaving) {
		s.move[leaving] = 0
	}
	if leaving >= s.n {
		s.addTight(leaving-s.n, 1/pivot)
	} else {
		s.dropBasic(leaving)
		s.shift(leaving, s.bound(leaving)-s.value[leaving])
	}
	if entering >= s.n {
		s.dropTight(entering - s.n)
	}
}

// computePivotColumn sets change to the rates at which the basic columns move with the entering variable, and returns that of the leaving one.
// An entering column joins them.
func (s *node) computePivotColumn(entering int) (pivot float64) {
	if entering >= s.n {
		s.change = append(s.change[:0], s.inverse[s.place[entering]]...)
		return s.byRow[s.place[entering]]
	}
	change := s.clearChange()
	for _, e := range s.columns[entering] {
		if w := s.place[s.n+e.Index]; w != outside {
			floats.AddScaled(change, -e.Value, s.inverse[w])
			s.work += len(change) / denseSpeed
		}
	}
	s.place[entering], s.basic, s.change = int32(len(s.basic)), append(s.basic, entering), append(change, 1)
	for w, line := range s.inverse {
		s.inverse[w] = append(line, 0)
	}
	return s.byColumn[entering]
}

func (s *node) addTight(i int, factor float64) {
	w := len(s.tight)
	s.place[s.n+i], s.tight, s.inverse = int32(w), append(s.tight, i), resized(s.inverse, w+1)
	s.inverse[w] = floats.ScaleTo(resized(s.inverse[w], len(s.change)), factor, s.change)
}

func (s *node) dropTight(i int) {
	w, last := s.place[s.n+i], len(s.tight)-1
	s.tight[w], s.inverse[w], s.inverse[last] = s.tight[last], s.inverse[last], s.inverse[w]
	s.place[s.n+s.tight[w]], s.place[s.n+i] = w, outside
	s.tight, s.inverse = s.tight[:last], s.inverse[:last]
}

func (s *node) dropBasic(j int) {
	b, last := s.place[j], len(s.basic)-1
	for w, line := range s.inverse {
		line[b], s.inverse[w] = line[last], line[:last]
	}
	s.basic[b] = s.basic[last]
	s.place[s.basic[b]], s.place[j], s.basic = b, outside, s.basic[:last]
}
