// Package tolerance names the numerical tolerances of the solver, each once and
// with what it guards. This file has those that several parts share, and each other
// file those of one part. Limits on effort and shares of a gap stay with their methods.
package tolerance

const (
	// Feasibility is the promise: how far, relative to its size, a row or a bound may be violated.
	Feasibility = 1e-6
	// Integrality is the distance from a whole number that counts as none.
	Integrality = 1e-6
	// Tie is the relative difference up to which two values of an objective, or two bounds, are equal.
	Tie = 1e-9

	// Roundoff is the error of a few operations, relative to their terms.
	Roundoff = 1e-15
	// SumRoundoff is the error of a long sum, relative to its terms.
	SumRoundoff = 1e-14
	// Cancellation is the share of its terms below which the result of a longer calculation counts as zero.
	Cancellation = 1e-12
)
