package tolerance

// The tolerances of nonconvex functions and their envelopes.
const (
	// FunctionValue is the error allowed for the value of a function, relative to its size.
	FunctionValue = 1e-12
	// DerivedInterval is the relative error allowed for the ends of a propagated interval.
	DerivedInterval = 1e-11
	// InflectionWidth is the relative width down to which an interval of unknown curvature is divided.
	InflectionWidth = 1e-5
	// PoleWidth replaces it where the second derivative is unbounded.
	PoleWidth = 1e-13
	// ShortSegment is the share of a function's range below which a stretch of one curvature gets no binary of its own.
	ShortSegment = 1e-4
	// Breakpoint is the least distance of a new breakpoint or tangent from the others, relative to its segment.
	Breakpoint = 1e-6
	// BesideZero is where the one-sided slope at zero is taken.
	BesideZero = 1e-150
	// Smoothing is about how far a smoothed function may be from the true one.
	Smoothing = 1e-11
	// StateShare is how far a state must hold to count in a solution.
	StateShare = 1e-7
	// EnvelopeEntry is the share of a cut's range below which an entry is left out.
	EnvelopeEntry = 1e-10
)
