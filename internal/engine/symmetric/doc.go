// Package symmetric is the linear algebra of quadratic forms: whether one is
// convex, how it is a sum of squares, and how much of its diagonal can be split off.
//
// Start with matrix.go.
package symmetric
