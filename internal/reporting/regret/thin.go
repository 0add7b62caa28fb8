package regret

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// exchangeWork limits the comparisons of two points that go into improving a
// choice for three or more objectives.
const exchangeWork = 30_000_000

// Thin returns, in ascending order, count of the points, or all if there are no
// more, and the gap that leaving out the others costs: for every point, a chosen
// one has no regret that is larger by more than that. With two objectives no
// choice has a smaller gap. No point may dominate another.
func (f Front) Thin(count int) (chosen []int, gap float64) {
	count = min(count, len(f.regrets))
	if len(f.scale) == 2 {
		chosen = f.fill(f.thinCurve(count), count).chosen
	} else {
		chosen = f.exchange(f.fill([]int{f.Balanced()}, count)).chosen
	}
	slices.Sort(chosen)
	return chosen, f.fill(chosen, 0).gap()
}

// excess is by how much y is worse than z in the objective where that is most.
func excess(y, z []float64) float64 {
	largest := 0.0
	for k := range y {
		largest = max(largest, y[k]-z[k])
	}
	return largest
}

// thinCurve returns at most count points of a front with two objectives that
// have the least gap. Along such a front each point covers an interval of
// others, so that for a given gap the greedy choice is smallest. Doubles that
// are not negative are ordered like their bits, so bisection ends at the exact gap.
func (f Front) thinCurve(count int) []int {
	order := reporting.Sequence(0, len(f.regrets))
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(f.regrets[a][0], f.regrets[b][0]) })
	covering := func(gap float64) (chosen []int) {
		covers := func(a, b int) bool { return excess(f.regrets[order[a]], f.regrets[order[b]]) <= gap }
		for open := 0; open < len(order); {
			last := open
			for last+1 < len(order) && covers(last+1, open) {
				last++
			}
			chosen = append(chosen, order[last])
			for open = last + 1; open < len(order) && covers(last, open); {
				open++
			}
		}
		return chosen
	}
	low, high := uint64(0), math.Float64bits(1)
	for low < high {
		if middle := low + (high-low)/2; len(covering(math.Float64frombits(middle))) <= count {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return covering(math.Float64frombits(low))
}

// cover is a choice of points. For each point of the front it holds the place in
// chosen of the one that stands for it, and the excess of that one.
type cover struct {
	chosen, stands []int
	excesses       []float64
}

func (c cover) gap() float64 { return floats.Max(c.excesses) }

// fill adds to the start whichever point is covered worst, until there are count.
func (f Front) fill(start []int, count int) cover {
	c := cover{stands: make([]int, len(f.regrets)), excesses: slices.Repeat([]float64{math.Inf(1)}, len(f.regrets))}
	add := func(next int) {
		for i, z := range f.regrets {
			if e := excess(f.regrets[next], z); e < c.excesses[i] {
				c.stands[i], c.excesses[i] = len(c.chosen), e
			}
		}
		c.chosen = append(c.chosen, next)
	}
	for _, next := range start {
		add(next)
	}
	for len(c.chosen) < count && c.gap() > 0 {
		add(floats.MaxIdx(c.excesses))
	}
	return c
}

// exchange improves a cover by local search: it drops one point at a time, fills
// its place and recentres, and keeps the result if the gap is smaller.
func (f Front) exchange(c cover) cover {
	rounds := exchangeWork / (len(c.chosen) * len(f.regrets))
	settle := func(c cover) cover {
		for ; rounds > 0; rounds -= 2 {
			next := f.fill(f.recentre(c), len(c.chosen))
			if next.gap() >= c.gap() {
				break
			}
			c = next
		}
		return c
	}
	c = settle(c)
	count := len(c.chosen)
	for place, failures := 0, 0; count > 1 && failures < count && rounds > 0; place, rounds = (place+1)%count, rounds-3 {
		failures++
		if next := settle(f.fill(slices.Delete(slices.Clone(c.chosen), place, place+1), count)); next.gap() < c.gap() {
			c, failures = next, 0
		}
	}
	return c
}

// recentre returns for each group of points that one stands for the point that
// does so best. That is the one with the least excess over the group's ideal.
func (f Front) recentre(c cover) (centres []int) {
	ideals := make([][]float64, len(c.chosen))
	for place, i := range c.chosen {
		ideals[place] = slices.Clone(f.regrets[i])
	}
	for i, place := range c.stands {
		for k, regret := range f.regrets[i] {
			ideals[place][k] = min(ideals[place][k], regret)
		}
	}
	for _, ideal := range ideals {
		centre, least := 0, math.Inf(1)
		for i, y := range f.regrets {
			if e := excess(y, ideal); e < least {
				centre, least = i, e
			}
		}
		centres = append(centres, centre)
	}
	slices.Sort(centres)
	return slices.Compact(centres)
}
