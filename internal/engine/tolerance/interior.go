package tolerance

// The tolerances of the interior-point method. They apply to the scaled problem.
const (
	// Residual is the goal for the largest residual of a row or a gradient.
	Residual = 1e-9
	// Complementarity is the goal for the mean complementarity.
	Complementarity = 1e-11
	// AcceptableResidual replaces both once the iteration makes no more progress.
	AcceptableResidual = 1e-6
	// ShortestStep is the length below which a step is no progress.
	ShortestStep = 1e-8
	// Regularization makes the Newton system quasi-definite, so that any order of pivots works (Vanderbei 1995).
	Regularization = 1e-9
	// InertiaShift is the least multiple of the identity that is added to an indefinite Hessian.
	InertiaShift = 1e-6
	// Refinement is the residual, relative to the right side, that ends iterative refinement.
	Refinement = 1e-10
	// Release is the reduced cost, relative to the largest entry of the gradient, that frees a variable from its bound.
	Release = 1e-7
)
