package compact

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// denseSpeed is how many entries of a dense vector take as long as one of a sparse one.
const denseSpeed = 4

// outcome is how a solve ends.
type outcome int

const (
	optimal outcome = iota
	// cutOff means that the goal seems to exceed the cutoff, and infeasible that byRow seems to be a Farkas ray.
	cutOff
	infeasible
	unfinished
)

// breakpoint is where a reduced cost reaches zero along the dual ray: at slack/size.
type breakpoint struct {
	variable    int
	slack, size float64
}

// solve is the dual simplex method, for up to so many pivots.
func (s *node) solve(cutoff float64, pivots int) outcome {
	for ; ; pivots-- {
		if s.restoreTight(); s.value[goalColumn] > cutoff {
			return cutOff
		}
		leaving, excess := s.chooseLeaving()
		switch {
		case leaving == outside:
			return optimal
		case pivots <= 0:
			return unfinished
		}
		s.computePivotRow(leaving)
		side := -math.Copysign(1, excess)
		entering := s.ratioTest(side, math.Abs(excess))
		if entering == outside {
			floats.Scale(-side, s.byRow)
			s.ray = sparse.Entry{Index: leaving, Value: side}
			return infeasible
		}
		s.exchange(leaving, entering, side)
	}
}

// restoreTight moves the basic columns so that each tight row is at its bound. That also mends rounding errors.
func (s *node) restoreTight() {
	change, moved := s.clearChange(), false
	for w, i := range s.tight {
		if missing := s.bound(s.n+i) - s.value[s.n+i]; math.Abs(missing) > tolerance.Primal/10 {
			floats.AddScaled(change, missing, s.inverse[w])
			s.work, moved = s.work+len(change)/denseSpeed, true
		}
	}
	for b := 0; b < len(change) && moved; b++ {
		if math.Abs(change[b]) > tolerance.Drop {
			s.shift(s.basic[b], change[b])
		}
	}
}

func (s *node) clearChange() []float64 {
	s.change = resized(s.change, len(s.basic))
	clear(s.change)
	return s.change
}

// excess is how far a variable is above its upper bound, or (negative) below its lower bound.
func (s *node) excess(v int) float64 {
	if value := s.value[v]; value > s.upper[v]+tolerance.DensePrimal {
		return value - s.upper[v]
	} else if value < s.lower[v]-tolerance.DensePrimal {
		return value - s.lower[v]
	}
	return 0
}

// listBreakpoints lists the variables whose move takes the leaving one in the direction of side.
func (s *node) listBreakpoints(side float64) []breakpoint {
	points, count := resized(s.breakpoints, s.n+len(s.tight)), 0
	move, reducedCost := s.move[:len(s.byColumn)], s.reducedCost[:len(s.byColumn)]
	for j, rate := range s.byColumn {
		size := side * move[j] * rate
		points[count] = breakpoint{j, move[j] * reducedCost[j], size}
		count += int(math.Float64bits(tolerance.DensePivot-size) >> 63) // no branch, since none could be predicted
	}
	for w, rate := range s.byRow {
		v := s.n + s.tight[w]
		size := side * s.move[v] * rate
		points[count] = breakpoint{v, s.move[v] * s.reducedCost[v], size}
		count += int(math.Float64bits(tolerance.DensePivot-size) >> 63)
	}
	s.breakpoints, s.work = points, s.work+len(points)
	return points[:count]
}

// ratioTest returns the entering variable, or outside if the dual ray never ends. It flips the columns that it passes,
// for as long as some of the infeasibility is left. Among ties it prefers large pivots.
func (s *node) ratioTest(side, infeasibility float64) (entering int) {
	for points := s.listBreakpoints(side); len(points) > 0; points = points[:len(points)-1] {
		k := nearest(points)
		v, width := points[k].variable, s.upper[points[k].variable]-s.lower[points[k].variable]
		s.work += len(points)
		if infeasibility -= points[k].size * width; infeasibility <= tolerance.DensePrimal || v >= s.n {
			return v
		}
		s.shift(v, s.move[v]*width)
		s.move[v], points[k] = -s.move[v], points[len(points)-1]
	}
	return outside
}

// nearest returns the first of the points along the ray. A margin on the slacks favours large pivots.
func nearest(points []breakpoint) (first int) {
	const margin = 10 * tolerance.Dual
	slack, size := points[0].slack+margin, points[0].size
	for k, p := range points {
		if (p.slack+margin)*size < slack*p.size {
			first, slack, size = k, p.slack+margin, p.size
		}
	}
	return first
}
