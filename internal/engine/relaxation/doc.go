// Package relaxation bounds a goal over a box of variables, and does nothing else.
//
// Its back ends share one interface. The [LP] is a linear outer approximation
// with one basis and one set of cuts, which follows a search from node to node
// and from goal to goal. The others are the projected perspective relaxation,
// the nonlinear relaxation, and local solves, which prove nothing.
//
// Start with relaxation.go, then lp.go.
package relaxation
