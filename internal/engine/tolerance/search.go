package tolerance

// The tolerances of the relaxation and its cuts.
const (
	// CutViolation is the violation, relative to a cut's terms, that the LP can still act on.
	CutViolation = 1e-9
	// HiddenViolation is how far, relative to its terms, a row must be violated in
	// truth to get cuts although the LP sees it as slack.
	HiddenViolation = 1e-3
	// PoolViolation is the violation, relative to its terms, at which a cut returns from the pool.
	PoolViolation = 1e-5
	// RayViolation is the violation, relative to a cut's terms, below which a ray satisfies a term.
	RayViolation = 1e-7
	// SteepCutProgress is the relative violation up to which a very steep tangent makes no progress.
	SteepCutProgress = 1e-6
	// SwitchedOn is how far a switch must be on for the argument of its on state to be defined.
	SwitchedOn = 1e-18
	// DualNoise is the share of the largest slope of a Benders cut below which a slope is a rounding error.
	DualNoise = 1e-10
)

// The tolerances of points and of branching.
const (
	// MixedFeasibility stays clear of Feasibility, which others recompute with their own rounding.
	MixedFeasibility = Feasibility / 2
	// IntegerFeasibility applies if all variables are integer: nothing but rounding may be forgiven then.
	IntegerFeasibility = 1e-9
	// Agreement is the relative difference up to which two points have the same value of a variable.
	Agreement = 1e-7
	// SetMember is the size up to which a member of an ordered set counts as zero.
	SetMember = 1e-9
	// NarrowestRange is the width, relative to its values, below which a range is not split.
	NarrowestRange = 1e-11
	// WideRange is the width, relative to the end nearest to zero or to 1, from which a range is treated like one without a bound.
	WideRange = 1e6
	// Improvement is the least relative change of a continuous objective that a search pursues.
	Improvement = 1e-7
)

// The default gaps, for objectives that depend on continuous variables.
const (
	// OptimumGap is for one objective.
	OptimumGap = 1e-4
	// FrontGap is for several.
	FrontGap = 1e-3
	// VertexGap is for the extreme supported points of a linear model, which are finitely many.
	VertexGap = 1e-7
)
