package simplex

// All tolerances apply to the scaled problem, whose entries and costs are near 1.
const (
	// primalTolerance is how far a basic variable may leave its bounds.
	primalTolerance = 1e-9
	// looseTolerance replaces it for a variable that no pivot can repair and no ray convicts.
	looseTolerance = 1e-6
	// dualTolerance is how far a reduced cost may have the wrong sign.
	dualTolerance = 1e-9
	// basicTolerance replaces it for a basic column, whose reduced cost sums the duals that were taken for zero.
	basicTolerance = 3e-8
	// pivotTolerance is the smallest entry that a ratio test considers.
	pivotTolerance = 1e-9
	// smallPivot is the ratio to an earlier breakpoint's pivot below which that one is preferred.
	smallPivot = 1e-4
	// pivotAgreement is the relative difference between a pivot computed by row
	// and by column beyond which the factors are no longer trusted.
	pivotAgreement = 1e-8
	// singularTolerance is the smallest pivot of a factorization.
	singularTolerance = 1e-11
	// markowitzThreshold is the smallest ratio of a pivot to its column's largest entry.
	markowitzThreshold = 0.1
	// negligible entries of a solve are dropped.
	negligible = 1e-14
	// roundoff is the error allowed for a certificate's sum, relative to its terms.
	roundoff = 1e-15
	// cancellation is the size, relative to its terms, of a reduced cost that is zero in truth.
	cancellation = 1e-12
	// distant is a bound so far away that such an error would show in a certificate.
	distant = 1e3
	// perturbation is the relative size of the random shifts that break a cycle.
	perturbation = 5e-7
	// smallestWeight keeps steepest-edge weights positive.
	smallestWeight = 1e-4
)
