package cutting

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// cover returns a lifted cover inequality of the binary items of k: of items
// that do not fit together, one must stay out.
func (k knapsack) cover() (covered knapsack, ok bool) {
	if k, ok = k.binary(); !ok {
		return k, false
	}
	slices.SortStableFunc(k.items, func(a, b item) int { return cmp.Or(cmp.Compare(b.value, a.value), cmp.Compare(b.weight, a.weight)) })
	margin := tolerance.Cover * (k.size + math.Abs(k.capacity))
	var weights []float64
	excess := -k.capacity
	for _, it := range k.items {
		if excess > margin || it.value < tolerance.Integrality {
			break
		}
		weights, excess = append(weights, it.weight), excess+it.weight
	}
	if excess <= margin || k.capacity <= margin {
		return k, false
	}
	level, steps := levelled(weights, k.capacity+margin)
	for i := range k.items {
		it := &k.items[i]
		if i < len(weights) && it.weight <= level {
			it.weight = 1
			continue
		}
		lifted, _ := slices.BinarySearch(steps, it.weight-margin)
		if it.weight = float64(lifted); i < len(weights) {
			it.weight = max(it.weight, 1)
		}
	}
	k.capacity, k.size = float64(len(weights)-1), 0
	return k, true
}

// binary relaxes k to its binary items, and gives them positive weights.
func (k knapsack) binary() (relaxed knapsack, ok bool) {
	relaxed = knapsack{capacity: k.capacity, size: k.size}
	for _, it := range k.items {
		if it.weight < 0 {
			relaxed.size -= it.weight * it.width
		}
		switch {
		case it.integer && it.width == 1:
			if relaxed.items = append(relaxed.items, it); it.weight < 0 {
				relaxed.flip(len(relaxed.items) - 1)
			}
		case it.weight < 0:
			relaxed.capacity -= it.weight * it.width
		}
	}
	return relaxed, !math.IsInf(relaxed.capacity, 0)
}

// levelled caps the weights of a cover at the level at which they just fill the
// capacity, and returns their running sums from the largest down. An item that
// outweighs h of those sums displaces h members (Letchford and Souli 2019).
func levelled(weights []float64, capacity float64) (level float64, steps []float64) {
	sorted := slices.Sorted(slices.Values(weights))
	for i, weight := range sorted {
		if level = capacity / float64(len(sorted)-i); weight >= level {
			break
		}
		capacity -= weight
	}
	sum := 0.0
	for _, weight := range slices.Backward(sorted) {
		sum += min(weight, level)
		steps = append(steps, sum)
	}
	return level, steps
}
