package quadratic

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// General is one of Gurobi's general constraints: Result = Kind(Args).
type General struct {
	Name, Kind string
	Result     *Column
	Args       []*Column
	// Numbers are the constant of MAX and MIN, the order of NORM, the exponent of POW, the base
	// of EXPA and LOGA, the points of PWL, or the coefficients of POLY, each before its power.
	Numbers []float64
	Line    int
}

// generalKind says what a kind of general constraint takes, and what it means for the result y.
type generalKind struct {
	// list says that there may be several arguments. numbers is their count, or anyNumbers.
	list      bool
	numbers   int
	condition func(y *expr.Node, x []*expr.Node, numbers []float64) *expr.Node
}

const anyNumbers = -1

var generalKinds = map[string]generalKind{
	"MAX": {true, anyNumbers, func(y *expr.Node, x []*expr.Node, c []float64) *expr.Node { return isExtreme(1, y, x, c) }},
	"MIN": {true, anyNumbers, func(y *expr.Node, x []*expr.Node, c []float64) *expr.Node { return isExtreme(-1, y, x, c) }},
	"ABS": {false, 0, func(y *expr.Node, x []*expr.Node, _ []float64) *expr.Node {
		return isExtreme(1, y, []*expr.Node{x[0], expr.Scale(-1, x[0])}, nil)
	}},
	"AND": {true, 0, func(y *expr.Node, x []*expr.Node, _ []float64) *expr.Node { return expr.Equivalent(y, expr.And(x...)) }},
	"OR":  {true, 0, func(y *expr.Node, x []*expr.Node, _ []float64) *expr.Node { return expr.Equivalent(y, expr.Or(x...)) }},

	"NORM": {true, 1, func(y *expr.Node, x []*expr.Node, p []float64) *expr.Node { return equals(y, norm(x, p[0])) }},
	"PWL":  {false, anyNumbers, isOnPolyline},
	"POLY": {false, anyNumbers, func(y *expr.Node, x []*expr.Node, terms []float64) *expr.Node {
		var powers []expr.Summand
		for term := range slices.Chunk(terms, 2) {
			powers = append(powers, expr.Times(term[0], expr.Pow(x[0], term[1])))
		}
		return equals(y, expr.SumOf(powers...))
	}},
	"POW":  withNumber(expr.Pow),
	"EXPA": withNumber(func(x *expr.Node, base float64) *expr.Node { return expr.Power(expr.Const(base), x) }),
	"LOGA": withNumber(func(x *expr.Node, base float64) *expr.Node {
		return expr.Scale(1/math.Log(base), expr.Apply(expr.OpLog, x))
	}),
	"EXP": plain(expr.Function("exp")), "LOG": plain(expr.Function("log")), "LOGISTIC": plain(compose.Logistic),
	"SIN": plain(expr.Function("sin")), "COS": plain(expr.Function("cos")), "TAN": plain(expr.Function("tan")),
}

// GeneralKinds returns the kinds of general constraint, in order.
func GeneralKinds() []string { return slices.Sorted(maps.Keys(generalKinds)) }

func plain(f func(*expr.Node) *expr.Node) generalKind {
	return generalKind{false, 0, func(y *expr.Node, x []*expr.Node, _ []float64) *expr.Node { return equals(y, f(x[0])) }}
}

func withNumber(f func(*expr.Node, float64) *expr.Node) generalKind {
	return generalKind{false, 1, func(y *expr.Node, x []*expr.Node, c []float64) *expr.Node { return equals(y, f(x[0], c[0])) }}
}

func equals(a, b *expr.Node) *expr.Node { return expr.Compare(a, expr.OpEqual, b) }

func declaredRange(n *expr.Node) expr.Interval {
	reach, _ := n.Range(func(v *expr.Variable) expr.Interval { return expr.Interval{Lower: v.Lower, Upper: v.Upper} })
	return reach
}

// isExtreme says that y is the largest argument, or for sign -1 the smallest. As
// logic that is linear and needs no bounds, which an equation with max would.
func isExtreme(sign float64, y *expr.Node, x []*expr.Node, constants []float64) *expr.Node {
	for _, c := range constants {
		if !math.IsInf(Bound(c), -int(sign)) {
			x = append(x, expr.Const(c))
		}
	}
	var above, reached []*expr.Node
	y, most := expr.Scale(sign, y), math.Inf(-1)
	for _, arg := range x {
		arg = expr.Scale(sign, arg)
		above, reached = append(above, expr.Compare(y, expr.OpAtLeast, arg)), append(reached, expr.Compare(y, expr.OpAtMost, arg))
		most = max(most, declaredRange(arg).Upper)
	}
	return expr.And(expr.And(above...), expr.Or(reached...), expr.Compare(y, expr.OpAtMost, expr.Const(most)))
}

func norm(x []*expr.Node, order float64) *expr.Node {
	parts := make([]*expr.Node, len(x))
	for i := range x {
		if parts[i] = expr.Apply(expr.OpAbs, x[i]); order == 2 {
			parts[i] = expr.Pow(x[i], 2)
		}
	}
	switch order {
	case 0:
		return compose.Count(x...)
	case 1, 2:
		return expr.Pow(compose.Sum(parts...), 1/order)
	}
	return expr.Max(parts...)
}

