// Package compose builds what several formats state alike: the operators of
// expression trees, piecewise-linear terms, and special ordered sets.
package compose
