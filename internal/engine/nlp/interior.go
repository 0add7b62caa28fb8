package nlp

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
)

// These apply to the scaled problem.
const (
	// toBoundary is the share of the way to a bound that a step may take.
	toBoundary = 0.995
	// startingGap is the complementarity of each bound at the start.
	startingGap = 0.01
	// residualGrowth is how much a step may raise the residuals before it is halved.
	residualGrowth = 2
	// gapPerResidual keeps the complementarity from running ahead of feasibility,
	// though it always aims to fall to leastProgress times its value.
	gapPerResidual, leastProgress = 1e-3, 0.8
	// After boldIterations the corrector, which can cycle on curves, gives way to
	// plain Newton steps that aim at cautiousCentering times the complementarity.
	boldIterations, cautiousCentering = 25, 0.2
	// oneSidedPull keeps the barrier of a nonconvex problem from pushing a variable with one bound away for ever.
	oneSidedPull = 1e-4
	// After those, a residual above stallResidual that has not halved in stallPeriod iterations is taken for infeasibility.
	stallPeriod, stallResidual = 13, 1e-3
	// pinned is the curvature that keeps a variable at its bound in the final projection.
	pinned = 1e30
	// diverged is a multiplier or a value that only an infeasible or unbounded problem reaches.
	diverged = 1e13

	mostIterations, mostHalvings = 120, 12
)

// variable is a primal variable or the slack of an inequality, with the
// multipliers of its bounds. A missing bound has multiplier zero.
type variable struct {
	value, lower, upper  float64
	lowerDual, upperDual float64
	gradient             float64 // of the Lagrangian, without the bounds
	pull                 float64 // the slope of a linear term of the barrier

	step, lowerStep, upperStep float64
	lowerGoal, upperGoal       float64 // the complementarity that the step aims at
}

// constraint is activity = slack, or activity = the row's bound if it has no slack.
type constraint struct {
	slack      int // a variable, or -1
	dual, step float64
	residual   float64
}

// interiorPoint is Mehrotra's (1992) predictor-corrector method, with steps halved where
// the curves make the Newton model fail. A nonconvex problem goes to the filter method instead.
type interiorPoint struct {
	reduced
	variables   []variable // the primal ones, then the slacks
	constraints []constraint
	bounds      int // the number of finite ones
	kkt         kkt

	// The rest is for nonconvex problems.
	convexity float64 // what was last added to an indefinite Hessian
	damping   float64 // what is added to any Hessian
	// give, if positive, replaces the objective by the squared violations over twice that.
	give            float64
	kept            []variable
	keptConstraints []constraint
}

func (ip *interiorPoint) solve(ctx context.Context) bool {
	if !ip.kkt.analyze(&ip.reduced) {
		return false
	}
	if ip.begin(); ip.nonconvex {
		return ip.solveNonconvex(ctx)
	}
	residual, gap, earlier := ip.evaluate(), ip.gap(0), math.Inf(1)
	for iteration := 0; iteration < mostIterations && (residual > tolerance.Residual || gap > tolerance.Complementarity); iteration++ {
		if !(residual < diverged && gap < diverged) || parallel.Stopped(ctx) {
			return false
		}
		if iteration%stallPeriod == 0 {
			if iteration > boldIterations && residual > stallResidual && residual > earlier/2 {
				return false
			}
			earlier = residual
		}
		ip.assemble()
		ip.kkt.factor(true)
		goal, trust := cautiousCentering*gap, 0.0
		if iteration < boldIterations && gap > 0 {
			ip.aim(0, 0)
			ip.newtonStep(0) // the predictor only guides the centering
			trust = ip.longestStep()
			goal = gap * math.Pow(min(ip.gap(trust)/gap, 1), 3)
		}
		ip.aim(max(goal, min(leastProgress*gap, gapPerResidual*residual), tolerance.Complementarity/10), trust)
		ip.newtonStep(mostRefinements)
		length := toBoundary * ip.longestStep()
		if length < tolerance.ShortestStep || !expr.Finite(ip.gap(length)) {
			break
		}
		residual = ip.advance(length, max(residual, gap))
		gap = ip.gap(0)
	}
	if !(residual <= tolerance.AcceptableResidual && gap <= tolerance.AcceptableResidual) {
		return false
	}
	ip.snapToBounds()
	return true
}

// begin sets up the variables, strictly within their bounds.
func (ip *interiorPoint) begin() {
	ip.variables = resized(ip.variables, len(ip.start))
	for j, value := range ip.start {
		ip.variables[j] = variable{value: value, lower: ip.lower[j], upper: ip.upper[j]}
	}
	ip.constraints = resized(ip.constraints, len(ip.rows)-1)
	for i := range ip.constraints {
		row := ip.rows[i]
		ip.constraints[i].slack = -1
		if row.lower < row.upper {
			margin := min(ip.firstMargin, (row.upper-row.lower)/2)
			value := min(max(ip.activity(row), row.lower+margin), row.upper-margin)
			ip.constraints[i].slack = len(ip.variables)
			ip.variables = append(ip.variables, variable{value: value, lower: row.lower, upper: row.upper})
		}
	}
	ip.bounds, ip.convexity, ip.damping = 0, 0, 0
	for j := range ip.variables {
		v := &ip.variables[j]
		if expr.Finite(v.lower) {
			v.lowerDual = ip.firstGap / (v.value - v.lower)
			ip.bounds++
		}
		if expr.Finite(v.upper) {
			v.upperDual = ip.firstGap / (v.upper - v.value)
			ip.bounds++
		}
		if ip.nonconvex && expr.Finite(v.lower) != expr.Finite(v.upper) {
			v.pull = math.Copysign(oneSidedPull, v.lowerDual-v.upperDual)
		}
	}
	for i := range ip.constraints {
		if c := &ip.constraints[i]; c.slack >= 0 {
			c.dual = ip.variables[c.slack].upperDual - ip.variables[c.slack].lowerDual
		}
	}
}

