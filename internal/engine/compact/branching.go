package compact

import "math"

// branch is one side of a split. The zero value is none.
type branch struct {
	column, variable int
	lower, upper     float64
	up               int
	// distance is how far it moves the column, and goal the parent's.
	distance, goal float64
}

// take reports whether anything is left on the side.
func (s *node) take(b branch) bool {
	s.narrow(b.column, b.lower, b.upper)
	return s.propagate()
}

// pseudocosts are the mean gains of the goal per unit of distance, by variable of the form and by side.
type pseudocosts struct {
	byVariable [][2]mean
	overall    [2]mean
}

type mean struct{ value, count float64 }

// memory is about the number of gains that a mean is taken over, since those of another part of the front say less.
const memory = 30

func (m *mean) add(value float64) {
	if m.count < memory {
		m.count++
	}
	m.value += (value - m.value) / m.count
}

func newPseudocosts(variables int) pseudocosts {
	return pseudocosts{byVariable: make([][2]mean, variables), overall: [2]mean{{value: 1}, {value: 1}}}
}

func (p *pseudocosts) record(b branch, goal float64, result outcome) {
	if b.distance == 0 {
		return
	}
	if result == infeasible {
		goal = -b.goal
	}
	rate := max(goal-b.goal, 0) / b.distance
	p.byVariable[b.variable][b.up].add(rate)
	p.overall[b.up].add(rate)
}

func (p *pseudocosts) gain(variable, up int, distance float64) float64 {
	const leastShare = 1e-3
	if known := p.byVariable[variable][up]; known.count > 0 {
		return distance * (known.value + leastShare*p.overall[up].value)
	}
	return distance * p.overall[up].value
}

// split returns the two sides of the fractional column with the best product of pseudocosts and of its rows that are left, or else of any column.
func (t *Tree) split(s *node) (first, second branch) {
	best, bestScore := outside, -1.0
	for _, j := range s.basic[1:] {
		if f := s.fraction(j); f > 0 {
			rows := s.liveRows(j)
			if score := t.gain(s.variables[j], 0, f) * t.gain(s.variables[j], 1, 1-f) * rows * rows; score > bestScore {
				best, bestScore = j, score
			}
		}
	}
	for j := goalColumn + 1; best == outside; j++ {
		if !s.fixed(j) {
			best = j
		}
	}
	down, up := s.sides(best)
	if up.distance < down.distance {
		return up, down
	}
	return down, up
}

// liveRows counts the rows of a column that the box does not satisfy by itself. A branch shrinks the problem by them.
func (s *node) liveRows(j int) (count float64) {
	for _, e := range s.columns[j] {
		if e.Index >= s.objectives() && !s.redundant(e.Index) {
			count++
		}
	}
	return max(count, 0.5)
}

func (s *node) sides(j int) (down, up branch) {
	f, last := s.fraction(j), math.Floor(s.lower[j]/2+s.upper[j]/2)
	down = branch{column: j, variable: s.variables[j], lower: s.lower[j], upper: s.upper[j], goal: s.value[goalColumn]}
	if up = down; f > 0 {
		last, down.distance, up.distance = math.Floor(s.value[j]), f, 1-f
	}
	down.upper, up.lower, up.up = last, last+1, 1
	return down, up
}
