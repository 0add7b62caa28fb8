// Package mobb is the multi-objective branch-and-bound.
//
// What the archive of points does not cover is a set of boxes, each known by
// its corner. A node of the search is a set of variable bounds and the corners
// that are still open in it: those whose target its relaxation may reach. The
// search keeps one invariant. If a feasible point lies below the target of a
// live corner, then some waiting node holds that point within its bounds and
// has that corner, or an ancestor of it, open. So when no node is left the
// archive is the front to within the margins, and until then the waiting nodes
// give the gap.
//
// Start with worker.go.
package mobb
