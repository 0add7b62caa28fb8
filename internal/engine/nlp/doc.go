// Package nlp solves nonlinear programs in extended form with a sparse
// primal-dual interior-point method, locally if they are not convex.
//
// The search never relies on it for a bound: its solutions are checked against
// the model and serve as points and as places for cuts.
//
// Start with problem.go, then interior.go.
package nlp
