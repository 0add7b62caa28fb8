// Package compact searches the subtree of a linear model in integers once reduced costs have fixed most of its variables.
//
// Such a tree has millions of nodes that differ little, so what counts is the cost of one. Each node therefore holds only the
// rows and columns that are left, and the dense inverse of the part of the basis that is not logical. A child works on a copy,
// so there is nothing to undo and nothing to factor. Rounding errors in the inverse only cost time, since every
// bound is recomputed from its multipliers (certificate.go).
//
// Start with tree.go.
package compact
