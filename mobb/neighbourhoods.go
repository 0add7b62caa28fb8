package mobb

import (
	"cmp"
	"context"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/compact"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/local"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

const (
	// The search is for a root whose effort is leastRoot or more, or whose bounds fall short of the points by weakRoot.
	weakRoot = 0.1
	// The first neighbourhood frees firstFreed variables. That number grows by freedRatio after a cheap tree, and falls after an unfinished one.
	firstFreed, freedRatio = 12, 1.15
	// A tree may take the effort of rootsPerTree, up to neighbourhoodEffort. It is cheap if cheapTrees of it would fit.
	rootsPerTree, neighbourhoodEffort, cheapTrees = 10, 3_000_000, 4
	// Each point earns a worker the effort of rootsPerPoint, or of weakRootsPerPoint if they are weak. It can save up for savedPoints.
	rootsPerPoint, weakRootsPerPoint, savedPoints = 2, 10, 10
)

// neighbourhoods is a large neighbourhood search (Shaw 1998) around the points of an Integral form. It does without
// the root's relaxation, so where that is slow or weak it finds points much sooner than probes do.
type neighbourhoods struct {
	*search
	columns []sparse.Vector
	tries   map[*archive.LocalUpperBound]int
}

// searchNeighbourhoods adds points for as long as they come cheaper than from the root.
func (r *run) searchNeighbourhoods(ctx context.Context, start archive.Start, now state, rootEffort int) state {
	form := r.core.Form
	if !form.Integral() || now.proven != nil {
		return now
	}
	pointWorth := rootsPerPoint * rootEffort
	if start.Shortfall() >= weakRoot {
		pointWorth = weakRootsPerPoint * rootEffort
	} else if rootEffort < leastRoot {
		return now
	}
	s := &neighbourhoods{newSearch(r.solver, nil, start, false, nil), sparse.Columns(form.Rows, len(form.Lower)), map[*archive.LocalUpperBound]int{}}
	r.core.Watch(func() (int, float64) { return s.Len(), s.Gap(start.Scale) })
	parallel.Team(ctx, r.core.Workers, func(ctx context.Context, clock *parallel.Clock, id int) {
		s.work(ctx, clock, id, min(rootsPerTree*rootEffort, neighbourhoodEffort), pointWorth)
	})
	more := r.core.Unproven(s.Points())
	more.Gap = archive.Rescale(now.Gap, now.Scale, more.Scale)
	return state{Result: more}
}

func (s *neighbourhoods) work(ctx context.Context, clock *parallel.Clock, id, treeEffort, pointWorth int) {
	form, random := s.core.Form, rand.New(rand.NewPCG(uint64(id), 1))
	box, tree, finisher := form.Domain(), compact.New(form, nil, s.start.Scale), local.New(form, nil)
	credit, effort, freed := savedPoints*pointWorth, 0, float64(firstFreed)
	view, spent := s.archive.View(), 0
	clock.Follow(func() int { return spent + effort })
	defer clock.InTurn(func() { view.Merge() })
	task := compact.Task{Lower: box.Lower, Upper: box.Upper, View: view}
	task.Offer = func(x []float64) {
		if p := finisher.Finish(x); p != nil && view.Add(p) {
			credit = min(credit+pointWorth, savedPoints*pointWorth)
		}
	}
	task.Continue = func(nodes, more int) bool {
		s.core.Nodes.Add(int64(nodes))
		effort += more
		return effort < treeEffort && !parallel.Stopped(ctx)
	}
	box.Propagate()
	for mark := len(box.Trail()); credit > 0 && ctx.Err() == nil; box.Undo(mark) {
		clock.InTurn(func() { view.Merge(); task.Zones = s.next() })
		if task.Zones == nil {
			return
		}
		points := view.Neighbours(task.Zones[0])
		spent, effort = spent+effort, len(form.Lower)
		work := box.Work()
		switch feasible := s.keepMost(box, points, int(freed), random); {
		case feasible && (!fitsCompact(form, box.Lower, box.Upper) || tree.Search(task) != nil):
			freed = max(freed/freedRatio, 2)
		case effort < treeEffort/cheapTrees:
			freed = min(freed*freedRatio, float64(len(form.Lower)))
		}
		effort += box.Work() - work
		credit -= effort
	}
}

// next returns the zone with the largest gap for the tries that it has had, or none if all are closed.
func (s *neighbourhoods) next() []*archive.LocalUpperBound {
	open := s.everything()
	if len(open) == 0 {
		return nil
	}
	score := func(z zone) float64 { return z.gap(s.start.Scale) / float64(1+s.tries[z.upper]) }
	upper := slices.MaxFunc(open, func(a, b zone) int { return cmp.Compare(score(a), score(b)) }).upper
	s.tries[upper]++
	return []*archive.LocalUpperBound{upper}
}

// keepMost keeps what one of the points has chosen, which are its variables above their lower bounds, but for about count of them.
func (s *neighbourhoods) keepMost(box *domain.Domain, points []*front.Point, count int, random *rand.Rand) (feasible bool) {
	x := points[random.IntN(len(points))].Variables
	var chosen []int
	wanted := map[int]bool{}
	for j, value := range x {
		if value > box.Lower[j] {
			chosen = append(chosen, j)
		} else if slices.ContainsFunc(points, func(p *front.Point) bool { return p.Variables[j] > value }) {
			wanted[j] = true
		}
	}
	freed := s.free(chosen, wanted, count, random)
	for _, j := range chosen {
		if !freed[j] {
			box.Narrow(domain.Change{Variable: j, Lower: x[j], Upper: box.Upper[j]})
		}
	}
	return box.Propagate()
}

// free picks about count of the chosen variables, which are in rising order. It takes those that share a row
// with another variable: first with one that is wanted, and then with one nearby.
func (s *neighbourhoods) free(chosen []int, wanted map[int]bool, count int, random *rand.Rand) (isFreed map[int]bool) {
	var freed []int
	isFreed = map[int]bool{}
	makeWay := func(k int) {
		delete(wanted, k)
		near := s.near(k)
		first := random.IntN(len(near)) // or a long row would always free the same ones
		for _, j := range slices.Concat(near[first:], near[:first]) {
			if _, isChosen := slices.BinarySearch(chosen, j); isChosen && !isFreed[j] && len(freed) < count {
				isFreed[j], freed = true, append(freed, j)
			}
		}
	}
	const stepsPerVariable = 10
	for steps, followed := 0, 0; len(freed) < min(count, len(chosen)) && steps < stepsPerVariable*count; steps++ {
		candidates := chosen
		switch {
		case followed < len(freed):
			for _, k := range s.near(freed[followed]) {
				if wanted[k] {
					makeWay(k)
				}
			}
			followed++
			continue
		case len(wanted) > 0:
			candidates = slices.Sorted(maps.Keys(wanted))
		case len(freed) > 0:
			candidates = s.near(freed[random.IntN(len(freed))])
		}
		makeWay(candidates[random.IntN(len(candidates))])
	}
	return isFreed
}

// near lists a variable and those that share a row with it.
func (s *neighbourhoods) near(j int) []int {
	list := []int{j}
	for _, in := range s.columns[j] {
		for _, e := range s.core.Form.Rows[in.Index].Entries {
			list = append(list, e.Index)
		}
	}
	return list
}
