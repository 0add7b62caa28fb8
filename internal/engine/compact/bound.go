package compact

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// A solve gives up after leastPivots, and pivotsPerVariable more for each row and column.
const leastPivots, pivotsPerVariable = 50, 2

// bound closes zones and fixes variables, and reports whether the node must be split. The last zone is the one that it aims at.
func (t *Tree) bound(s *node, open *zones, last branch) (split bool) {
	for {
		if *open = refresh(*open, t.task.View); len(*open) == 0 {
			return false
		}
		focus := (*open)[len(*open)-1]
		t.aim(s, focus)
		result := s.solve(tolerance.DensePrimal, leastPivots+pivotsPerVariable*len(s.value))
		if result == infeasible {
			s.certifyRay(&t.proof)
		} else {
			s.certifyDuals(&t.proof)
		}
		t.record(last, s.value[goalColumn], result)
		last = branch{}
		room := t.restrict(s, open)
		if len(*open) == 0 {
			return false
		}
		narrowed := result != infeasible && s.fixByReducedCosts(room)
		if !s.propagate() {
			return false
		}
		if (*open)[len(*open)-1] != focus || narrowed && result == optimal && !s.solved() {
			continue
		}
		if s.free > 0 && (result != optimal || s.fractional()) {
			return true
		}
		if t.offer(s); s.free == 0 || t.task.View.Live(focus) {
			return s.free > 0
		}
	}
}

// refresh replaces each zone that a new point has entered by what is left of it.
func refresh(open zones, view *archive.View) zones {
	for i := 0; i < len(open); {
		if upper := open[i]; view.Live(upper) {
			i++
		} else {
			open = append(slices.Delete(open, i, i+1), view.Successors(upper)...)
		}
	}
	return open
}

// limit returns the most that the row of objective k may be for a point in a zone. It is finite even if the target is not.
func (t *Tree) limit(s *node, upper *archive.LocalUpperBound, k int) float64 {
	if limit := (upper.Target[k]-t.task.Shift*t.direction[k])/t.units[k] - s.constants[k]; limit < s.most[k]+1 {
		return limit
	}
	return s.most[k] + 1
}

func (t *Tree) aim(s *node, upper *archive.LocalUpperBound) {
	for k := range t.units {
		s.upper[s.n+k] = t.limit(s, upper, k)
	}
}

// restrict drops the zones that the proof closes, and returns the largest depth in it of a target that is left.
func (t *Tree) restrict(s *node, open *zones) (deepest float64) {
	kept := (*open)[:0]
	for _, upper := range *open {
		depth := -t.proof.height
		for k, weight := range t.proof.weights {
			depth += weight * t.limit(s, upper, k)
		}
		if !(depth < 0) {
			kept, deepest = append(kept, upper), max(deepest, depth)
		}
	}
	*open = kept
	return deepest
}

// solved reports whether the solution is still within the box, and on the tight rows.
func (s *node) solved() bool {
	for w, j := range s.basic {
		if v := s.n + s.tight[w]; s.excess(j) != 0 || math.Abs(s.bound(v)-s.value[v]) > tolerance.LoosePrimal {
			return false
		}
	}
	return true
}

func (s *node) fractional() bool {
	return slices.ContainsFunc(s.basic[1:], func(j int) bool { return s.fraction(j) > 0 })
}

// fraction returns that of a column's value, or zero if it is about whole.
func (s *node) fraction(j int) float64 {
	if f := s.value[j] - math.Floor(s.value[j]); f > tolerance.Integrality && f < 1-tolerance.Integrality && s.lower[j] < s.value[j] && s.value[j] < s.upper[j] {
		return f
	}
	return 0
}

func (t *Tree) offer(s *node) {
	x := slices.Clone(t.x)
	for j := goalColumn + 1; j < s.n; j++ {
		x[s.variables[j]] = min(max(math.Round(s.value[j]), s.lower[j]), s.upper[j])
	}
	t.work += len(x)
	t.task.Offer(x)
}
