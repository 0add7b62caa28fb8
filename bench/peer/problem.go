package main

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/bench/internal/peers"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
)

const (
	// almost keeps a gap below a whole step of a lattice.
	almost = 0.99
	// A lattice is found if the coefficients have so many decimals at most, up to decimalError.
	mostDecimals, decimalError = 6, 1e-13
	// resolution is the share of an objective's size that a solver's tolerances blur.
	resolution = 2e-6
	// leastScale is the size to which a smaller objective is magnified, since solvers' tolerances are absolute.
	leastScale = 1.0
	// mostLevels is the number of values that a solver can tell apart in one objective.
	mostLevels = 1e8
)

// point holds the objective that the loop minimizes, then the one that it
// caps, which is zero if the model has only one. Both are to be minimized.
type point [2]float64

// objective is one of the two coordinates of a point.
type objective struct {
	name string
	body *expr.Node
	// sign restores the model's own sign.
	sign float64
	// scale is what the tolerance is relative to.
	scale float64
	// lattice divides the difference of any two values, or is zero.
	lattice float64
	// noise is the difference below which two values are the same.
	noise float64
}

// problem is a model as the loop sees it, with pareto's answer.
type problem struct {
	// model has the objectives in the loop's order, minimized and magnified.
	model      *program.Program
	objectives []objective
	tolerance  float64
	// ours is pareto's front in the loop's order, by falling capped objective.
	ours []point
	// ourGap is what pareto has proven.
	ourGap float64
}

func newProblem(original *program.Program, run harness.Run) *problem {
	p := &problem{tolerance: run.Tolerance, ours: make([]point, len(run.Front)), ourGap: math.Inf(1)}
	if run.Gap != nil {
		p.ourGap = *run.Gap
	} else if run.Status == pareto.Infeasible {
		p.ourGap = 0
	}
	goals, order := original.Objectives(), []int{0, 1}
	if len(goals) == 2 && peers.IsLinear(goals[0].Body) && !peers.IsLinear(goals[1].Body) {
		order = []int{1, 0} // A linear cap is the easier one.
	}
	var magnified []program.Objective
	for k, column := range order[:len(goals)] {
		goal := goals[column]
		o := objective{
			name: goal.Name, body: expr.Scale(goal.Sign(), goal.Body), sign: goal.Sign(),
			scale: run.Objectives[column].Scale, lattice: latticeOf(goal.Body),
		}
		size := o.scale
		for i, values := range run.Front {
			p.ours[i][k] = o.sign * values[column]
			size = max(size, math.Abs(values[column]))
		}
		if o.noise = resolution * size; o.lattice > 0 {
			o.noise = o.lattice / 2
		}
		p.objectives = append(p.objectives, o)
		magnified = append(magnified, program.Objective{Name: o.name, Body: expr.Scale(o.magnification(), o.body)})
	}
	p.model = original.WithObjectives(magnified)
	slices.SortFunc(p.ours, func(a, b point) int { return cmp.Compare(b[1], a[1]) })
	return p
}

// step is the least improvement of objective k that the guarantee does not let
// the loop overlook. If y is within step(0) of the least f0 under a cap on f1,
// it covers every solution whose f1 lies between y1 - step(1) and that cap.
func (p *problem) step(k int) float64 {
	o := p.objectives[k]
	allowed := p.tolerance * o.scale
	if o.lattice > 0 {
		return (math.Floor(allowed/o.lattice) + 1) * o.lattice
	}
	return max(allowed, o.noise)
}

// subproblem minimizes the first objective while the second is at most limit.
func (p *problem) subproblem(limit float64) peers.Request {
	first := p.objectives[0]
	r := peers.Request{Weights: [2]float64{1, 0}, Caps: peers.NoCaps()}
	r.AbsoluteGap = first.magnification() * (p.step(0) - (1-almost)*first.lattice)
	if len(p.ours) == 0 { // The scale of a sole objective is its value, which pareto has not found.
		r.RelativeGap = p.tolerance
	}
	if !math.IsInf(limit, 1) {
		second := p.objectives[1]
		r.Caps[1] = second.magnification() * limit
		if weight := p.tieWeight(limit); weight > 0 {
			r.Weights = [2]float64{weight / first.lattice / first.magnification(), 1 / second.lattice / second.magnification()}
			r.AbsoluteGap = almost
		}
	}
	return r
}

// tieWeight returns how many steps of the second objective one step of the
// first must outweigh for their sum to order solutions lexicographically. An
// exact front then takes one solve a point. It is zero if there is no such
// weight that a solver can handle; a tie then costs another solve.
func (p *problem) tieWeight(limit float64) float64 {
	first, second := p.objectives[0], p.objectives[1]
	if p.tolerance > 0 || first.lattice == 0 || second.lattice == 0 {
		return 0
	}
	last := p.ours[len(p.ours)-1]
	weight := math.Round(max(limit-last[1], 0)/second.lattice) + 1
	if weight*max(math.Abs(p.ours[0][0]), math.Abs(last[0]))/first.lattice > mostLevels {
		return 0
	}
	return weight
}

// pointAt evaluates a peer's solution.
func (p *problem) pointAt(x []float64) (y point) {
	for k, o := range p.objectives {
		y[k] = o.body.Eval(x)
	}
	return y
}

func (o objective) magnification() float64 { return max(1, leastScale/cmp.Or(o.scale, leastScale)) }

// latticeOf returns the greatest common divisor of the decimal coefficients of
// a linear function of integers, and zero for any other function.
func latticeOf(n *expr.Node) float64 {
	form, err := quadratic.Of(n)
	if err != nil || len(form.Quadratic) > 0 {
		return 0
	}
	unit, divisor := math.Pow10(mostDecimals), 0.0
	for _, term := range form.Linear {
		scaled := math.Abs(term.Coef) * unit
		whole := math.Round(scaled)
		if !term.Variable.Integer || math.Abs(scaled-whole) > decimalError*scaled {
			return 0
		}
		for whole > 0 {
			divisor, whole = whole, math.Mod(divisor, whole)
		}
	}
	return divisor / unit
}
