package mobb

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/singleobj"
)

// The gaps here are multiples of the tolerance.
const (
	// Each weighted sum is solved to sumGap, and the hull between two of them may add chordGap.
	// One that is left with stubbornGap gets a second search.
	sumGap, chordGap, stubbornGap = 0.25, 0.15, 0.6
	// Below notableGap the search of the zones does as well alone, and beyond hopelessGap trees will not close it.
	notableGap, hopelessGap = 1.5, 20
	// The zones of a model whose root takes less effort than leastRoot have trees that are cheap enough.
	leastRoot = 200_000
	// A sum for a coarse front may take rootsPerSum times the effort of the root, and at least leastSumEffort. One for the last front gets finalEfforts of that.
	rootsPerSum, leastSumEffort, finalEfforts = 10, 30_000_000, 10
)

// hull is the first phase of a two-phase method (Ulungu and Teghem 1995), for two objectives. Branch-and-cut on weighted sums
// proves the convex hull of the front. The front of a long plan is nearly convex, so that closes most zones without a tree.
// Such a sum is much easier than a target, which ties all periods together.
//
// A sum is named by its mix m: the weights are m and 1-m, in units of the scale.
type hull struct {
	solver   *singleobj.Solver
	start    archive.Start // with the points and the supports so far
	sums     []boundedSum
	knots    []float64 // the ends and the mixes that have been searched, in rising order
	underWay []float64 // the mixes that are being searched
	effort   int
	// abandoned is set once two searches have left a sum with a notable gap. The zones then need their own trees anyway.
	abandoned bool
}

type boundedSum struct{ mix, bound float64 }

// newHull returns nil unless the hull is worth proving for the tolerance of the start. A front that moves in steps is too far from it.
func newHull(solver *singleobj.Solver, start archive.Start, rootEffort int) *hull {
	c := core.Of(solver)
	stepped := slices.ContainsFunc(c.Form.Objectives, func(o extended.Objective) bool { return o.Step > 0 })
	if rootEffort < leastRoot || len(start.Scale) != 2 || stepped || start.Tolerance == 0 || !slices.Contains(c.Form.Integer, true) || c.AssumeConvex || c.Projection != nil {
		return nil
	}
	h := &hull{solver: solver, start: start, knots: []float64{0, 1}, effort: max(leastSumEffort, rootsPerSum*rootEffort)}
	h.sums = []boundedSum{{0, start.Ideal[1] / start.Scale[1]}, {1, start.Ideal[0] / start.Scale[0]}}
	for _, s := range start.Supports {
		size := floats.Dot(s.Weights, start.Scale)
		h.sums = append(h.sums, boundedSum{s.Weights[0] * start.Scale[0] / size, s.Bound / size})
	}
	if h.shortfall() < notableGap*start.Tolerance {
		return nil
	}
	return h
}

// shortfall returns the widest gap of a sum that has been bounded. Between those the gap may only be for want of an outline.
func (h *hull) shortfall() (widest float64) {
	for _, s := range h.sums {
		widest = max(widest, h.gap(s.mix))
	}
	return widest
}

// tighten searches weighted sums until the hull is well within a tolerance. It returns the points with those that it has found.
func (h *hull) tighten(ctx context.Context, points []*front.Point, tolerance float64, coarse bool) []*front.Point {
	if h.start.Points = points; coarse && h.shortfall() < tolerance {
		return points
	}
	searches, effort := map[float64]int{}, h.effort
	if !coarse {
		effort *= finalEfforts
	}
	h.solver.Fork().Each(ctx, core.Of(h.solver).Workers, func(ctx context.Context, solver *singleobj.Solver, _ int) {
		clock, mix := parallel.ClockOf(ctx), 1.0
		var result *singleobj.Result
		for more := true; more; {
			var problem singleobj.Problem
			clock.InTurn(func() {
				if result != nil {
					searches[mix]++
					h.add(mix, *result)
					h.abandoned = h.abandoned || searches[mix] > 1 && h.gap(mix) > notableGap*tolerance
				}
				if mix, more = h.claim(ctx, clock, tolerance, searches, mix); more {
					best, _ := h.best(mix)
					problem = singleobj.Problem{Weights: h.weights(mix), Start: best, Allowance: sumGap * tolerance, EffortLimit: effort << searches[mix]}
				}
			})
			if more {
				result = new(solver.CutAndBranch(ctx, problem))
			}
		}
	})
	return h.start.Points
}

