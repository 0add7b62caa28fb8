package tolerance

// The tolerances of cuts from linear rows.
const (
	// Efficacy is the distance, in scaled variables, by which a cut must remove the point.
	Efficacy = 1e-4
	// Dynamism is the largest ratio between the scaled coefficients of a cut.
	Dynamism = 1e5
	// CutCancellation is the size, relative to its terms, of a coefficient that is zero in truth.
	CutCancellation = 1e-11
	// CutSafety relaxes a cut, relative to the terms of its limit, by more than their rounding errors.
	CutSafety = 1e-11
	// Cover is by how much, relatively, the weight of a cover must exceed the capacity.
	Cover = 1e-9
	// TightRow is the difference, relative to the variable that they eliminate, up to which two rows are equally tight.
	TightRow = 1e-6
)
