package front

// Front is a set of points in the model's own terms, in ascending order of the first objective.
type Front struct {
	Objectives []Objective
	// Values holds the objective values of each point, in the model's own signs.
	Values [][]float64
	// Solutions holds the variables of each point in the order of their declaration. It may be nil.
	Solutions [][]float64
}

// Objective is one axis of a front.
type Objective struct {
	Name, Unit string
	Maximize   bool
}

// Result is what a method has found, and what it has proven.
type Result struct {
	// Points are nondominated among themselves, and in lexicographic order.
	Points []*Point
	// For every feasible solution there is a point that is worse by at most
	// Gap*Scale[k] in each objective k. Gap is +Inf if nothing is proven, and
	// Scale is nil if there are no points.
	Gap   float64
	Scale []float64
	// Heuristic reports that a method which proves no gap has run to its end.
	Heuristic bool
	// Infeasible reports that the model has no solution.
	Infeasible bool
	// Unbounded, unless it is nil, marks the objectives that can be improved without limit.
	Unbounded []bool
}
