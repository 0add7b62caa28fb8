// Package expr holds the immutable expression trees behind package model:
// their values, exact derivatives, interval bounds and printed form.
//
// Start with node.go.
package expr
