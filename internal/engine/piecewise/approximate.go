package piecewise

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// Method is a way to approximate f(x, y) on the cell [x0, x1] x [y0, y1].
type Method string

// The methods. All interpolate a function of one variable between its breakpoints.
const (
	// OneDimensional interpolates f(., y0).
	OneDimensional Method = "one-dimensional"
	// Triangle interpolates f on each side of the diagonal from (x0, y0) to (x1, y1).
	Triangle Method = "triangle"
	// Rectangle adds to OneDimensional a slope in y: that of f at x0 or that at x1.
	Rectangle Method = "rectangle"
)

const (
	// DefaultBreakpoints is small because the time to solve grows much faster than the accuracy.
	DefaultBreakpoints = 5
	// MostBreakpoints limits those of one variable.
	MostBreakpoints = 10_000
	// mostValues limits the weighted values in all functions together, and with them the added variables.
	mostValues = 1_000_000
)

// Approximate returns a linear program whose first variables are those of p.
// The breakpoints are the numbers for x and for y, each from 2 to MostBreakpoints,
// or zero: for x the default, and for y as many as for x. A sole variable is an x.
func Approximate(p *program.Program, method Method, breakpoints [2]int) (*program.Program, error) {
	breakpoints[0] = cmp.Or(breakpoints[0], DefaultBreakpoints)
	breakpoints[1] = cmp.Or(breakpoints[1], breakpoints[0])
	a := approximator{
		builder: builder{p.WithVariablesOnly()}, method: method, breakpoints: breakpoints, extents: findExtents(p),
		axes: map[axisKey]*axis{}, grids: map[[2]*axis][]vertex{}, point: make([]float64, len(p.Variables())),
	}
	for _, o := range p.Objectives() {
		var err error
		if o.Body, err = a.replace(o.Body, !o.Maximize); err != nil {
			return nil, fmt.Errorf("objective %q: %w", o.Name, err)
		}
		a.AddObjective(o)
	}
	for _, c := range p.Constraints() {
		var err error
		if c.Body, err = a.replace(c.Body, math.IsInf(c.Lower, -1)); err != nil {
			return nil, fmt.Errorf("constraint %q: %w", c.Name, err)
		}
		a.AddConstraint(c)
	}
	return a.Program, a.Err()
}

// approximator is one call of Approximate. Functions of the same arguments share their axes and grids.
type approximator struct {
	builder
	method      Method
	breakpoints [2]int
	extents     []extent // by variable
	axes        map[axisKey]*axis
	grids       map[[2]*axis][]vertex
	values      int       // counts toward mostValues
	point       []float64 // where functions are evaluated
}

type axisKey struct {
	variable    *expr.Variable
	breakpoints int
}

// replace returns a linear body. lowIsGood says on which side an error is the safe one.
func (a *approximator) replace(body *expr.Node, lowIsGood bool) (*expr.Node, error) {
	if body.IsAffine() {
		return body, nil
	}
	result, functions, err := a.separate(body)
	if err != nil {
		return nil, err
	}
	for _, f := range functions {
		if err := a.addWeighted(&result, f, lowIsGood); err != nil {
			return nil, err
		}
	}
	return a.node(result), nil
}

// addWeighted adds the values of f, each times its weight.
func (a *approximator) addWeighted(to *expr.Flat, f function, lowIsGood bool) error {
	if f.y != nil && a.rank(f, f.y) > a.rank(f, f.x) {
		f.x, f.y = f.y, f.x
	}
	vertices, err := a.vertices(f)
	if err != nil {
		return err
	}
	evaluate := func(x, y float64) float64 {
		if a.point[f.x.Index] = x; f.y != nil {
			a.point[f.y.Index] = y
		}
		value := f.body.Eval(a.point)
		if !expr.Finite(value) && err == nil {
			err = f.undefinedAt(x, y)
		}
		return value
	}
	values := make([]float64, len(vertices))
	for k, v := range vertices {
		if a.method == Rectangle {
			values[k] = v.onRectangle(evaluate, lowIsGood)
		} else {
			values[k] = evaluate(v.x.at, v.y.at)
		}
	}
	largest := max(slices.Max(values), -slices.Min(values))
	for k, v := range vertices {
		if math.Abs(values[k]) > tolerance.SumRoundoff*largest {
			to.Add(values[k], v.weight)
		}
	}
	return err
}

// rank is higher for the argument that is better taken as x, along which every method interpolates.
func (a *approximator) rank(f function, v *expr.Variable) int {
	switch e := a.extents[v.Index]; {
	case e.enumerable(a.breakpoints[1]):
		return 0 // exact as y too
	case e.switched:
		return 3
	}
	return degree(f.body, v)
}

// vertices returns the places where f has a weight.
func (a *approximator) vertices(f function) ([]vertex, error) {
	x, err := a.axis(f, f.x, a.breakpoints[0])
	if err != nil {
		return nil, err
	}
	if f.y == nil {
		return x.vertices(), a.count(f, len(x.points))
	}
	y, err := a.axis(f, f.y, a.breakpoints[1])
	if err != nil {
		return nil, err
	}
	columns, rows := a.method.supports(x, y)
	if err := a.count(f, len(columns)*len(rows)); err != nil {
		return nil, err
	}
	key := [2]*axis{x, y}
	if a.grids[key] == nil {
		a.grids[key] = a.addGrid(a.method, x, y)
	}
	return a.grids[key], nil
}

func (a *approximator) axis(f function, v *expr.Variable, breakpoints int) (*axis, error) {
	key, e := axisKey{v, breakpoints}, a.extents[v.Index]
	if !expr.Finite(e.on.Width()) {
		return nil, fmt.Errorf("variable %q of the term %s lies in [%g, %g]; give it finite bounds to place breakpoints between",
			v.Name, brief(f.body), e.on.Lower, e.on.Upper)
	}
	if a.axes[key] == nil {
		a.axes[key] = a.addAxis(v, e, breakpoints)
	}
	return a.axes[key], nil
}

func (a *approximator) count(f function, values int) error {
	if a.values += values; a.values > mostValues {
		return fmt.Errorf("with the term %s the approximation has more than %d weights; use fewer breakpoints", brief(f.body), mostValues)
	}
	return nil
}
