// Package problems builds models from files: users' own models in AMPL, .nl,
// MPS, LP or MathOptFormat, and the built-in problems: a hydro plant or valley,
// a knapsack with any number of objectives, a portfolio, and a water network.
//
// [Load] reads a file and [Example] an embedded example. Either gives an
// ordinary model to pass to pareto.Solve. The files are described in
// docs/formats.md, docs/hydro.md, docs/knapsack.md, docs/portfolio.md and docs/water.md.
//
// A mistake in a file is an error of one line, "file:line: what is wrong".
package problems
