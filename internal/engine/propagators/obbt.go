package propagators

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// payingShare is the share of the ranges that a round must take to be worth repeating.
	payingShare = 0.25
	// mostEnclosings limits the rounds in which bounds that are found lead to others.
	mostEnclosings = 10
)

// OBBT is optimization-based bound tightening. It minimizes and maximizes, over the LP, each
// argument of the parts that the bound leans on. The envelopes then close in on their parts,
// often so far that no branching is left to do.
func OBBT(form *extended.Form) node.Propagator {
	if form.Convex() {
		return nil
	}
	return newOBBT(form)
}

type obbt struct {
	backoffs [][2]schedule.Backoff // by variable and side
	// Each LP gets up to so many rounds of cuts, while those may gain this share of the range.
	rounds    int
	precision float64
}

func newOBBT(form *extended.Form) *obbt {
	return &obbt{make([][2]schedule.Backoff, len(form.Lower)), 1, leastTightening}
}

func (o *obbt) Propagate(ctx context.Context, n *node.Node) (feasible, again bool) {
	variables := pricedArguments(n)
	if len(variables) == 0 {
		return true, false
	}
	var widths, caps []float64
	for _, j := range variables {
		widths = append(widths, n.Box.Range(j).Width())
	}
	for k := range n.Form.Objectives {
		caps = append(caps, n.Tree.Cap(k))
	}
	if normal, limit := n.Tree.Limit(); limit < math.MaxFloat64 {
		entries, constant := n.Goal.Sum(normal)
		n.LP.Restrict(sparse.Row{Entries: entries, Lower: math.Inf(-1), Upper: limit - constant})
		defer n.LP.Release()
	}
	n.Tree.Discard(math.Inf(-1))
	feasible = o.optimize(ctx, n, variables, caps)
	lost := 0.0
	for k, j := range variables {
		lost += shareLost(widths[k], n.Box.Range(j).Width())
	}
	return feasible, lost > payingShare*float64(len(variables))
}

func shareLost(before, after float64) float64 {
	if after >= before {
		return 0
	}
	return 1 - after/before
}

// pricedArguments lists the arguments that can still be narrowed, of the parts that have a price or at the root lack a bound.
func pricedArguments(n *node.Node) (variables []int) {
	if n.Vertex() == nil {
		return nil
	}
	for _, part := range n.LP.PricedParts() {
		if part.Confine(n.Box) && (part.Price > 0 || n.Root && !n.Nested && extended.Lacks(part.Part, n.Box)) {
			variables = append(variables, part.Args()...)
		}
	}
	slices.Sort(variables)
	return slices.DeleteFunc(slices.Compact(variables), func(j int) bool { return n.RelativeWidth(j) == 0 })
}

// optimize moves the bounds of the variables as far as the LP proves. It skips a bound
// that some solution on the way has come near (Gleixner, Berthold, Mueller and Weltge 2017).
func (o *obbt) optimize(ctx context.Context, n *node.Node, variables []int, caps []float64) (feasible bool) {
	reached := make([][2]bool, len(variables))
	note := func() {
		for k, j := range variables {
			on, value := n.Box.Range(j), n.Value(j)
			if margin := o.precision * on.Width(); on.Bounded() {
				reached[k] = [2]bool{reached[k][0] || value <= on.Lower+margin, reached[k][1] || value >= on.Upper-margin}
			}
		}
	}
	for side, sign := range [2]float64{1, -1} {
		for k, j := range variables {
			before, backoff := n.Box.Range(j).Width(), &o.backoffs[j][side]
			if reached[k][side] || n.Box.Fixed(j) || ctx.Err() != nil || before < math.MaxFloat64 && !backoff.Due() {
				continue
			}
			outcome := n.Minimize(ctx, sparse.Vector{{Index: j, Value: sign}}, caps, min(o.precision*before, extended.LargestBound), o.rounds)
			if outcome == relaxation.Solved {
				note()
			}
			ends := [2]float64{math.Inf(-1), math.Inf(1)}
			ends[side] = sign * n.Bound
			proven := outcome != relaxation.Unbounded && n.Bound > -math.MaxFloat64
			if outcome == relaxation.CutOff || proven && !(n.Box.Confine(j, ends[0], ends[1]) && n.Propagate(ctx, schedule.OnChange)) {
				return false
			}
			backoff.Record(n.Box.Range(j).Width() < (1-leastTightening)*before)
		}
	}
	return true
}

// Enclose looks, by OBBT, for the bounds that the parts lack in the box. It takes the variables with wide ranges
// and, while a bound is missing, the added ones that may be zero, as a denominator must not. It returns false if the box is empty.
func Enclose(ctx context.Context, n *node.Node) (feasible bool) {
	const precision = 1e-4
	for range mostEnclosings {
		lacking, o := n.LacksBounds(), newOBBT(n.Form)
		variables := slices.DeleteFunc(n.Form.PartVariables(), func(j int) bool {
			on := n.Box.Range(j)
			return !extended.Wide(on) && !(lacking && n.Branchable[j] && j >= n.Form.Declared && on.Holds(expr.Point(0)))
		})
		slices.Sort(variables)
		o.rounds, o.precision = relaxation.MostRounds, precision
		mark := n.Mark()
		if !o.optimize(ctx, n, slices.Compact(variables), goal.NoCaps(len(n.Form.Objectives))) {
			return false
		}
		if !slices.ContainsFunc(n.Box.Trail()[mark:], func(old domain.Change) bool {
			return shareLost(old.Upper-old.Lower, n.Box.Range(old.Variable).Width()) > payingShare
		}) {
			break
		}
	}
	return true
}
