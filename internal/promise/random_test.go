package promise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/model"
)

// instance is a random convex model with a grid of values for each variable.
// For integer variables the grid is complete.
type instance struct {
	*model.Model
	random     *rand.Rand
	variables  []model.Expr
	grids      [][]float64
	center     []float64 // a grid point that most constraints admit
	objectives []model.Expr
	signs      []float64
	feasible   [][]float64 // the grid points, as of enumerate
	dust       []float64   // what cancellation can leave of an objective that is zero in truth
}

// shape says what kind of instance to draw.
type shape struct {
	objectives, integers, continuous int
	nonlinear                        bool
}

func newInstance(seed uint64, s shape) *instance {
	in := &instance{Model: model.New(), random: rand.New(rand.NewPCG(seed, 1))}
	size := 1
	for range s.integers {
		width := 1 + in.random.IntN(3)
		if size == 1 && s.continuous == 0 && in.random.IntN(4) == 0 {
			width = 24 // too wide to be expanded into binaries
		}
		if size > 1500 {
			width = 1
		}
		size *= width + 1
		lower := float64(in.random.IntN(3) - 1)
		in.add(in.Integer(in.nextName(), lower, lower+float64(width)), lower, 1, width)
	}
	for range s.continuous {
		in.addContinuous()
	}
	for i := range 1 + in.random.IntN(3) {
		in.addConstraint(fmt.Sprint("c", i), s)
	}
	for k := range s.objectives {
		in.addObjective(fmt.Sprint("f", k), s)
	}
	return in
}

func (in *instance) nextName() string { return fmt.Sprint("x", len(in.variables)) }

func (in *instance) add(v model.Expr, lower, step float64, steps int) {
	grid := make([]float64, steps+1)
	for i := range grid {
		grid[i] = lower + step*float64(i)
	}
	in.variables, in.grids = append(in.variables, v), append(in.grids, grid)
	in.center = append(in.center, grid[in.random.IntN(len(grid))])
}

// addContinuous adds a variable that is in [0, 4] once its unit is taken out,
// half the time with a binary that holds it at zero.
func (in *instance) addContinuous() {
	unit := []float64{1, 1, 0x1p-14, 0x1p20}[in.random.IntN(4)]
	x := in.Continuous(in.nextName(), 0, 4*unit).Times(1 / unit)
	in.add(x, 0, 0.25*unit, 16)
	if in.random.IntN(2) == 0 {
		return
	}
	on := in.Binary(in.nextName())
	in.add(on, 0, 1, 1)
	last := len(in.center) - 1
	in.center[last-1], in.center[last] = 2*unit, 1
	if in.random.IntN(3) == 0 {
		on, in.center[last] = model.Const(1).Minus(on), 0
	}
	in.Require("upper", x.AtMost(on.Times(4)))
	in.Require("lower", x.AtLeast(on.Times(float64(in.random.IntN(3)))))
}

func (in *instance) linear() model.Expr {
	coefficients := make([]float64, len(in.variables))
	unit := []float64{1, 1, 0.01, 1.0 / 3}[in.random.IntN(4)]
	for j := range coefficients {
		coefficients[j] = unit * float64(in.random.IntN(19)-9)
	}
	return model.Dot(coefficients, in.variables)
}

// convex returns a convex expression that is defined within the bounds.
func (in *instance) convex(nonlinear bool) model.Expr {
	sum := in.linear()
	for terms := in.random.IntN(4); nonlinear && terms > 0; terms-- {
		j := in.random.IntN(len(in.variables))
		x, other := in.variables[j], in.variables[in.random.IntN(len(in.variables))]
		positive := x.Minus(model.Const(in.grids[j][0]))
		one := model.Const(1)
		choices := []model.Expr{
			x.Pow(2),
			x.Minus(one).Mul(x),
			x.Minus(other).Plus(one).Pow(2),
			model.Exp(x.Times(0.25)),
			model.Exp(x.Plus(other).Times(-0.5)),
			model.Log(positive.Plus(one)).Times(-3),
			model.Sqrt(positive).Times(-2),
			one.Div(positive.Plus(one)),
			model.Polynomial(positive.Times(0.25), 0, -2, -1, 3).Plus(positive.Pow(2).Times(0.125)),
			model.Abs(x.Minus(other).Minus(model.Const(0.5))),
			model.Abs(x.Minus(one)).Plus(one).Pow(1.5),
		}
		sum = sum.Plus(choices[in.random.IntN(len(choices))].Times(0.5 + float64(in.random.IntN(4))))
	}
	return sum
}

func (in *instance) addConstraint(name string, s shape) {
	room := 0.25 + float64(in.random.IntN(12)-1)
	switch body := in.convex(s.nonlinear); in.random.IntN(6) {
	case 0:
		sum := model.Sum(in.variables...)
		in.Require(name, sum.Equals(model.Const(sum.Value(in.center))))
	case 1:
		in.Require(name, body.Times(-1).AtLeast(model.Const(-body.Value(in.center)-room)))
	default:
		in.Require(name, body.AtMost(model.Const(body.Value(in.center)+room)))
	}
}

func (in *instance) addObjective(name string, s shape) {
	body := in.convex(s.nonlinear).Plus(model.Const(float64(in.random.IntN(3) * 50)))
	factor := []float64{1, 1, 1, 1e-5, 1e7}[in.random.IntN(5)]
	body, in.dust = body.Times(factor), append(in.dust, 1e-13*factor)
	sign := 1.0
	if in.random.IntN(2) == 0 {
		sign, body = -1, body.Times(-1)
		in.Maximize(name, body)
	} else {
		in.Minimize(name, body)
	}
	in.objectives, in.signs = append(in.objectives, body), append(in.signs, sign)
}

// minimized returns the objectives at x, all to be minimized.
func (in *instance) minimized(x []float64) []float64 {
	y := make([]float64, len(in.objectives))
	for k, objective := range in.objectives {
		if y[k] = in.signs[k] * objective.Value(x); math.Abs(y[k]) < in.dust[k] {
			y[k] = 0
		}
	}
	return y
}

// enumerate returns the nondominated objective vectors of the feasible grid points.
func (in *instance) enumerate() (front [][]float64) {
	x := make([]float64, len(in.grids))
	in.feasible = nil
	var fill func(j int)
	fill = func(j int) {
		if j < len(x) {
			for _, x[j] = range in.grids[j] {
				fill(j + 1)
			}
			return
		}
		if in.Check(x) != nil {
			return
		}
		y := in.minimized(x)
		in.feasible = append(in.feasible, slices.Clone(x))
		if !slices.ContainsFunc(front, func(z []float64) bool { return covers(z, y) }) {
			front = append(slices.DeleteFunc(front, func(z []float64) bool { return covers(y, z) }), y)
		}
	}
	fill(0)
	return front
}

// covers reports whether a dominates or equals b, up to rounding.
func covers(a, b []float64) bool {
	for k := range a {
		if a[k] > b[k]+1e-9*math.Abs(b[k]) {
			return false
		}
	}
	return true
}