// isOnPolyline says that (x, y) lies on one of the segments between the points. The first and the last go on without end, unless they are vertical.
func isOnPolyline(y *expr.Node, args []*expr.Node, points []float64) *expr.Node {
	var segments []*expr.Node
	x, values := args[0], expr.Nothing()
	for i := 0; i+3 < len(points); i += 2 {
		from, to := points[i:], points[i+2:]
		on, heights := expr.Interval{Lower: from[0], Upper: to[0]}, expr.Point(from[1]).Hull(expr.Point(to[1]))
		if on.Width() == 0 {
			segments, values = append(segments, expr.And(expr.Within(x, on), expr.Within(y, heights))), values.Hull(heights)
			continue
		}
		slope := (to[1] - from[1]) / on.Width()
		if i == 0 {
			on.Lower = math.Inf(-1)
		}
		if len(to) == 2 {
			on.Upper = math.Inf(1)
		}
		offset := expr.Point(from[1] - slope*from[0])
		if on = on.Intersect(declaredRange(x)); !on.Empty() {
			segments = append(segments, expr.And(expr.Within(x, on), expr.Within(expr.Difference(y, expr.Scale(slope, x)), offset)))
			values = values.Hull(on.Times(slope).Plus(offset))
		}
	}
	return expr.And(expr.Or(segments...), expr.Within(y, values))
}

// check returns what is wrong with the arguments of g.
func (g *General) check() error {
	kind, paired := generalKinds[g.Kind], g.Kind == "PWL" || g.Kind == "POLY"
	switch {
	case g.Result == nil, len(g.Args) == 0 && (!kind.list || len(g.Numbers) == 0 || g.Kind == "NORM"):
		return errors.New("needs a result and an argument")
	case len(g.Args) > 1 && !kind.list:
		return errors.New("takes one variable as its argument")
	case kind.numbers != anyNumbers && len(g.Numbers) != kind.numbers:
		return fmt.Errorf("takes %s, not %d", input.Counted(kind.numbers, "number"), len(g.Numbers))
	case paired && len(g.Numbers)%2 == 1, g.Kind == "PWL" && len(g.Numbers) < 4:
		return errors.New("needs two or more points, each of two numbers")
	case g.Kind == "NORM" && !slices.Contains([]float64{0, 1, 2, math.Inf(1)}, g.Numbers[0]):
		return errors.New("must have the order 0, 1, 2 or INF")
	case (g.Kind == "EXPA" || g.Kind == "LOGA") && !(g.Numbers[0] > 0), g.Kind == "LOGA" && g.Numbers[0] == 1:
		return errors.New("needs a positive base other than 1")
	}
	for i := 2; g.Kind == "PWL" && i < len(g.Numbers); i += 2 {
		if g.Numbers[i] < g.Numbers[i-2] {
			return errors.New("must list its points from left to right")
		}
	}
	if g.Kind == "AND" || g.Kind == "OR" {
		return checkBinary(append(slices.Clip(g.Args), g.Result)...)
	}
	return nil
}

func checkBinary(columns ...*Column) error {
	for _, c := range columns {
		if !c.Integer || c.Lower < 0 || c.Upper > 1 {
			return fmt.Errorf("needs %s to be binary; declare it so", input.Quote(c.Name))
		}
	}
	return nil
}

// constraint returns g in the given nodes of the columns.
func (g *General) constraint(file string, leaves []*expr.Node) (program.Constraint, *input.Error) {
	if err := g.check(); err != nil {
		return program.Logical(g.Name, expr.Const(1), g.Line), input.Position{File: file, Line: g.Line}.Errorf("the %s constraint %s %v", g.Kind, input.Quote(g.Name), err)
	}
	var args []*expr.Node
	for _, c := range g.Args {
		args = append(args, leaves[c.Index])
	}
	return program.Logical(g.Name, generalKinds[g.Kind].condition(leaves[g.Result.Index], args, g.Numbers), g.Line), nil
}

// constraint returns r in the given nodes of the columns.
func (r *Row) constraint(file string, leaves []*expr.Node) (program.Constraint, *input.Error) {
	c := program.Constraint{Name: r.Name, Body: r.Node(leaves), Lower: r.Lower, Upper: r.Upper, Line: r.Line}
	if r.Indicator == nil {
		return c, nil
	}
	if err := checkBinary(r.Indicator.Column); err != nil {
		return c, input.Position{File: file, Line: r.Indicator.Line}.Errorf("the indicator constraint %s %v", input.Quote(r.Name), err)
	}
	on, limits := leaves[r.Indicator.Column.Index], expr.Interval{Lower: r.Lower, Upper: r.Upper}
	if r.Indicator.OnlyThen {
		return program.Logical(r.Name, expr.Equivalent(equals(on, expr.Const(r.Indicator.Value)), expr.Within(c.Body, limits)), r.Line), nil
	}
	return program.Logical(r.Name, expr.Indicator(on, r.Indicator.Value, c.Body, limits), r.Line), nil
}
