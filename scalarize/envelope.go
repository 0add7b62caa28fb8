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
// h <= w.y for each point y, kept as its vertices by the double description
// method (Fukuda and Prodon 1996). Constraint k < p is w_k >= 0, and p+i is that of point i.
type envelope struct {
	start    archive.Start
	rounding front.Rounding
	points   []*front.Point
	vertices []*vertex
}

// vertex is a vertex of the envelope or, with zero weights, its ray downwards.
type vertex struct {
	weights   []float64
	height    float64
	tight     []int // constraints, in ascending order
	confirmed bool
}

func (v *vertex) slack(y []float64) float64 { return floats.Dot(v.weights, y) - v.height }

func newEnvelope(start archive.Start, rounding front.Rounding) *envelope {
	p := len(start.Scale)
	e := &envelope{start: start, rounding: rounding, points: []*front.Point{start.Points[0]}}
	down := &vertex{weights: make([]float64, p), height: -1, confirmed: true}
	for k := range p {
		down.tight = append(down.tight, k)
	}
	e.vertices = append(e.vertices, down)
	for k, y := range e.coordinates(start.Points[0]) {
		tight := slices.Concat(down.tight[:k], down.tight[k+1:], []int{p})
		e.vertices = append(e.vertices, &vertex{weights: goal.Only(k, p), height: y, tight: tight})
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
	for _, v := range e.vertices {
		if !v.confirmed && len(taken) < n {
			v.confirmed, taken = true, append(taken, v)
		}
	}
	return taken
}

// add cuts the envelope with the constraint of a point, unless that cuts off no more than rounding.
func (e *envelope) add(point *front.Point) {
	y := e.coordinates(point)
	constraint := len(y) + len(e.points)
	e.points = append(e.points, point)
	ties := make([]float64, len(y))
	for k, value := range point.Objectives {
		ties[k] = e.rounding.Slack(k, value)/e.start.Scale[k] + tolerance.Cancellation*(1+math.Abs(y[k]))
	}
	var kept, inside, on, outside []*vertex
	for _, v := range e.vertices {
		switch slack, tie := v.slack(y), floats.Dot(v.weights, ties); {
		case slack < -tie:
			outside = append(outside, v)
		case slack > tie:
			kept, inside = append(kept, v), append(inside, v)
		default:
			kept, on = append(kept, v), append(on, v)
		}
	}
	if len(outside) == 0 {
		e.points = e.points[:len(e.points)-1]
		return
	}
	for _, out := range outside {
		for _, in := range inside {
			if edge, adjacent := e.edge(in, out); adjacent {
				kept = append(kept, between(in, out, y, append(edge, constraint)))
			}
		}
	}
	for _, v := range on {
		v.tight = append(v.tight, constraint)
	}
	e.vertices = kept
}

// edge returns the constraints that are tight at both vertices, and whether
// those define an edge: whether no third vertex has them all.
func (e *envelope) edge(a, b *vertex) (shared []int, adjacent bool) {
	if shared = common(a.tight, b.tight); len(shared) < len(a.weights)-1 {
		return nil, false
	}
	return shared, !slices.ContainsFunc(e.vertices, func(v *vertex) bool {
		return v != a && v != b && len(common(shared, v.tight)) == len(shared)
	})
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
func between(in, out *vertex, y []float64, tight []int) *vertex {
	ofIn, ofOut := -out.slack(y), in.slack(y)
	weights := floats.ScaleTo(make([]float64, len(y)), ofIn, in.weights)
	floats.AddScaled(weights, ofOut, out.weights)
	floats.Scale(1/floats.Sum(weights), weights)
	return &vertex{weights: weights, height: floats.Dot(weights, y), tight: tight}
}

// extremePoints returns the points that define facets. Any other is optimal only
// for weights that also make another point optimal, or that leave out an objective.
func (e *envelope) extremePoints() (extreme []*front.Point) {
	p := len(e.start.Scale)
	alwaysTight := make([][]int, p+len(e.points)) // with each constraint
	for _, v := range e.vertices {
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
