package regret

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/reporting"
)

// Front holds the regrets of some points. The regret in an objective runs from
// 0 at its best value among them to 1 at its worst.
type Front struct {
	regrets    [][]float64
	objectives []reporting.Objective
	// A value v has the regret (sign*v - ideal) / scale.
	ideal, scale []float64
}

// New returns the front of one or more points, given in the user's own signs.
// Its rules return indices of these points.
func New(points reporting.Front) Front {
	f, values := Front{objectives: points.Objectives}, points.Minimized()
	f.scale = front.RoundingOf(values, len(f.objectives)).Scale(values)
	for k := range f.objectives {
		best, _ := front.Extent(values, k)
		f.ideal = append(f.ideal, best)
	}
	for _, p := range values {
		floats.Sub(p.Objectives, f.ideal)
		floats.Div(p.Objectives, f.scale)
		f.regrets = append(f.regrets, p.Objectives)
	}
	return f
}

func (f Front) regret(k int, value float64) float64 {
	return (f.objectives[k].Sense.Sign()*value - f.ideal[k]) / f.scale[k]
}

// Nondominated returns, in ascending order, the indices of the points that no
// other dominates, with one of each set of equals.
func Nondominated(f reporting.Front) []int {
	values := f.Minimized()
	index := make(map[*front.Point]int, len(values))
	for i, p := range values {
		index[p] = i
	}
	var kept []int
	for _, p := range front.RoundingOf(values, len(f.Objectives)).Nondominated(values) {
		kept = append(kept, index[p])
	}
	slices.Sort(kept)
	return kept
}

const (
	// tie is the difference in regret that is only rounding.
	tie = tolerance.Cancellation
	// leastBulge is the difference between sums of regrets that makes a knee. A
	// straight front is not straighter than this, given the solver's tolerances.
	leastBulge = tolerance.Feasibility
)

// criterion rates a point by its regrets, the less the better, and says which difference is a tie.
type criterion struct {
	rate func(regrets []float64) float64
	tie  float64
}

// best applies each criterion to the points that tie under those before it, and
// returns the first point that is left.
func (f Front) best(criteria ...criterion) int {
	left := reporting.Sequence(0, len(f.regrets))
	for _, c := range criteria {
		least := math.Inf(1)
		for _, i := range left {
			least = min(least, c.rate(f.regrets[i]))
		}
		left = slices.DeleteFunc(left, func(i int) bool { return c.rate(f.regrets[i]) > least+c.tie })
	}
	return left[0]
}

// Balanced returns the point whose largest regret is least, and among those the
// first whose regrets have the least sum.
func (f Front) Balanced() int {
	return f.best(criterion{floats.Max, tie}, criterion{floats.Sum, tie})
}

// Knee returns the point whose regrets have the least sum. With two objectives
// that is the one farthest beyond the line through the ends (Das 1999). If it is
// the worst in some objective it is no compromise: the front does not bulge, and
// the balanced point takes its place.
func (f Front) Knee() int {
	knee := f.best(criterion{floats.Sum, leastBulge}, criterion{floats.Max, tie})
	if floats.Max(f.regrets[knee]) >= 1-tie {
		return f.Balanced()
	}
	return knee
}

// Weighted returns the point with the least weighted sum of regrets. The weights
// are not negative, and one is positive.
func (f Front) Weighted(weights []float64) int {
	weights = slices.Clone(weights)
	floats.Div(weights, slices.Repeat([]float64{floats.Max(weights)}, len(weights)))
	sum := func(regrets []float64) float64 { return floats.Dot(weights, regrets) }
	return f.best(criterion{sum, tie}, criterion{floats.Max, tie}, criterion{floats.Sum, tie})
}

// Priced returns the point with the best value when each objective has a price for each of its
// units, which is earned if it is maximized and paid if it is minimized. One price is positive.
func (f Front) Priced(prices []float64) int {
	return f.Weighted(floats.MulTo(make([]float64, len(prices)), prices, f.scale))
}

// Nearest returns the point whose regrets are nearest to those of the target,
// which is in the user's own signs and has NaN for an objective that is free.
func (f Front) Nearest(target []float64) int {
	distance := func(regrets []float64) (length float64) {
		for k, v := range target {
			if !math.IsNaN(v) {
				length = math.Hypot(length, regrets[k]-f.regret(k, v))
			}
		}
		return length
	}
	return f.best(criterion{distance, tie}, criterion{floats.Sum, tie})
}

// KneeIn is the knee in some of the objectives, as if there were no others. The
// others only break ties. With one objective it is the best point in that.
func KneeIn(f reporting.Front, objectives []int) int {
	projected := f.Project(objectives)
	efficient := projected.Only(Nondominated(projected)...)
	knee := efficient.Points[New(efficient).Knee()]
	target := slices.Repeat([]float64{math.NaN()}, len(f.Objectives))
	for j, k := range objectives {
		target[k] = knee[j]
	}
	return New(f).Nearest(target)
}
