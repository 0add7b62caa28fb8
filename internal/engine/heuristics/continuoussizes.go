package heuristics

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/local"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// A step fixes one in sizesPerStep of the sizes that are still continuous.
	sizesPerStep = 6
	// mostRepairs limits how often fixed sizes are set free again.
	mostRepairs = 12
	// Random sizes start within startingShare of their range from the least factor, where the model is mildest.
	startingShare = 0.4
	// Once there is an incumbent, one in freshStarts does without it.
	freshStarts = 4
	// firstStarts is the number of starts for a first point, whatever the budget.
	firstStarts = 5
	// hopeless is how far, relatively, a fitted goal may be above the cutoff before the rounding gives up.
	hopeless = 0.01
	// atSize is the distance from a size, as a share of the way to the next, that counts as none.
	atSize = 1e-3
)

// ContinuousSizes is the method for water networks of D'Ambrosio's thesis (2009, chapter 7), for any model that chooses among
// sizes. It solves the model locally with continuous sizes and fitted costs, from a random start. Then it rounds some
// sizes at a time and lets the others make up for that. If they cannot, it sets some free again.
func ContinuousSizes(form *extended.Form) node.Heuristic {
	if len(form.Choices()) == 0 {
		return nil
	}
	return &continuousSizes{random: rand.New(rand.NewPCG(1, 1))}
}

type continuousSizes struct {
	fitted *local.Fitted
	random *rand.Rand
	x      []float64
	sizes  local.Sizes
}

func (c *continuousSizes) Find(ctx context.Context, n *node.Node) (best *front.Point) {
	if c.fitted == nil {
		c.fitted = local.NewFitted(n.Form, n.Goal.Direction)
	}
	for starts, end := 0, n.Effort()+n.Budget; (n.Effort() < end || len(n.Incumbents) == 0 && best == nil && starts < firstStarts) && ctx.Err() == nil; starts++ {
		before := c.fitted.Effort()
		if c.begin(n); c.fitted.Solve(ctx, &n.Goal, c.x, c.sizes) && c.round(ctx, n) {
			n.Form.Recount(c.x)
			if point := n.Local.Continue(ctx, &n.Goal, c.x); n.Tree.Offer(ctx, point) {
				best = point
			}
		}
		if n.Spend(c.fitted.Effort() - before); n.Goal.Direction != nil && len(n.Incumbents) > 0 {
			break // the other zones need the effort as much
		}
	}
	return best
}

// begin starts the sizes at random, or at those of an incumbent, of which it then holds a random share.
func (c *continuousSizes) begin(n *node.Node) {
	c.x, c.sizes = append(c.x[:0], make([]float64, len(n.Form.Lower))...), local.Sizes{}
	if n.Outcome == relaxation.Solved {
		copy(c.x, n.Rounded())
	}
	near := len(n.Incumbents) > 0 && (c.random.IntN(freshStarts) > 0 || n.Outcome != relaxation.Solved)
	if near {
		copy(c.x, n.Incumbents[c.random.IntN(len(n.Incumbents))].Variables)
	}
	held := c.random.Float64()
	c.sizes.Warm = near
	for _, choice := range c.fitted.Choices {
		within := wholeRange(choice)
		at := within.Lower + c.random.Float64()*startingShare*within.Width()
		if near {
			at = math.Log(choice.Factors[choice.Chosen(c.x)])
		}
		if near && c.random.Float64() < held {
			within = expr.Point(at)
		}
		c.sizes.At, c.sizes.Within = append(c.sizes.At, at), append(c.sizes.Within, within)
	}
}

func wholeRange(choice extended.Choice) expr.Interval {
	return expr.Interval{Lower: math.Log(choice.Factors[0]), Upper: math.Log(choice.Factors[len(choice.Factors)-1])}
}

// place returns where a size stands among the members of its choice, with a fraction if it is between two.
func (c *continuousSizes) place(i int) float64 {
	factors := c.fitted.Choices[i].Factors
	above, _ := slices.BinarySearch(factors, math.Exp(c.sizes.At[i]))
	if above == 0 || above == len(factors) {
		return float64(min(above, len(factors)-1))
	}
	return float64(above) - (math.Log(factors[above])-c.sizes.At[i])/math.Log(factors[above]/factors[above-1])
}

// round fixes sizes until all are on offer, and writes those to x. It reports whether it got there.
func (c *continuousSizes) round(ctx context.Context, n *node.Node) bool {
	c.sizes.Warm = true
	distance := func(i int) float64 { return math.Abs(c.place(i) - math.Round(c.place(i))) }
	for repairs, perStep := 0, sizesPerStep; repairs < mostRepairs && ctx.Err() == nil; {
		var between []int
		for i := range c.sizes.At {
			if distance(i) > atSize {
				between = append(between, i)
			}
		}
		if n.Goal.Direction == nil && c.fitted.Value(&n.Goal) > n.Cutoff+hopeless*math.Abs(n.Cutoff) {
			return false
		}
		if between == nil {
			for i, choice := range c.fitted.Choices {
				choice.Choose(c.x, int(math.Round(c.place(i))))
			}
			return true
		}
		slices.SortStableFunc(between, func(i, j int) int { return cmp.Compare(distance(i), distance(j)) })
		step := between[:max(1, len(between)/perStep)]
		switch {
		case c.fix(ctx, n, step, math.Round):
			perStep = max(sizesPerStep, perStep*2/3)
		case len(step) > 1:
			perStep *= 2
		case !c.fix(ctx, n, step, func(place float64) float64 { return math.Floor(place) + math.Ceil(place) - math.Round(place) }):
			repairs++
			c.release(float64(repairs) / mostRepairs)
			c.fix(ctx, n, step, math.Round)
		}
	}
	return false
}

// fix rounds some sizes and solves for the rest. If that fails, it leaves all as it was.
func (c *continuousSizes) fix(ctx context.Context, n *node.Node, some []int, round func(place float64) float64) bool {
	before := slices.Clone(c.sizes.Within)
	for _, i := range some {
		c.sizes.Within[i] = expr.Point(math.Log(c.fitted.Choices[i].Factors[int(round(c.place(i)))]))
	}
	solved := c.fitted.Solve(ctx, &n.Goal, c.x, c.sizes)
	if !solved {
		c.sizes.Within = before
	}
	return solved
}

// release sets a random share of the sizes free.
func (c *continuousSizes) release(share float64) {
	for i, choice := range c.fitted.Choices {
		if c.random.Float64() < share {
			c.sizes.Within[i] = wholeRange(choice)
		}
	}
}
