// Package regret chooses among the points of a front: one by a rule, or a few
// that stand for all the others.
//
// Every rule works on regrets, so that units do not matter. Start with [New].
// The rules for one point are in rules.go. thin.go chooses a few points with the
// least gap, and sample.go thousands that look like the whole front.
package regret
