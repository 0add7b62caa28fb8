package compact

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// narrow tightens the bounds of column j. propagate should follow.
func (s *node) narrow(j int, lower, upper float64) {
	raised, lowered := lower-s.lower[j], upper-s.upper[j]
	s.lower[j], s.upper[j] = lower, upper
	for _, e := range s.columns[j] {
		i, rise, fall := e.Index, e.Value*raised, e.Value*lowered
		if e.Value < 0 {
			rise, fall = fall, rise
		}
		s.least[i] += rise
		s.most[i] += fall
		if i >= s.objectives() && !s.queued[i] && (rise != 0 && s.upper[s.n+i]-s.least[i] < s.widest[i] || fall != 0 && s.most[i]-s.lower[s.n+i] < s.widest[i]) {
			s.queued[i], s.pending = true, append(s.pending, i)
		}
	}
	s.work += len(s.columns[j])
	if s.place[j] == outside && s.bound(j) != s.value[j] {
		s.shift(j, s.bound(j)-s.value[j])
	}
	if lower == upper {
		s.free, s.move[j] = s.free-1, 0
	}
}

// propagate tightens the bounds until the rows imply nothing new. It returns false if one cannot be satisfied.
func (s *node) propagate() (feasible bool) {
	feasible = true
	for next := 0; next != len(s.pending); next++ { // which grows meanwhile
		i := s.pending[next]
		feasible = feasible && s.propagateSide(i, 1, s.upper[s.n+i]-s.least[i]) && s.propagateSide(i, -1, s.most[i]-s.lower[s.n+i])
		s.queued[i] = false
	}
	s.pending = s.pending[:0]
	return feasible
}

func (s *node) propagateAll() (feasible bool) {
	for i := s.objectives(); i < len(s.least); i++ {
		s.queued[i], s.pending = true, append(s.pending, i)
	}
	return s.propagate()
}

// propagateSide draws the conclusions of sign times row i exceeding its least value by no more than room.
func (s *node) propagateSide(i int, sign, room float64) bool {
	if room += tolerance.Propagation * s.size[i]; room >= s.widest[i] || room < 0 {
		return room >= 0
	}
	s.work += len(s.rows[i])
	for _, e := range s.rows[i] {
		if j := e.Index; math.Abs(e.Value)*(s.upper[j]-s.lower[j]) > room {
			s.confine(j, sign*e.Value, room)
		}
	}
	return true
}

// confine keeps rate times column j within room of its least value.
func (s *node) confine(j int, rate, room float64) {
	if steps := math.Floor(room / math.Abs(rate)); rate > 0 {
		s.narrow(j, s.lower[j], s.lower[j]+steps)
	} else {
		s.narrow(j, s.upper[j]-steps, s.upper[j])
	}
}
