// Package lp reads and writes the LP files of CPLEX and Gurobi, which Pyomo,
// JuMP, PuLP and GLPK write too. docs/formats.md lists the sections, and what is
// chosen where dialects disagree.
//
// Start at [Read]: it hands each statement to the method of the current section,
// which fills in a quadratic.Model.
package lp
