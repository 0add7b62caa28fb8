// Package presolve tightens a draft without losing a point of the front: it rounds and drops
// rows, fixes dominated columns, and probes. Only dominance.go and slacks.go look at the
// objectives, and then at all of them. Start with the list of steps in presolve.go.
package presolve
