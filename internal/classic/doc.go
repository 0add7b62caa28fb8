// Package classic is the branch-and-bound of Cacchiani and D'Ambrosio ("A
// branch-and-bound algorithm for convex multi-objective mixed integer non-linear
// programming problems", 2014), for comparison with package mobb. It shares that
// search's relaxation, archive and refinement.
//
// Level j of the tree fixes the j-th integer variable, with a child for each
// value. A node's bound is one point, the ideal of its relaxation. Leaves are
// sampled by weighted sums, so no gap is proven for a continuous front.
package classic
