package scalarize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// envelope is the polyhedron of all (w, h) with w a vector of weights and
// h <= w.y for each point y, kept as its vertices and edges by the double description
// method (Fukuda and Prodon 1996). Constraint k < p is w_k >= 0, and p+i is that of point i.
// A cut walks along the edges, so it takes time only for the vertices that it meets.
type envelope struct {
	start    archive.Start
	rounding front.Rounding
	points   []*front.Point
	vertices []*vertex // in the order of their making, with those that were cut off
	taken    int       // how many of them takeUnconfirmed has passed
}

// vertex is a vertex of the envelope or, with zero weights, its ray downwards.
type vertex struct {
	weights []float64
	// The least weighted sum of all solutions lies between bound and height.
	height, bound float64
	tight         []int // constraints, in ascending order
	neighbours    []*vertex
	cutOff        bool
}

func (v *vertex) slack(y []float64) float64 { return floats.Dot(v.weights, y) - v.height }

func link(a, b *vertex) {
	a.neighbours, b.neighbours = append(a.neighbours, b), append(b.neighbours, a)
}

func newEnvelope(start archive.Start, rounding front.Rounding) *envelope {
	p := len(start.Scale)
	e := &envelope{start: start, rounding: rounding, points: []*front.Point{start.Points[0]}, taken: 1}
	down := &vertex{weights: make([]float64, p), height: -1}
	for k := range p {
		down.tight = append(down.tight, k)
	}
	e.vertices = append(e.vertices, down)
	ideal := slices.Repeat([]float64{math.Inf(-1)}, p)
	copy(ideal, start.Ideal)
	for k, bound := range e.coordinates(&front.Point{Objectives: ideal}) {
		corner := &vertex{weights: goal.Only(k, p), bound: bound, tight: slices.Concat(down.tight[:k], down.tight[k+1:], []int{p})}
		for _, v := range e.vertices {
			link(v, corner)
		}
		e.vertices = append(e.vertices, corner)
	}
	for _, point := range start.Points[1:] {
		e.add(point)
	}
	return e
}

// coordinates returns a point's distance from the first one, in units of the scale.
func (e *envelope) coordinates(point *front.Point) []float64 {
	y := slices.Clone(point.Objectives)
	floats.Sub(y, e.points[0].Objectives)
	floats.Div(y, e.start.Scale)
	return y
}

// pointAt returns a point that attains the height of a vertex.
func (e *envelope) pointAt(v *vertex) *front.Point {
	return e.points[v.tight[len(v.tight)-1]-len(v.weights)]
}

// takeUnconfirmed returns up to n of the oldest vertices that have not been
// returned before. A vertex that then survives the point found for it is confirmed.
func (e *envelope) takeUnconfirmed(n int) (taken []*vertex) {
	for ; e.taken < len(e.vertices) && len(taken) < n; e.taken++ {
		if v := e.vertices[e.taken]; !v.cutOff {
			taken = append(taken, v)
		}
	}
	return taken
}

// ties returns the rounding errors of a point's coordinates.
func (e *envelope) ties(point *front.Point) []float64 {
	ties := e.coordinates(point)
	for k, value := range point.Objectives {
		ties[k] = e.rounding.Slack(k, value)/e.start.Scale[k] + tolerance.Cancellation*(1+math.Abs(ties[k]))
	}
	return ties
}

// add cuts the envelope with the constraint of a point, unless that cuts off no more than rounding.
func (e *envelope) add(point *front.Point) { e.addAt(e.vertices[0], point) }

