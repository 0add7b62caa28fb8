package cutting

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// leastFraction is how far a divided capacity must be from a whole number, and largestCapacity how large it may be.
	leastFraction, largestCapacity = 0.01, 1e6
	// mostDivisors and mostFlips limit the search for the best rounding.
	mostDivisors, mostFlips = 8, 16
)

// round returns the best mixed-integer rounding of k that it finds, by trying
// divisors and then the other bounds of integer items (Marchand and Wolsey 2001).
func (k knapsack) round() (rounded knapsack, ok bool) {
	divisors, largest := []float64{1}, 0.0
	var inside []int
	for i, it := range k.items {
		if size := math.Abs(it.weight); it.integer && it.value > tolerance.Integrality {
			inside, largest = append(inside, i), max(largest, size)
			if len(divisors) < mostDivisors && !slices.Contains(divisors, size) {
				divisors = append(divisors, size)
			}
		}
	}
	best, divisor := 0.0, 0.0
	try := func(d float64) bool {
		depth := k.depth(d)
		if depth > best {
			best, divisor = depth, d
			return true
		}
		return false
	}
	for _, d := range append(divisors, largest+1) {
		try(d)
	}
	if best == 0 {
		return k, false
	}
	for _, d := range []float64{divisor / 2, divisor / 4, divisor / 8} {
		try(d)
	}
	k.items = slices.Clone(k.items)
	for _, i := range inside[:min(len(inside), mostFlips)] {
		if before, capacity := k.items[i], k.capacity; !math.IsInf(before.width, 1) {
			if k.flip(i); !try(divisor) {
				k.items[i], k.capacity = before, capacity
			}
		}
	}
	whole := math.Floor(k.capacity / divisor)
	fraction := k.capacity/divisor - whole
	for i := range k.items {
		k.items[i].weight = k.items[i].rounded(divisor, fraction)
	}
	k.capacity, k.size = whole, k.size/divisor/(1-fraction)
	return k, true
}

// rounded returns the item's weight in the rounding of the row over divisor, whose capacity has the given fraction.
func (it *item) rounded(divisor, fraction float64) float64 {
	weight := it.weight / divisor
	if !it.integer {
		return weight / (1 - fraction)
	}
	whole := math.Floor(weight)
	return whole + max(weight-whole-fraction, 0)/(1-fraction)
}

// depth returns how far the rounding over divisor removes the solution.
func (k knapsack) depth(divisor float64) float64 {
	whole := math.Floor(k.capacity / divisor)
	fraction := k.capacity/divisor - whole
	if fraction < leastFraction || fraction > 1-leastFraction || k.size+math.Abs(k.capacity) > largestCapacity*divisor {
		return 0
	}
	violation, norm := -whole, 0.0
	for i := range k.items {
		it := &k.items[i]
		weight := it.rounded(divisor, fraction)
		// An item on its bound cannot retreat from the cut.
		if violation += weight * it.value; it.value > tolerance.Integrality || weight < 0 {
			norm += weight * weight
		}
	}
	return violation / math.Sqrt(max(norm, tolerance.Integrality))
}
