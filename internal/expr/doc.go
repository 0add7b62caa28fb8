// Package expr holds the immutable expression trees behind package model:
// their values, exact derivatives, interval bounds and printed form.
//
// Start with node.go. Flat multiplies out sums, and Curve is a function of one variable.
// Conditions, if and rounding are in logic.go.
package expr
