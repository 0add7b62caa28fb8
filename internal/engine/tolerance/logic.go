package tolerance

// The tolerances of logic and rounding.
const (
	// Strict is the margin, relative to the size of its sides, by which a strict comparison of continuous
	// values must hold. It is below Feasibility, and above what the LP takes for zero.
	Strict = 1e-7
	// StrictFeasibility applies to the linear rows of a model with such a margin. With more,
	// x + y = 20 would admit a point at which x < 10 and y < 10.
	StrictFeasibility = 1e-8
	// LargestBigM is the largest coefficient of a binary that switches a row off, relative to the row's own.
	// Beyond it, a binary that is whole within Integrality could hide a violation of a whole unit.
	LargestBigM = 1e5
	// LargestStrictBigM is the same for a row with the margin Strict, which the LP must still see.
	LargestStrictBigM = 1e3
	// LargestTangent is the ratio from which an arctangent is stated by its sine and cosine.
	LargestTangent = 1e3
)
