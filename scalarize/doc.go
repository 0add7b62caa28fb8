// Package scalarize finds points of a front by solving single-objective
// problems: lexicographic optima (payoff.go), weighted sums on a grid (grid.go)
// or by dichotomy (dichotomy.go), and the epsilon-constraint method on a grid
// (grid.go) or adaptively (epsilon.go).
//
// Weights and tolerances refer to the objectives in units of their scales.
package scalarize
