package pareto

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/refine"
	"github.com/pareto-minlp/pareto/reform"
)

// Approximation is a way to make a function f(x, y) piecewise linear on a grid.
// All interpolate a function of one variable between its breakpoints.
type Approximation string

// The approximations of D'Ambrosio's thesis (2009), chapter 4.
const (
	// ApproximateOneDimensional interpolates in x, with y at the lower end of its interval.
	ApproximateOneDimensional Approximation = "one-dimensional"
	// ApproximateTriangle interpolates on the two triangles of each cell.
	ApproximateTriangle Approximation = "triangle"
	// ApproximateRectangle adds a slope in y to ApproximateOneDimensional.
	ApproximateRectangle Approximation = "rectangle"
)

// repairTimeDivisor keeps a part of the time limit for repairs, without which there may be no point at all.
const repairTimeDivisor = 5

// checkApproximation finds the mistakes in Approximate and Breakpoints, and what does not go with them.
func (o *Options) checkApproximation() error {
	for _, n := range o.Breakpoints {
		if n != 0 && (n < 2 || n > reform.MostBreakpoints) {
			return fmt.Errorf("the number of breakpoints is %d; it must be from 2 to %d", n, reform.MostBreakpoints)
		}
	}
	switch {
	case o.Approximate == "" && o.Breakpoints != [2]int{}:
		return errors.New("breakpoints apply only to an approximation; choose its method too")
	case o.Approximate == "":
		return nil
	case o.Checkpoint != "":
		return errors.New("a checkpoint does not apply to an approximation, which proves nothing to go on from")
	case o.AssumeConvex:
		return errors.New("assuming convexity does not apply to an approximation, which is linear")
	case cmp.Or(o.Perspective, PerspectiveAuto) != PerspectiveAuto || o.CutStrategy != "":
		return errors.New("neither a perspective form nor a cut strategy applies to an approximation, which has no nonlinear terms")
	}
	return oneOf("approximation", o.Approximate, ApproximateOneDimensional, ApproximateTriangle, ApproximateRectangle)
}

// approximation returns the linear model that is solved in place of the source.
func (o *Options) approximation(source *program.Program) (*program.Program, error) {
	if _, edge := o.edges(source); edge != nil {
		return nil, fmt.Errorf("limit %s caps how good the objective may be, which an approximation cannot locate; "+
			"limit how bad the other may be instead", edge)
	}
	linear, err := reform.Approximate((*model.Model)(source), string(o.Approximate), o.Breakpoints)
	return (*program.Program)(linear), err
}

// solveApproximately solves the linear model, and keeps of its result what holds for the true one.
func (r *run) solveApproximately(ctx context.Context) error {
	linear, err := r.options.approximation(r.source)
	if err != nil {
		return err
	}
	limit := r.options.TimeLimit
	if !r.source.LinearConstraints() {
		limit -= limit / repairTimeDivisor
	}
	first, cancel := withTimeLimit(ctx, limit)
	defer cancel()
	job, err := prepare(first, linear, r.options)
	if err != nil {
		return err
	}
	found, err := r.solve(first, job)
	// The true model need not be infeasible or unbounded if the linear one is.
	finished := first.Err() == nil || found.Gap <= job.Tolerance
	repaired, scale := refine.Repair(ctx, (*model.Model)(r.source), front.New(r.result.Front().Objectives, found.Points), job.Threads)
	r.result.Tolerance = job.Tolerance
	r.report(first, front.Result{Points: repaired.Points(), Scale: scale, Gap: math.Inf(1), Heuristic: finished && ctx.Err() == nil})
	return err
}
