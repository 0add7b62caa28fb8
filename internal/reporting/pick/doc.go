// Package pick chooses among the points of a front: one by a rule, or a few
// that stand for all the others.
//
// Every rule works on regrets, so that units do not matter. Start with [New].
// The rules for one point are in rules.go, and thin.go has the one for several.
// [Candidates] are what is left of a front to choose from.
package pick
