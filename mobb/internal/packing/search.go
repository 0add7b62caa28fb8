package packing

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

// leadingItems is the number of items whose choices make up the tasks of the workers.
const leadingItems = 10

// Search is one enumeration. Its methods are safe for concurrent use.
type Search struct {
	*Knapsack
	core  *core.Core
	start archive.Start
	done  atomic.Bool

	mutex  sync.Mutex
	merged []list // of the finished tasks, by worker
}

// NewSearch returns a search that has not begun.
func NewSearch(k *Knapsack, c *core.Core, start archive.Start) *Search {
	return &Search{Knapsack: k, core: c, start: start, merged: slices.Repeat([]list{{width: len(start.Scale)}}, c.Workers)}
}

// Run enumerates until it is done or ctx ends.
func (s *Search) Run(ctx context.Context) {
	bounds, leading := s.bounds(), min(leadingItems, len(s.items))
	behind := make([]int, len(s.items)+1)
	for depth, it := range slices.Backward(s.items) {
		behind[depth] = behind[depth+1] + it.weight
	}
	// Each worker has a fixed share of the tasks, since its earlier ones decide which of two equal packings it keeps.
	workers := s.core.Workers
	parallel.For(workers, workers, func(_, id int) {
		w := &walker{Knapsack: s.Knapsack, bounds: bounds, behind: behind, leading: leading, found: list{width: len(s.start.Scale)}}
		for task, owner := range rand.New(rand.NewPCG(1, 1)).Perm(1 << leading) {
			if owner%workers == id && ctx.Err() == nil {
				s.core.Nodes.Add(w.run(uint64(task)))
				s.merge(&s.merged[id], &w.fresh)
			}
		}
	})
	s.done.Store(ctx.Err() == nil)
}

func (s *Search) merge(merged, fresh *list) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i, chosen := range fresh.packings {
		if y := fresh.at(i); !merged.covers(y) {
			merged.add(y, chosen)
		}
	}
}

// Proven returns nil, since the enumeration has no zones.
func (s *Search) Proven() [][]float64 { return nil }

// Outgrown is false, since the enumeration does not depend on the scale.
func (s *Search) Outgrown() bool { return false }

// Points returns the nondominated points so far.
func (s *Search) Points() []*front.Point {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	points := slices.Clone(s.start.Points)
	for _, chosen := range s.packings() {
		x := slices.Clone(s.empty)
		for depth, it := range s.items {
			if chosen>>depth&1 == 1 {
				x[it.variable] = 1 - x[it.variable]
			}
		}
		s.form.Complete(x)
		points = append(points, &front.Point{Objectives: s.form.Source.Minimized(s.form.Original(x)), Variables: x})
	}
	return s.form.Rounding().Nondominated(points)
}

// packings needs the mutex.
func (s *Search) packings() (all []uint64) {
	for _, merged := range s.merged {
		all = append(all, merged.packings...)
	}
	return all
}

// Len returns about their number.
func (s *Search) Len() int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return len(s.packings())
}

// Gap is 0 once the search is done. Until then only the bounds on single objectives are known.
func (s *Search) Gap(scale []float64) float64 {
	if s.done.Load() {
		return 0
	}
	gap := math.Inf(1)
	for _, p := range s.Points() {
		worst := 0.0
		for k, y := range p.Objectives {
			worst = max(worst, (y-s.start.Ideal[k])/scale[k])
		}
		gap = min(gap, worst)
	}
	return gap
}
