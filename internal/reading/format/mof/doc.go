// Package mof reads MathOptFormat, the JSON files that JuMP writes (Legat,
// Dowson, Dias Garcia and Lubin 2021), from version 0.4 on.
//
// A model is variables, an objective function that may be a vector, and
// constraints of the form "function in set". Start with read.go; functions.go
// and sets.go translate the two halves of a constraint.
package mof
