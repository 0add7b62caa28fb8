// Package singleobj minimizes weighted sums of a model's objectives, with caps on each.
// It is the core that all methods for fronts rest on.
//
// Its default algorithm is LP/NLP-based branch-and-cut, with spatial branching for
// nonconvex terms. The decompositions for convex models have a file each.
//
// Start with solver.go, then search.go and explore.go.
package singleobj
