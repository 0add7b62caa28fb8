package mobb

import (
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
)

// Proven returns the targets of the live zones that no node has open. By the
// search's invariant, no feasible point lies at or below one of them.
func (s *search) Proven() (targets [][]float64) {
	live := s.everything()
	open := map[*archive.LocalUpperBound]bool{}
	s.eachOpen(func(some region) {
		for _, z := range some {
			open[z.upper] = true
		}
	})
	for _, z := range live {
		// A zone that has died meanwhile is missing from the nodes without being proven.
		if !open[z.upper] && z.upper.Live() {
			targets = append(targets, z.upper.Target)
		}
	}
	return targets
}

// unproven returns the live zones whose targets are not at or below one that an earlier search has proven.
func (s *search) unproven(proven [][]float64) region {
	slices.SortFunc(proven, slices.Compare)
	return slices.DeleteFunc(s.everything(), func(z zone) bool {
		from, _ := slices.BinarySearchFunc(proven, z.upper.Target, slices.Compare)
		return slices.ContainsFunc(proven[from:], func(target []float64) bool { return front.Below(z.upper.Target, target) })
	})
}

// everything returns the live zones that the bounds on single objectives leave open.
func (s *search) everything() region {
	return region{{upper: s.archive.Root(), support: s.ideal[0]}}.refresh(nil, s.ideal)
}
