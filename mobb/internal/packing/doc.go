// Package packing finds the exact front of a binary knapsack with many objectives
// by enumerating its packings. The corners of a search region grow exponentially
// with the number of objectives, and a list of points does not. So for few items
// this beats the branch-and-bound.
//
// Start with knapsack.go.
package packing
