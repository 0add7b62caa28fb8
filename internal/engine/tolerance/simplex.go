package tolerance

// The tolerances of the simplex method. They apply to the scaled problem, whose entries and costs are near 1.
const (
	// Primal is how far a basic variable may leave its bounds.
	Primal = 1e-9
	// LoosePrimal replaces it for a variable that no pivot can repair and no ray proves infeasible.
	LoosePrimal = 1e-6
	// Dual is how far a reduced cost may have the wrong sign.
	Dual = 1e-9
	// BasicDual replaces it for a basic column, whose reduced cost sums the duals that were taken for zero.
	BasicDual = 3e-8
	// Pivot is the smallest entry that a ratio test considers.
	Pivot = 1e-9
	// SmallPivot is the ratio to an earlier breakpoint's pivot below which that one is preferred.
	SmallPivot = 1e-4
	// PivotAgreement is how far, relatively, a pivot by row and by column may differ while the factors are trusted.
	PivotAgreement = 1e-8
	// Singular is the smallest pivot of a factorization.
	Singular = 1e-11
	// Markowitz is the smallest ratio of a pivot to its column's largest entry.
	Markowitz = 0.1
	// Drop is the size below which an entry of a solve is dropped.
	Drop = 1e-14
	// DistantBound is so far away that a reduced cost within Cancellation would show in a certificate.
	DistantBound = 1e3
	// Perturbation is the relative size of the random shifts that break a cycle.
	Perturbation = 5e-7
	// EdgeWeight keeps steepest-edge weights positive.
	EdgeWeight = 1e-4
	// ScaledDetail is the least scaled size of an amount that must be resolved.
	ScaledDetail = 1e-4
	// LargestScaled is the scaled size of a variable at which its rounding errors come near Primal.
	LargestScaled = 1e6
	// ZeroBound is the size up to which bounds are rounding errors around zero, and say nothing about a scale.
	ZeroBound = 1e-11
)

// Package compact never factors its basis afresh, so it allows for larger errors.
const (
	// DensePrimal takes the place of Primal.
	DensePrimal = 1e-8
	// DensePivot takes the place of Pivot.
	DensePivot = 1e-7
	// DenseDrop takes the place of Drop.
	DenseDrop = 1e-11
)
