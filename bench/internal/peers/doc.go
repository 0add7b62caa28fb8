// Package peers drives other solvers through the single-objective problems of a
// loop, as a skilled user would, on one thread and with default settings.
//
// HiGHS and SCIP run through highspy and PySCIPOpt, each in the first Python on
// PATH that has it. One solver object serves all solves of a model, and starts
// each from the last solution (warm.py). CBC runs as a process for each solve if
// it is on PATH. It is here because even so it is often the quickest on small
// integer programs.
//
// Start with solver.go.
package peers
