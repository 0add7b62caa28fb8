package heuristics

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
)

// mixingSweeps is how often each of three or more points gets its weight adjusted.
const mixingSweeps = 4

// Mixture mixes incumbents that share their integers. If the rest of the model is convex, a mixture is feasible and at least as
// good as the chord, whose error falls with the square of its length. So most points of a front need no solve at all.
func Mixture(form *extended.Form) node.Heuristic {
	if form.Discrete || len(form.Objectives) == 1 {
		return nil
	}
	return &mixture{x: make([]float64, len(form.Lower))}
}

type mixture struct{ x []float64 }

// Find takes the chord where that is near the bound, or known to be near the front of these integers.
func (m *mixture) Find(_ context.Context, n *node.Node) *front.Point {
	weights, chord := bestMixture(n)
	straight := slices.ContainsFunc(n.Incumbents, func(p *front.Point) bool { return p.Straight })
	if weights == nil || !straight && chord > n.Bound+n.Precision || chord > n.Cutoff && n.Outcome != relaxation.Solved {
		return nil
	}
	clear(m.x)
	for i, p := range n.Incumbents {
		floats.AddScaled(m.x, weights[i], p.Variables)
	}
	for j, integer := range n.Form.Integer {
		if integer {
			m.x[j] = n.Incumbents[0].Variables[j]
		}
	}
	point := n.Local.Finish(m.x)
	if n.Goal.Value(point) > chord+n.Precision {
		return nil
	}
	// With more objectives, one of them may have slack that a solve would take out.
	point.Polished, point.Straight = len(point.Objectives) == 2, true
	return point
}

// bestMixture returns the weights of the incumbents at which their chord has the least goal, and that goal.
// It returns nil and +Inf unless the goal is a target, and there is one for each objective and all share their integers.
func bestMixture(n *node.Node) (weights []float64, value float64) {
	points := n.Incumbents
	differs := func(p *front.Point) bool { return !n.Form.SameIntegers(points[0].Variables, p.Variables) }
	if n.Goal.Direction == nil || len(points) < len(n.Goal.Caps) || slices.ContainsFunc(points[1:], differs) {
		return nil, math.Inf(1)
	}
	return chordOf(n)
}

// chordOf is bestMixture for incumbents whatever their integers.
func chordOf(n *node.Node) (weights []float64, value float64) {
	points := n.Incumbents
	// excess[i][k] is the t that objective k of point i needs.
	excess, mixed := make([][]float64, len(points)), make([]float64, len(n.Goal.Caps))
	weights = slices.Repeat([]float64{1 / float64(len(points))}, len(points))
	for i, p := range points {
		for k, y := range p.Objectives {
			excess[i] = append(excess[i], max((y-n.Goal.Caps[k])/n.Goal.Direction[k], -math.MaxFloat32))
		}
		floats.AddScaled(mixed, weights[i], excess[i])
	}
	for range min(mixingSweeps, 1+mixingSweeps*(len(points)-2)) {
		for a := range points {
			for b := range a {
				shift := levelling(mixed, excess[a], excess[b], -weights[a], weights[b])
				weights[a], weights[b] = weights[a]+shift, weights[b]-shift
				floats.AddScaled(mixed, shift, excess[a])
				floats.AddScaled(mixed, -shift, excess[b])
			}
		}
	}
	return weights, slices.Max(mixed)
}

// levelling returns the s from low to high at which the largest entry of mixed + s*(to - from) is least.
func levelling(mixed, to, from []float64, low, high float64) float64 {
	const bisections = 20
	for range bisections {
		s, largest, slope := (low+high)/2, math.Inf(-1), 0.0
		for k := range mixed {
			if value := mixed[k] + s*(to[k]-from[k]); value > largest {
				largest, slope = value, to[k]-from[k]
			}
		}
		if slope > 0 {
			high = s
		} else {
			low = s
		}
	}
	return (low + high) / 2
}
