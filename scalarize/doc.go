// Package scalarize finds points of a front by solving single-objective problems.
// These are the methods to compare package mobb with.
//
// [Lexicographic] gives the ends of the front (payoff.go), which the others start from.
// [WeightedSum] works on a grid (sweep.go) or by dichotomy (dichotomy.go), and
// [EpsilonConstraint] on a grid or adaptively (epsilon.go).
//
// Start with methods.go.
package scalarize
