package local

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// Recombine is partition crossover (Whitley, Hains and Howe 2009). The variables in which two points differ fall into groups
// that share no row and no term, so each group can be taken from either. In a plan they are the spans between two moments at which both
// have the same state. It returns p with each group of the other point that improves the goal, or for a target all objectives.
func (s *Solver) Recombine(g *goal.Goal, p, other *front.Point) *front.Point {
	groups := s.differences(p.Variables, other.Variables)
	gains := map[int][]float64{}
	for k, o := range s.form.Objectives {
		for _, e := range o.Entries {
			if groups[e.Index] == same {
				continue
			}
			group := groups.find(e.Index)
			if gains[group] == nil {
				gains[group] = make([]float64, len(s.form.Objectives))
			}
			gains[group][k] += e.Value * (p.Variables[e.Index] - other.Variables[e.Index])
		}
	}
	all := len(gains)
	maps.DeleteFunc(gains, func(_ int, gain []float64) bool {
		if g.Direction == nil {
			return floats.Dot(g.Weights, gain) <= 0
		}
		return slices.Min(gain) < 0
	})
	if len(gains) == 0 || len(gains) == all {
		return p
	}
	x := slices.Clone(p.Variables)
	for j := range x {
		if groups[j] != same && gains[groups.find(j)] != nil {
			x[j] = other.Variables[j]
		}
	}
	s.form.Recount(x)
	child := s.Finish(x)
	if child == nil || g.Value(child) > g.Value(p) {
		return p
	}
	child.Polished, child.Straight = p.Polished, p.Straight // or refinement would solve the whole model for each point
	return child
}

// same marks a variable that is in no group.
const same = -1

// forest holds groups of variables, each variable with its parent.
type forest []int

func (f forest) find(j int) int {
	for ; f[j] != j; j = f[j] {
		f[j] = f[f[j]]
	}
	return j
}

// differences returns the groups of the variables in which a and b differ.
func (s *Solver) differences(a, b []float64) forest {
	if s.ties == nil {
		s.ties = ties(s.form)
	}
	groups := make(forest, len(a))
	for j := range groups {
		if groups[j] = j; math.Abs(a[j]-b[j]) <= tolerance.Cancellation*math.Abs(a[j]) {
			groups[j] = same
		}
	}
	for _, tie := range s.ties {
		first := same
		for _, j := range tie {
			if j == extended.None || groups[j] == same {
				continue
			}
			if first == same {
				first = groups.find(j)
			}
			groups[groups.find(j)] = first
		}
	}
	s.finished++
	return groups
}

// ties lists the sets of variables that depend on each other. The rows of counts are not among them, since those can be recounted.
func ties(form *extended.Form) (list [][]int) {
	for _, row := range form.Rows {
		var tie []int
		for _, e := range row.Entries {
			tie = append(tie, e.Index)
		}
		if !form.IsCount(row) {
			list = append(list, tie)
		}
	}
	for _, term := range form.Terms {
		list = append(list, []int{term.Aux, term.Arg, term.Over})
	}
	for _, q := range form.Quadratics {
		list = append(list, append([]int{q.Aux}, q.Args...))
	}
	for _, set := range form.Sets {
		list = append(list, append([]int{set.Selector}, set.Members...))
	}
	for _, part := range form.Parts {
		tie := append([]int{part.Aux}, part.Args()...)
		for _, state := range part.States {
			tie = append(tie, state.Indicator)
		}
		list = append(list, tie)
	}
	return list
}
