// Package pareto computes the Pareto front of a convex mixed-integer nonlinear
// program, with a proof of how close it is.
//
// Build a model with package model, or load one with package problems, and
// pass it to [Solve]. [Result] states what is proven.
package pareto