// addAt is add for a point that is likely to cut off the given vertex, which saves the search for one.
func (e *envelope) addAt(first *vertex, point *front.Point) {
	y, ties := e.coordinates(point), e.ties(point)
	outside := func(v *vertex) bool { return !v.cutOff && v.slack(y) < -floats.Dot(v.weights, ties) }
	inside := func(v *vertex) bool { return v.slack(y) > floats.Dot(v.weights, ties) }
	if !outside(first) {
		i := slices.IndexFunc(e.vertices, outside)
		if i < 0 {
			return
		}
		first = e.vertices[i]
	}
	constraint := len(y) + len(e.points)
	e.points = append(e.points, point)
	var facet []*vertex
	reached := reach(first, inside)
	for _, v := range reached {
		if v.cutOff = outside(v); !v.cutOff {
			v.tight, facet = append(v.tight, constraint), append(facet, v)
			continue
		}
		for _, in := range v.neighbours {
			if inside(in) {
				crossing := between(in, v, y, append(common(in.tight, v.tight), constraint))
				in.neighbours[slices.Index(in.neighbours, v)], crossing.neighbours = crossing, []*vertex{in}
				facet, e.vertices = append(facet, crossing), append(e.vertices, crossing)
			}
		}
		v.neighbours = nil
	}
	linkFacet(facet)
}

// reach returns the vertices that edges connect with the first, without passing one that is inside.
func reach(first *vertex, inside func(*vertex) bool) []*vertex {
	reached, seen := []*vertex{first}, map[*vertex]bool{first: true}
	for i := 0; i < len(reached); i++ {
		for _, v := range reached[i].neighbours {
			if !seen[v] && !inside(v) {
				reached, seen[v] = append(reached, v), true
			}
		}
	}
	return reached
}

// linkFacet gives the vertices of a new facet their edges within it, in place of those to vertices that are cut off.
// Two vertices have an edge if no third one has all the constraints that are tight at both.
func linkFacet(facet []*vertex) {
	for i, a := range facet {
		a.neighbours = slices.DeleteFunc(a.neighbours, func(v *vertex) bool { return v.cutOff })
		for _, b := range facet[:i] {
			shared := common(a.tight, b.tight)
			third := func(v *vertex) bool { return v != a && v != b && len(common(shared, v.tight)) == len(shared) }
			if len(shared) >= len(a.weights)-1 && !slices.Contains(a.neighbours, b) && !slices.ContainsFunc(facet, third) {
				link(a, b)
			}
		}
	}
}

// common returns the intersection of two ascending lists.
func common(a, b []int) (both []int) {
	for _, item := range a {
		if _, found := slices.BinarySearch(b, item); found {
			both = append(both, item)
		}
	}
	return both
}

// between returns the place on an edge where the constraint of y is tight.
// The least weighted sum is concave in the weights, so the bounds at the ends give one there.
func between(in, out *vertex, y []float64, tight []int) *vertex {
	ofIn, ofOut := -out.slack(y), in.slack(y)
	weights := floats.ScaleTo(make([]float64, len(y)), ofIn, in.weights)
	floats.AddScaled(weights, ofOut, out.weights)
	sum := floats.Sum(weights)
	floats.Scale(1/sum, weights)
	return &vertex{weights: weights, height: floats.Dot(weights, y), bound: (ofIn*in.bound + ofOut*out.bound) / sum, tight: tight}
}

// gap returns how far, in units of a scale, a solution can lie beyond the convex hull of the points.
// That is the most by which the envelope exceeds the least weighted sum. The excess is convex on each facet, so it is largest at a vertex.
func (e *envelope) gap(scale []float64) (gap float64) {
	units := floats.DivTo(make([]float64, len(scale)), scale, e.start.Scale)
	for _, v := range e.vertices[1:] {
		if !v.cutOff && v.height-v.bound > floats.Dot(v.weights, e.ties(e.pointAt(v))) {
			gap = max(gap, (v.height-v.bound)/floats.Dot(v.weights, units))
		}
	}
	return gap
}

// extremePoints returns the points that define facets. Any other is optimal only
// for weights that also make another point optimal, or that leave out an objective.
func (e *envelope) extremePoints() (extreme []*front.Point) {
	p := len(e.start.Scale)
	alwaysTight := make([][]int, p+len(e.points)) // with each constraint
	for _, v := range e.vertices {
		if v.cutOff {
			continue
		}
		for _, c := range v.tight {
			if alwaysTight[c] == nil {
				alwaysTight[c] = v.tight
			}
			alwaysTight[c] = common(alwaysTight[c], v.tight)
		}
	}
	for i, point := range e.points {
		if len(alwaysTight[p+i]) == 1 {
			extreme = append(extreme, point)
		}
	}
	return extreme
}
