// Package syntax parses the AMPL and GNU MathProg modelling languages, and the
// plain arithmetic formulas that are a part of them.
//
// A [Parser] hands out one [Statement] at a time. It knows nothing of what names
// mean, so the records of a data statement, whose shape depends on a
// declaration, are left to the caller as tokens. Start with tree.go, then
// expression.go.
//
// A mistake unwinds the stack through [Position.Fail], here and in the packages
// that evaluate the trees. [Catch] turns it into an error.
package syntax
