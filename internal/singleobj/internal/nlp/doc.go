// Package nlp solves convex nonlinear programs in extended form with a sparse
// primal-dual interior-point method.
//
// The search never relies on it for a bound: its solutions are checked against
// the model and serve as points and as places for cuts.
//
// Start with problem.go, then interior.go.
package nlp
