package pareto

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/running/parallel"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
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

const (
	// repairTimeDivisor keeps a part of the time limit for repairs, without which there may be no point at all.
	repairTimeDivisor = 5
	// scaleNoise is the share of an objective's scale that is rounding error even at a value of zero.
	scaleNoise = 1e-12
)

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

// standIn is a linear model that is solved in place of the true one.
type standIn struct {
	truth   *program.Program // with the objectives and limits in use
	linear  *model.Model
	options Options // for linear
}

func newStandIn(m *model.Model, options Options) (*standIn, error) {
	truth, err := options.source(m)
	if err != nil {
		return nil, err
	}
	for _, limit := range options.Where {
		if slices.ContainsFunc(truth.Objectives(), func(o program.Objective) bool { return o.Name == limit.Objective && o.Maximize != limit.AtLeast }) {
			return nil, fmt.Errorf("limit %s caps how good the objective may be, which an approximation cannot locate; "+
				"limit how bad the other may be instead", limit)
		}
	}
	linear, err := reform.Approximate((*model.Model)(truth), string(options.Approximate), options.Breakpoints)
	if err != nil {
		return nil, err
	}
	options.Approximate, options.Breakpoints, options.Objectives, options.Where = "", [2]int{}, nil, nil
	return &standIn{truth, linear, options}, nil
}

// solveApproximately solves the stand-in, and keeps of its result what holds for the true model.
func solveApproximately(ctx context.Context, m *model.Model, options Options) (*Result, error) {
	start := time.Now()
	s, err := newStandIn(m, options)
	if err != nil {
		return nil, err
	}
	needsRepair := slices.ContainsFunc(s.truth.Constraints(), func(c program.Constraint) bool { return !c.Body.IsAffine() })
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, start.Add(options.TimeLimit))
		defer cancel()
		if needsRepair {
			s.options.TimeLimit -= options.TimeLimit / repairTimeDivisor
		}
	}
	if options.Progress != nil {
		s.options.Progress = func(p Progress) {
			p.Elapsed, p.Gap = time.Since(start), math.Inf(1)
			options.Progress(p)
		}
	}
	result, err := Solve(ctx, s.linear, s.options)
	if err != nil {
		return nil, err
	}
	if !slices.Contains([]Status{TimeLimit, MemoryLimit, Interrupted}, result.Status) {
		result.Status = Heuristic // also if it is infeasible or unbounded, which the true model need not be
	}
	points := make([]*front.Point, len(result.Points))
	for i, p := range result.Points {
		points[i] = s.accept(p.Variables[:len(s.truth.Variables())])
	}
	if needsRepair && len(points) > 0 {
		points = append(points, s.repair(ctx, result)...)
		if result.Status == Heuristic && ctx.Err() != nil {
			result.Status = shortfall(ctx)
		}
	}
	s.restate(result, slices.DeleteFunc(points, func(p *front.Point) bool { return p == nil }))
	result.Elapsed = time.Since(start)
	return result, nil
}

// accept returns the point of a solution, or nil if the true model rejects it.
// Half the promised tolerance stays clear of the rounding of whoever checks again.
func (s *standIn) accept(solution []float64) *front.Point {
	objectives, err := s.truth.Accept(solution, program.Feasibility/2)
	if err != nil {
		return nil
	}
	return &front.Point{Objectives: objectives, Variables: slices.Clone(solution)}
}

// repair solves the true model locally from each point, with its integers fixed, for
// objectives as near to the point's as can be, or better. A failure leaves nil.
func (s *standIn) repair(ctx context.Context, result *Result) []*front.Point {
	form := extend(ctx, s.truth, reform.Options{NoPerspective: true})
	if form.Infeasible {
		return nil
	}
	var scale []float64
	for _, o := range result.Objectives {
		scale = append(scale, o.Scale)
	}
	repaired := make([]*front.Point, len(result.Points))
	polishers := make([]*singleobj.Polisher, min(cmp.Or(s.options.Threads, runtime.GOMAXPROCS(0)), mostThreads))
	parallel.For(len(repaired), len(polishers), func(worker, i int) {
		if ctx.Err() != nil {
			return
		}
		if polishers[worker] == nil {
			polishers[worker] = singleobj.NewPolisher(form, scale)
		}
		p := result.Points[i]
		start := &front.Point{Objectives: s.flipMaximized(p.Objectives), Variables: form.Embed(p.Variables[:len(s.truth.Variables())])}
		if found := polishers[worker].Improve(ctx, start); found != nil {
			repaired[i] = s.accept(form.Original(found.Variables))
		}
	})
	return repaired
}

// restate replaces all that a result says about the stand-in by the nondominated ones of the true points.
func (s *standIn) restate(result *Result, points []*front.Point) {
	rounding := make(front.Rounding, len(result.Objectives))
	for k := range rounding {
		o := &result.Objectives[k]
		rounding[k], o.Scale, o.Unbounded = scaleNoise*o.Scale, 0, false
	}
	result.Gap, result.Conflict, result.Points = math.Inf(1), nil, nil
	if points = rounding.Nondominated(points); len(points) == 0 {
		return
	}
	for k, scale := range rounding.Scale(points) {
		result.Objectives[k].Scale = scale
	}
	for _, p := range points {
		result.Points = append(result.Points, Point{Objectives: unsignZeros(s.flipMaximized(p.Objectives)), Variables: unsignZeros(p.Variables)})
	}
	slices.SortFunc(result.Points, func(a, b Point) int { return slices.Compare(a.Objectives, b.Objectives) })
}

// flipMaximized converts objective values between the model's signs and the solver's.
func (s *standIn) flipMaximized(values []float64) []float64 {
	values = slices.Clone(values)
	for k, o := range s.truth.Objectives() {
		values[k] *= o.Sign()
	}
	return values
}
