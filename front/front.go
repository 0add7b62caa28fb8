package front

import "slices"

// Front is a set of points in the model's own terms, in ascending order of the first objective.
type Front struct {
	Objectives []Objective
	// Values holds the objective values of each point, in the model's own signs.
	Values [][]float64
	// Solutions holds the variables of each point in the order of their declaration. It may be nil.
	Solutions [][]float64
}

// New returns the front of points that have the model's own variables, and all objectives minimized.
func New(objectives []Objective, points []*Point) Front {
	f, signed := Front{Objectives: objectives}, make([]Point, len(points))
	for i, p := range points {
		signed[i] = Point{Objectives: unsignZeros(f.flip(p.Objectives)), Variables: unsignZeros(p.Variables)}
	}
	slices.SortFunc(signed, func(a, b Point) int { return slices.Compare(a.Objectives, b.Objectives) })
	for _, p := range signed {
		f.Values, f.Solutions = append(f.Values, p.Objectives), append(f.Solutions, p.Variables)
	}
	return f
}

// Points returns the points with all objectives minimized, as the indicators take them.
func (f Front) Points() []*Point {
	points := make([]*Point, len(f.Values))
	for i, values := range f.Values {
		if points[i] = (&Point{Objectives: f.flip(values)}); f.Solutions != nil {
			points[i].Variables = f.Solutions[i]
		}
	}
	return points
}

// flip returns a copy of the values in which those of maximized objectives are negated.
func (f Front) flip(values []float64) []float64 {
	values = slices.Clone(values)
	for k, o := range f.Objectives {
		if o.Maximize {
			values[k] = -values[k]
		}
	}
	return values
}

// unsignZeros replaces -0, which would print as such.
func unsignZeros(values []float64) []float64 {
	for i, v := range values {
		if v == 0 {
			values[i] = 0
		}
	}
	return values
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
