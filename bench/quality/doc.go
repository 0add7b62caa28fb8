// Quality measures how good a front is after a given time, for pareto, for
// NSGA-II from pymoo and for a loop around HiGHS or SCIP, each on one thread. It
// prints a Markdown table and draws one figure:
//
//	go run ./bench/quality -plot quality.png
//	go run ./bench/quality -only hydro -limit 1m -seed 2
//
// The distance of a front is the additive epsilon indicator: the least share of
// the ranges by which its points must improve to cover the reference front. That
// consists of the best points of all methods, and of one more run of pareto on
// all cores at a finer tolerance. It is thus only as near to the true front as
// that run has proven, and the table says how near that is.
//
// The proven gap is pareto's own. The loop's is the same measure, taken from the
// bounds of its solves (loop.go). NSGA-II proves none.
//
// Pareto runs anew for each time limit, with its default settings. The peers run
// once, and are charged neither for starting nor for handing over solutions.
// NSGA-II has an encoding, a repair and first guesses made for each model, and
// keeps every nondominated solution that it meets (nsga.py). All solutions of the
// peers are checked against the model. A peer that is not installed is left out.
package main
