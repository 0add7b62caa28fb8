// Package simplex solves a long sequence of closely related linear programs,
//
//	minimize c.x  subject to  rowLower <= A x <= rowUpper,  lower <= x <= upper,
//
// keeping one basis while bounds, costs and rows change.
//
// Internally each row i has a logical variable s_i with A x + s = 0, so that
// all constraints are bounds. The dual simplex (dual.go) follows changes of
// bounds and rows, and makes the first solve (phaseone.go). The primal simplex
// (primal.go) follows changes of costs. No answer
// is taken on trust: a bound is recomputed from the duals, and infeasibility
// from a Farkas ray (certificate.go).
//
// Start with solve.go.
package simplex
