// Package piecewise replaces the nonlinear functions of a program, each of one
// or two variables, by piecewise-linear ones, stated with binaries and linear
// rows. The methods for two variables are those of D'Ambrosio's thesis (2009),
// chapter 4, without their big-M rows: a function is a weighted sum of its values.
//
// Start with approximate.go. An axis cuts one variable into pieces, and a grid
// spreads the weights of two axes over the pairs of their breakpoints.
package piecewise
