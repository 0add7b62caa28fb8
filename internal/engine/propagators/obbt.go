package propagators

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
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
}

func newOBBT(form *extended.Form) *obbt { return &obbt{make([][2]schedule.Backoff, len(form.Lower))} }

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
		lost += 1 - n.Box.Range(j).Width()/widths[k]
	}
	return feasible, lost > payingShare*float64(len(variables))
}

// pricedArguments lists the arguments that can still be narrowed, of the parts that have a price.
func pricedArguments(n *node.Node) (variables []int) {
	if n.Vertex() == nil {
		return nil
	}
	for _, part := range n.LP.PricedParts() {
		if part.Confine(n.Box) && part.Price > 0 {
			variables = append(variables, part.Args()...)
		}
	}
	slices.Sort(variables)
	return slices.DeleteFunc(slices.Compact(variables), func(j int) bool { return n.Breadth(j) == 0 })
}

// optimize moves the bounds of the variables as far as the LP proves. It skips a bound
// that some solution on the way has come near (Gleixner, Berthold, Mueller and Weltge 2017).
func (o *obbt) optimize(ctx context.Context, n *node.Node, variables []int, caps []float64) (feasible bool) {
	reached := make([][2]bool, len(variables))
	note := func() {
		for k, j := range variables {
			on, value := n.Box.Range(j), n.Value(j)
			if margin := leastTightening * on.Width(); on.Bounded() {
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
			outcome := n.Minimize(ctx, sparse.Vector{{Index: j, Value: sign}}, caps, min(leastTightening*before, extended.LargestBound))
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

// Enclose looks, by OBBT, for the finite bounds that the parts lack in the box. It returns false if the box is empty.
func Enclose(ctx context.Context, n *node.Node) (feasible bool) {
	o := newOBBT(n.Form)
	for round, missing := 0, math.MaxInt; round < mostEnclosings; round++ {
		variables := slices.DeleteFunc(n.Form.PartVariables(), func(j int) bool { return n.Box.Range(j).Bounded() })
		if len(variables) >= missing {
			break
		}
		missing = len(variables)
		if slices.Sort(variables); !o.optimize(ctx, n, slices.Compact(variables), goal.NoCaps(len(n.Form.Objectives))) {
			return false
		}
	}
	return true
}
