package tolerance

// The tolerances of bounds, presolve and the rules of convexity.
const (
	// Bound is the relative distance at which two bounds meet.
	Bound = 1e-9
	// Propagation is how far, relative to its terms, a row must be violated to rule something out.
	Propagation = 1e-9
	// Strengthening is the share of a row's size by which it must tighten to be rewritten.
	Strengthening = 1e-6
	// Level is the relative amount by which a bound on a term is relaxed before it is inverted.
	Level = 1e-7
	// Farthest is where a search along an unbounded range ends.
	Farthest = 1e9
	// Decimal is the relative error with which a decimal coefficient is recognized.
	Decimal = 1e-13
	// StepSafety shortens an objective's step, so that a bound that is off by rounding stays on the safe side.
	StepSafety = 1e-6
	// MagnitudeSafety shortens it further, relative to the objective's magnitude.
	MagnitudeSafety = 1e-11
	// ObjectiveNoise is the rounding error of an objective relative to its unit.
	ObjectiveNoise = 1e-13
	// Exponent is how far exponents such as 1/3 and 3 may be from cancelling.
	Exponent = 1e-12
	// Eigenvalue is the size, in a matrix scaled to a unit diagonal, of an entry or an eigenvalue that is taken for zero.
	Eigenvalue = 1e-10
	// RootArgument is how far below zero rounding errors may leave the argument of a root.
	RootArgument = 1e-8
	// Denominator stands in for a denominator of zero, where a perspective is its limit.
	Denominator = 1e-100
)