func (ip *interiorPoint) activity(row reducedRow) float64 {
	sum := 0.0
	for _, c := range ip.entries[row.start:row.end] {
		if c.curve != None {
			sum += c.value * ip.curves[c.curve].value
		} else {
			sum += c.value * ip.variables[c.variable].value
		}
	}
	return sum
}

// multiplier returns the dual of row i, which is 1 for the objective while that counts.
func (ip *interiorPoint) multiplier(i int) float64 {
	switch {
	case i < len(ip.constraints):
		return ip.constraints[i].dual
	case ip.give > 0:
		return 0
	}
	return 1
}

// eachDual visits the rows that are left, with their multipliers in the problem's own numbering and scale.
func (ip *interiorPoint) eachDual(visit func(row int, dual float64)) {
	for i, c := range ip.constraints {
		visit(ip.rows[i].source, c.dual*ip.rows[len(ip.constraints)].size/ip.rows[i].size)
	}
}

func (ip *interiorPoint) derivative(c coefficient) float64 {
	if c.curve != None {
		return c.value * ip.curves[c.curve].slope
	}
	return c.value
}

// evaluate computes the residuals of the rows and of stationarity, and returns the largest.
func (ip *interiorPoint) evaluate() (largest float64) {
	ip.evaluateCurves(func(variable int) float64 { return ip.variables[variable].value })
	for j := range ip.variables {
		ip.variables[j].gradient = 0
	}
	for i, row := range ip.rows {
		dual := ip.multiplier(i)
		for _, c := range ip.entries[row.start:row.end] {
			ip.variables[c.variable].gradient += dual * ip.derivative(c)
		}
	}
	for i := range ip.constraints {
		c, side := &ip.constraints[i], ip.rows[i].lower
		if c.slack >= 0 {
			side = ip.variables[c.slack].value
			ip.variables[c.slack].gradient = -c.dual
		}
		c.residual = ip.activity(ip.rows[i]) - side
		largest = max(largest, math.Abs(c.residual))
	}
	for j := range ip.variables {
		v := &ip.variables[j]
		largest = max(largest, math.Abs(v.gradient-v.lowerDual+v.upperDual)/(1+v.lowerDual+v.upperDual))
	}
	return largest
}

// gap returns the mean complementarity after a step of the given length.
func (ip *interiorPoint) gap(length float64) float64 {
	sum := 0.0
	for j := range ip.variables {
		v := &ip.variables[j]
		value := v.value + length*v.step
		if v.lowerDual > 0 {
			sum += (value - v.lower) * (v.lowerDual + length*v.lowerStep)
		}
		if v.upperDual > 0 {
			sum += (v.upper - value) * (v.upperDual + length*v.upperStep)
		}
	}
	return sum / float64(max(ip.bounds, 1))
}

// aim sets the complementarity for the next step, less a share of the
// second-order term of the last one, which means little if that step was blocked.
func (ip *interiorPoint) aim(gap, share float64) {
	for j := range ip.variables {
		v := &ip.variables[j]
		if v.lowerGoal, v.upperGoal = gap, gap; share > 0 {
			v.lowerGoal, v.upperGoal = gap-share*v.step*v.lowerStep, gap+share*v.step*v.upperStep
		}
	}
}

// longestStep returns the length, up to 1, at which a variable or a multiplier reaches its bound.
func (ip *interiorPoint) longestStep() float64 {
	length := 1.0
	keepPositive := func(value, step float64) {
		if value+length*step < 0 {
			length = -value / step
		}
	}
	for j := range ip.variables {
		v := &ip.variables[j]
		keepPositive(v.value-v.lower, v.step)
		keepPositive(v.upper-v.value, -v.step)
		keepPositive(v.lowerDual, v.lowerStep)
		keepPositive(v.upperDual, v.upperStep)
	}
	return length
}

// advance takes as much of the step as keeps the residuals in proportion to the present error.
func (ip *interiorPoint) advance(length, present float64) (residual float64) {
	ip.move(length)
	for range mostHalvings {
		if residual = ip.evaluate(); residual <= residualGrowth*present {
			return residual
		}
		length /= 2
		ip.move(-length)
	}
	return ip.evaluate()
}

func (ip *interiorPoint) move(length float64) {
	for j := range ip.variables {
		v := &ip.variables[j]
		v.value += length * v.step
		v.lowerDual += length * v.lowerStep
		v.upperDual += length * v.upperStep
	}
	for i := range ip.constraints {
		ip.constraints[i].dual += length * ip.constraints[i].step
	}
}

// snapToBounds puts each variable whose bound is active exactly on it, and
// moves the others to keep the rows satisfied.
func (ip *interiorPoint) snapToBounds() {
	for j := range ip.start {
		v := &ip.variables[j]
		v.step = 0
		if gap := v.value - v.lower; gap < tolerance.AcceptableResidual && gap < v.lowerDual {
			v.step = -gap
		} else if gap := v.upper - v.value; gap < tolerance.AcceptableResidual && gap < v.upperDual {
			v.step = gap
		}
	}
	if !ip.nonconvex {
		ip.project()
		return
	}
	// The rows of a nonconvex problem are often dependent, and then the others cannot make up for the move.
	allowed := max(ip.infeasibility(), tolerance.Cancellation)
	ip.keep()
	ip.project()
	if ip.evaluate(); !(ip.infeasibility() <= allowed) {
		ip.moveFromKept(0)
	}
}
