package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// ParetoLocalSearch (Paquete, Chiarandini and Stuetzle 2004) tries the flips and swaps of each incumbent, and then of each
// point that this gives. It is for linear models in integers, and needs no LP. It moves only the variables that the node has not
// fixed at their present values, so reduced costs keep the neighbourhood small.
func ParetoLocalSearch(form *extended.Form) node.Heuristic {
	if !form.Linear() || form.Mixed || len(form.Sets) > 0 {
		return nil
	}
	return &localSearch{explored: map[*float64]bool{}}
}

type localSearch struct {
	*walk
	explored map[*float64]bool // by the objectives of a point, which keeps its variables from being held
	pending  []*front.Point
}

func (s *localSearch) Find(ctx context.Context, n *node.Node) (last *front.Point) {
	if s.walk == nil {
		s.walk = newWalk(n.Form, nil)
	}
	const mostRemembered = 100_000
	if len(s.explored) > mostRemembered {
		clear(s.explored)
	}
	s.pending = append(s.pending[:0], n.Incumbents...)
	defer func() { n.Spend(s.work / entriesPerEffort); s.work = 0 }()
	for next, end := 0, n.Effort()+n.Budget; next < len(s.pending) && n.Effort()+s.work/entriesPerEffort < end && ctx.Err() == nil; next++ {
		if p := s.pending[next]; !s.explored[&p.Objectives[0]] {
			s.explored[&p.Objectives[0]] = true
			s.explore(ctx, n, p, entriesPerEffort*(end-n.Effort()))
		}
	}
	if len(s.pending) > len(n.Incumbents) {
		last = s.pending[len(s.pending)-1]
	}
	return last
}

// explore takes each step of one variable. If that breaks a row, it takes each second step that could mend it.
func (s *localSearch) explore(ctx context.Context, n *node.Node, p *front.Point, mostWork int) {
	s.start(p.Variables)
	allowed := func(j int, step float64) bool {
		return step > 0 && s.x[j] < n.Box.Upper[j] || step < 0 && s.x[j] > n.Box.Lower[j]
	}
	for j := 0; j < len(s.x) && s.work < mostWork; j++ {
		for _, step := range [2]float64{1, -1} {
			if !allowed(j, step) {
				continue
			}
			if s.move(j, step); s.broken == 0 {
				s.try(ctx, n, j, 0)
			} else {
				i := slices.MinFunc(s.violated, func(a, b int) int { return cmp.Compare(len(s.rows[a].Entries), len(s.rows[b].Entries)) })
				excess := s.excess(i, s.activity[i])
				for _, e := range s.rows[i].Entries {
					second := -math.Copysign(1, e.Value*excess)
					if e.Index != j && allowed(e.Index, second) && s.excess(i, s.activity[i]+second*e.Value) == 0 {
						s.try(ctx, n, e.Index, second)
					}
				}
				s.work += len(s.rows[i].Entries)
			}
			s.move(j, -step)
		}
	}
}

// try offers the solution after one more step, if it is feasible and of use.
func (s *localSearch) try(ctx context.Context, n *node.Node, j int, step float64) {
	const lookup = 20 // the work of asking the tree
	if s.work += lookup; !n.Tree.Improves(s.objectives(j, step)) {
		return
	}
	if s.move(j, step); s.broken == 0 {
		if point := n.Local.Finish(slices.Clone(s.x)); n.Tree.Offer(ctx, point) {
			s.pending = append(s.pending, point)
		}
	}
	s.move(j, -step)
}
