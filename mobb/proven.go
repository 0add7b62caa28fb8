package mobb

import (
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
)

// Proven returns the targets of the live corners that no node has open. By the
// search's invariant, no feasible point lies at or below one of them.
func (s *Search) Proven() (targets [][]float64) {
	live := s.everything()
	open := map[*archive.LocalUpperBound]bool{}
	s.eachOpen(func(some openings) {
		for _, o := range some {
			open[o.corner] = true
		}
	})
	for _, o := range live {
		// A corner that has died meanwhile is missing from the nodes without being proven.
		if !open[o.corner] && o.corner.Live() {
			targets = append(targets, o.corner.Target)
		}
	}
	return targets
}

// unproven returns the live corners whose targets are not at or below one that an earlier search has proven.
func (s *Search) unproven(proven [][]float64) openings {
	slices.SortFunc(proven, slices.Compare)
	return slices.DeleteFunc(s.everything(), func(o opening) bool {
		from, _ := slices.BinarySearchFunc(proven, o.corner.Target, slices.Compare)
		return slices.ContainsFunc(proven[from:], func(target []float64) bool { return front.Below(o.corner.Target, target) })
	})
}

// everything returns the live corners that the bounds on single objectives leave open.
func (s *Search) everything() openings {
	return openings{{corner: s.archive.Root(), wall: s.ideal[0]}}.refresh(s.ideal)
}
