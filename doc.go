// Package pareto computes the Pareto front of a mixed-integer nonlinear program,
// with a proof of how close it is. The program need not be convex if the variables
// of its nonconvex terms are bounded.
//
// Build a model with package model, or load one with package problems, and
// pass it to [Solve]. [Result] states what is proven.
package pareto
