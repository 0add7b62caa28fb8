// Package cutting finds cuts for the mixed-integer rows of a relaxation.
//
// Cliques come from the conflicts between binaries (cliques.go). Every other cut
// comes one way. Rows are added up, along a path (paths.go) or by
// the multipliers of a row of the simplex tableau, which gives Gomory's cuts.
// The sum is rewritten in distances from bounds (knapsack.go), and that knapsack
// row is rounded (rounding.go) or covered (cover.go). So a cut is valid for any
// multipliers, however inaccurate.
//
// Start with separator.go.
package cutting