// claim returns, in a worker's turn, the mix worth a search that is nearest to its last one. It waits while the searches of others may lead to one.
func (h *hull) claim(ctx context.Context, clock *parallel.Clock, tolerance float64, searches map[float64]int, last float64) (mix float64, found bool) {
	for ctx.Err() == nil && !h.abandoned {
		if mixes := h.next(tolerance, searches); len(mixes) > 0 {
			mix = slices.MinFunc(mixes, func(a, b float64) int { return cmp.Compare(math.Abs(a-last), math.Abs(b-last)) })
			h.underWay = append(h.underWay, mix)
			clock.Wake(len(mixes) - 1)
			return mix, true
		}
		if !clock.Sleep() {
			break
		}
	}
	return 0, false
}

func (h *hull) add(mix float64, result singleobj.Result) {
	h.start.Points = core.Of(h.solver).Rounding.Nondominated(append(slices.Clip(h.start.Points), result.Point))
	h.underWay = slices.DeleteFunc(h.underWay, func(other float64) bool { return other == mix })
	if i, known := slices.BinarySearch(h.knots, mix); !known {
		h.knots = slices.Insert(h.knots, i, mix)
	}
	if expr.Finite(result.Bound) {
		h.sums = append(h.sums, boundedSum{mix, result.Bound})
		h.start.Supports = append(slices.Clip(h.start.Supports), front.Support{Weights: h.weights(mix), Bound: result.Bound})
	}
}

// next returns the mixes that are worth a search, given how many each has had: the knots whose gap is too wide,
// and between two knots the mix with the widest, unless their own gaps explain it or a search is under way there.
func (h *hull) next(tolerance float64, searches map[float64]int) (mixes []float64) {
	edges := h.edges()
	if _, gap := h.widest(edges, 0, 1); gap > hopelessGap*tolerance {
		return nil
	}
	left := make([]float64, len(h.knots))
	for i, mix := range h.knots {
		gap := h.gap(mix) / tolerance
		if left[i] = sumGap; searches[mix] > 0 {
			left[i] = max(sumGap, gap)
		}
		if !slices.Contains(h.underWay, mix) && (searches[mix] == 0 && gap > sumGap+chordGap || searches[mix] == 1 && gap > stubbornGap) {
			mixes = append(mixes, mix)
		}
	}
	for i := 1; i < len(h.knots); i++ {
		if slices.ContainsFunc(h.underWay, func(mix float64) bool { return h.knots[i-1] < mix && mix < h.knots[i] }) {
			continue
		}
		if mix, gap := h.widest(edges, h.knots[i-1], h.knots[i]); gap > (max(left[i-1], left[i])+chordGap)*tolerance {
			mixes = append(mixes, mix)
		}
	}
	return mixes
}

// widest returns the edge strictly between two mixes that has the widest gap, and that gap. It is zero if there is none.
func (h *hull) widest(edges []float64, low, high float64) (mix, gap float64) {
	for _, edge := range edges {
		if low < edge && edge < high {
			if its := h.gap(edge); its > gap {
				mix, gap = edge, its
			}
		}
	}
	return mix, gap
}

// edges returns the mixes for which two points are best. Between the ends, the gap is widest at one of them.
func (h *hull) edges() (mixes []float64) {
	mix := func(p, q *front.Point) float64 {
		across, down := (q.Objectives[0]-p.Objectives[0])/h.start.Scale[0], (p.Objectives[1]-q.Objectives[1])/h.start.Scale[1]
		return down / (across + down)
	}
	var chain []*front.Point
	for _, p := range slices.SortedFunc(slices.Values(h.start.Points), func(p, q *front.Point) int { return slices.Compare(p.Objectives, q.Objectives) }) {
		for len(mixes) > 0 && mix(chain[len(chain)-1], p) >= mixes[len(mixes)-1] {
			chain, mixes = chain[:len(chain)-1], mixes[:len(mixes)-1]
		}
		if chain != nil {
			mixes = append(mixes, mix(chain[len(chain)-1], p))
		}
		chain = append(chain, p)
	}
	return mixes
}

// gap returns how far the best point for a mix is from its bound. The least sum is concave in the mix, so bounds may be interpolated.
func (h *hull) gap(mix float64) float64 {
	bound := math.Inf(-1)
	for _, a := range h.sums {
		for _, b := range h.sums {
			if a.mix == mix {
				bound = max(bound, a.bound)
			} else if a.mix < mix && mix < b.mix {
				bound = max(bound, a.bound+(b.bound-a.bound)*(mix-a.mix)/(b.mix-a.mix))
			}
		}
	}
	_, value := h.best(mix)
	return value - bound
}

// best returns the known point with the least sum, and that sum.
func (h *hull) best(mix float64) (*front.Point, float64) {
	weights := h.weights(mix)
	value := func(p *front.Point) float64 { return floats.Dot(weights, p.Objectives) }
	best := slices.MinFunc(h.start.Points, func(p, q *front.Point) int { return cmp.Compare(value(p), value(q)) })
	return best, value(best)
}

func (h *hull) weights(mix float64) []float64 { return h.start.Normalize([]float64{mix, 1 - mix}) }
