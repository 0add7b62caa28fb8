package regret

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// The cells of a sample's grid have a side between these two. Bisection of the
// logarithm narrows that down to about a per cent.
const (
	finestCell, coarsestCell = 1e-9, 2.0
	cellBisections           = 11
)

// Sample returns, in ascending order, up to count points that are spread evenly over the
// front. It lays the finest grid that leaves so few cells occupied, and takes a random point
// of each, since their middles would show the grid.
// The points with the wanted indices and the best and the
// worst in each objective are always among them, even if that exceeds count.
func (f Front) Sample(count int, wanted ...int) []int {
	if len(f.regrets) <= count {
		return reporting.Sequence(0, len(f.regrets))
	}
	chosen := slices.Concat(wanted, f.extremes())
	room := max(1, count-len(chosen))
	order := f.shuffled()
	fine, coarse, spread := finestCell, coarsestCell, order[:1]
	for range cellBisections {
		cell := math.Sqrt(fine * coarse)
		if points := f.onePerCell(order, cell, room); points == nil {
			fine = cell
		} else {
			coarse, spread = cell, points
		}
	}
	chosen = append(chosen, spread...)
	slices.Sort(chosen)
	return slices.Compact(chosen)
}

func (f Front) extremes() (indices []int) {
	for k := range f.scale {
		best, worst := 0, 0
		for i, regrets := range f.regrets {
			if regrets[k] < f.regrets[best][k] {
				best = i
			} else if regrets[k] > f.regrets[worst][k] {
				worst = i
			}
		}
		indices = append(indices, best, worst)
	}
	return indices
}

// shuffled returns the indices of the points, in the same order in every run.
func (f Front) shuffled() []int { return rand.New(rand.NewPCG(1, 1)).Perm(len(f.regrets)) }

// onePerCell returns the first point in an order of each occupied cell, or nil
// if there are more than most. Cells that share a hash count as one.
func (f Front) onePerCell(order []int, side float64, most int) (points []int) {
	const mixer = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	occupied := make(map[uint64]bool, most)
	for _, i := range order {
		var hash uint64
		for _, r := range f.regrets[i] {
			hash = (hash + uint64(r/side) + 1) * mixer
		}
		if !occupied[hash] {
			if occupied[hash], points = true, append(points, i); len(points) > most {
				return nil
			}
		}
	}
	return points
}

// Gap returns what leaving out all but the chosen points costs: for every point, a chosen one
// has no regret that is larger by more than that. Where the sense is unknown, smaller counts too.
// The chosen indices ascend.
//
// The search for a point's cover ends at the first that is within the gap so far
// (Taha and Hanbury 2015). It starts among the neighbours in the list, which is usually sorted.
func (f Front) Gap(chosen []int) (gap float64) {
	shortfall := func(y, z []float64) (largest float64) {
		for k, o := range f.objectives {
			if d := y[k] - z[k]; d > largest {
				largest = d
			} else if -d > largest && o.Sense == reporting.UnknownSense {
				largest = -d
			}
		}
		return largest
	}
	for _, i := range f.shuffled() {
		start, _ := slices.BinarySearch(chosen, i)
		least := math.Inf(1)
		for step := 0; step < len(chosen) && least > gap; step++ {
			for _, place := range [...]int{start + step, start - step - 1} {
				if place >= 0 && place < len(chosen) {
					least = min(least, shortfall(f.regrets[chosen[place]], f.regrets[i]))
				}
			}
		}
		gap = max(gap, least)
	}
	return gap
}

// Middle returns the point nearest to the middle of all ranges, which needs no senses.
func (f Front) Middle() int {
	return f.best(criterion{func(regrets []float64) (length float64) {
		for _, r := range regrets {
			length = math.Hypot(length, r-0.5)
		}
		return length
	}, tie})
}
