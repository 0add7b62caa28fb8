// Package mobb is the multi-objective branch-and-bound.
//
// What the points found so far do not dominate is the search region: a set of boxes
// in objective space, called zones, each below a local upper bound (Klamroth, Lacour and
// Vanderpooten 2015). The target of a zone lies below that bound by the tolerance.
//
// A node of the search is a box of variables and the zones that are still open in it:
// those whose target its relaxation may reach. The search keeps one invariant. If a
// feasible point lies below the target of a live zone, then some waiting node holds that
// point and has that zone, or an ancestor of it, open. So when no node is left the points
// are the front to within the tolerance, and until then the waiting nodes give the gap.
//
// Start with solve.go, then worker.go and bound.go. The published variant is in classic.go,
// exchange.go is how the workers share, and split.go and part.go divide a front among machines.
package mobb
