package heuristics

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// IntegerSearch is a local search over integers that determine the rest of the model, as diameters do the flows of a network.
// It moves one or two of an incumbent's integers, or choices, to a neighbouring value, and solves locally for the rest. It needs no LP.
func IntegerSearch(form *extended.Form) node.Heuristic {
	if !form.Mixed || len(form.Sets) > 0 || !slices.Contains(form.Integer, true) {
		return nil
	}
	return &integerSearch{random: rand.New(rand.NewPCG(1, 1))}
}

type integerSearch struct {
	random   *rand.Rand
	choices  []extended.Choice
	integers []int        // that are in no choice
	rows     []sparse.Row // that have only integers
	// known lists the objectives that have only integers.
	known []int
}

func (s *integerSearch) Find(ctx context.Context, n *node.Node) (best *front.Point) {
	if len(n.Incumbents) == 0 || !s.prepare(n.Form) {
		return nil
	}
	current, x := n.Incumbents[s.random.IntN(len(n.Incumbents))], make([]float64, len(n.Form.Lower))
	for end := n.Effort() + n.Budget; n.Effort() < end && ctx.Err() == nil; {
		copy(x, current.Variables)
		for range 1 + s.random.IntN(2) {
			s.move(n.Form, x)
		}
		n.Form.Recount(x)
		if n.Spend(len(x)); !s.promising(n, x) || n.Form.SameIntegers(x, current.Variables) {
			continue
		}
		if point := n.Local.Continue(ctx, &n.Goal, x); n.Tree.Offer(ctx, point) {
			best, current = point, n.Goal.Better(current, point)
		}
	}
	return best
}

// prepare sorts the integers once, and reports whether there is one to move.
func (s *integerSearch) prepare(form *extended.Form) bool {
	if s.choices != nil || s.integers != nil {
		return true
	}
	s.choices = form.Choices()
	single := slices.Clone(form.Integer)
	for _, choice := range s.choices {
		for _, z := range choice.Members {
			single[z] = false
		}
	}
	for _, row := range form.Counts {
		single[row.Entries[len(row.Entries)-1].Index] = false
	}
	for j, is := range single {
		if is && form.Lower[j] < form.Upper[j] {
			s.integers = append(s.integers, j)
		}
	}
	whole := func(entries sparse.Vector) bool {
		return !slices.ContainsFunc(entries, func(e sparse.Entry) bool { return !form.Integer[e.Index] })
	}
	s.rows, s.known = slices.DeleteFunc(slices.Clone(form.Rows), func(row sparse.Row) bool { return !whole(row.Entries) }), nil
	for k, o := range form.Objectives {
		if whole(o.Entries) {
			s.known = append(s.known, k)
		}
	}
	return s.choices != nil || s.integers != nil
}

// move takes a random choice or integer one step up or down, unless that leaves its range.
func (s *integerSearch) move(form *extended.Form, x []float64) {
	i, step := s.random.IntN(len(s.choices)+len(s.integers)), 2*s.random.IntN(2)-1
	if i < len(s.choices) {
		choice := s.choices[i]
		choice.Choose(x, min(max(choice.Chosen(x)+step, 0), len(choice.Members)-1))
		return
	}
	j := s.integers[i-len(s.choices)]
	x[j] = form.Bounds(j).Clamp(x[j] + float64(step))
}

// promising reports whether the integers alone leave a chance of a point that is of use.
func (s *integerSearch) promising(n *node.Node, x []float64) bool {
	y := slices.Repeat([]float64{-math.MaxFloat32}, len(n.Form.Objectives))
	for _, k := range s.known {
		y[k] = n.Form.Objectives[k].Constant + n.Form.Objectives[k].Entries.Dot(x)
	}
	return n.Tree.Improves(y) && !slices.ContainsFunc(s.rows, func(row sparse.Row) bool { return violation(&row, row.Entries.Dot(x)) > tolerance.Feasibility })
}
