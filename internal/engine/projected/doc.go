// Package projected solves the perspective relaxation of a extended.Projection
// without an LP. For given weights of the objectives each indicator is minimized
// out (block.go). That leaves a separable convex program, which a search among
// breakpoints solves if it is quadratic with one row (budget.go), and the
// interior-point method otherwise (network.go). The bound is the Lagrangian one
// for the prices that those return, so it does not depend on their accuracy.
//
// Start with solver.go.
package projected
