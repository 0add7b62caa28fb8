package reform

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/model"
)

// The ways to approximate f(x, y) on the cell [x0, x1] x [y0, y1]. All interpolate a function of one variable between its breakpoints.
const (
	// oneDimensional interpolates f(., y0).
	oneDimensional = "one-dimensional"
	// triangle interpolates f on each side of the diagonal from (x0, y0) to (x1, y1).
	triangle = "triangle"
	// rectangle adds to oneDimensional a slope in y: that of f at x0 or that at x1.
	rectangle = "rectangle"
)

const (
	// DefaultBreakpoints is small because the time to solve grows much faster than the accuracy.
	DefaultBreakpoints = 5
	// MostBreakpoints limits those of one variable.
	MostBreakpoints = 10_000
	// mostValues limits the weighted values in all functions together, and with them the added variables.
	mostValues = 1_000_000
)

// Approximate returns a linear model whose first variables are those of m, and in which the
// nonlinear functions, each of one or two variables x and y, are piecewise linear. The methods
// "one-dimensional", "triangle" and "rectangle" are those of D'Ambrosio's thesis (2009),
// chapter 4, without their big-M rows: a function is a weighted sum of its values.
//
// The breakpoints are the numbers for x and for y, each from 2 to MostBreakpoints,
// or zero: for x the default, and for y as many as for x. A sole variable is an x.
func Approximate(m *model.Model, method string, breakpoints [2]int) (*model.Model, error) {
	breakpoints[0] = cmp.Or(breakpoints[0], DefaultBreakpoints)
	breakpoints[1] = cmp.Or(breakpoints[1], breakpoints[0])
	switch {
	case m.Err() != nil:
		return nil, m.Err()
	case method != oneDimensional && method != triangle && method != rectangle:
		return nil, fmt.Errorf("the approximation is %q; it must be %s, %s or %s", method, oneDimensional, triangle, rectangle)
	case slices.Min(breakpoints[:]) < 2 || slices.Max(breakpoints[:]) > MostBreakpoints:
		return nil, fmt.Errorf("the numbers of breakpoints are %v; each must be from 2 to %d", breakpoints, MostBreakpoints)
	}
	p := lower((*program.Program)(m)).Program
	a := approximator{
		pieceBuilder: pieceBuilder{p.WithVariablesOnly()}, method: method, breakpoints: breakpoints, extents: findExtents(p),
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
	return (*model.Model)(a.Program), a.Err()
}

// approximator is one call of Approximate. Functions of the same arguments share their axes and grids.
type approximator struct {
	pieceBuilder
	method      string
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
		if a.method == rectangle {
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
	columns, rows := supports(a.method, x, y)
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

// termLength is how much of a term an error shows.
const termLength = 100

// function is the sum of a body's nonlinear summands in the same variables. y is nil if there is only one.
type function struct {
	x, y *expr.Variable
	body *expr.Node
}

func (f function) undefinedAt(x, y float64) error {
	place := fmt.Sprintf("%s = %g", f.x.Name, x)
	if f.y != nil {
		place += fmt.Sprintf(", %s = %g", f.y.Name, y)
	}
	return fmt.Errorf("the term %s has no finite value at the breakpoint %s; tighten the bounds to where it has", brief(f.body), place)
}

func brief(n *expr.Node) string { return input.Clip(n.String(), termLength) }

// separate splits a body into its linear part and its functions. A fixed variable counts as its value.
func (a *approximator) separate(body *expr.Node) (f expr.Flat, functions []function, err error) {
	f = expr.Flatten(body.Substitute(func(v *expr.Variable) *expr.Node {
		if e := a.extents[v.Index]; !e.switched && e.on.Width() == 0 {
			return expr.Const(e.on.Lower)
		}
		return nil
	}))
	if !a.node(f).Finite() || !f.Nonlinear().Finite() {
		return f, nil, fmt.Errorf("%s has no finite value where its variables are fixed", brief(body))
	}
	for _, group := range expr.GroupBy(f.Summands, firstVariables) {
		variables := firstVariables(group[0].Node)
		if variables[2] != nil {
			return f, nil, fmt.Errorf("the term %s has more than two variables; give a part of it a variable of its own", brief(group[0].Node))
		}
		functions = append(functions, function{variables[0], variables[1], expr.SumOf(group...)})
	}
	return f, functions, nil
}

// firstVariables returns up to three of the variables in n, in the order of declaration.
func firstVariables(n *expr.Node) (first [3]*expr.Variable) {
	variables := first[:0]
	n.Walk(func(leaf *expr.Node) {
		if leaf.Op == expr.OpVar && len(variables) < len(first) && !slices.Contains(variables, leaf.Var) {
			variables = append(variables, leaf.Var)
		}
	})
	slices.SortFunc(variables, func(a, b *expr.Variable) int { return a.Index - b.Index })
	return first
}

// degree is 0 if n is constant in v, 1 if it is linear in v, and 2 otherwise.
func degree(n *expr.Node, v *expr.Variable) int {
	if n.Var == v {
		return 1
	}
	highest, total := 0, 0
	for _, arg := range n.Args {
		d := degree(arg, v)
		highest, total = max(highest, d), total+d
	}
	switch n.Op {
	case expr.OpSum:
		return highest
	case expr.OpProduct:
		return min(total, 2)
	}
	return min(2*highest, 2)
}
