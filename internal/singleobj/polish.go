package singleobj

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/internal/front"
	"github.com/pareto-minlp/pareto/internal/reform"
	"github.com/pareto-minlp/pareto/internal/singleobj/internal/nlp"
)

// augmentation is the weight of the sum of the objectives beside t. It improves
// those that t leaves slack, and gives up t only where the front is steeper than its inverse.
const augmentation = 1e-4

// Polisher optimizes the continuous variables of a solution while its integers
// stay fixed. It is not safe for concurrent use.
type Polisher struct {
	form     *reform.Extended
	finisher finisher
	goal     goal
	problem  nlp.Problem
	solver   nlp.Solver
	x        []float64
}

// NewPolisher returns a polisher that measures progress along the positive
// direction, or by weights if that is nil.
func NewPolisher(form *reform.Extended, direction []float64) *Polisher {
	p := &Polisher{form: form, finisher: newFinisher(form), goal: goal{form: form, direction: direction}}
	p.problem.Rows = slices.Concat(p.goal.rows(), form.Rows)
	p.problem.Lower, p.problem.Upper = p.goal.bounds()
	for k := range form.Terms {
		term := &form.Terms[k]
		p.problem.Terms = append(p.problem.Terms, nlp.Term{Arg: term.Arg, Over: term.Over, Aux: term.Aux, Function: &term.Curve})
	}
	for _, q := range form.Quadratics {
		p.problem.Quadratics = append(p.problem.Quadratics, nlp.Quadratic(q))
	}
	if direction != nil {
		for _, d := range direction {
			p.goal.weights = append(p.goal.weights, augmentation/d)
		}
		p.problem.Costs, _ = p.goal.costs()
	}
	return p
}

// Improve returns the point that the integers of start allow and that lies
// farthest from it against the direction, or nil if it finds none.
func (p *Polisher) Improve(ctx context.Context, start *front.Point) *front.Point {
	p.goal.caps = start.Objectives
	return p.solve(ctx, &p.goal, start.Variables)
}

// Minimize returns the point that the integers of start allow and that has the
// least weighted sum, or nil if it finds none. The polisher must have no direction.
func (p *Polisher) Minimize(ctx context.Context, start *front.Point, weights []float64) *front.Point {
	p.goal.weights = weights
	return p.solve(ctx, &p.goal, start.Variables)
}

// solve returns the best point for the goal with the integers of start, or nil.
func (p *Polisher) solve(ctx context.Context, g *goal, start []float64) *front.Point {
	x := p.relax(ctx, g, start, start, start)
	if x == nil {
		return nil
	}
	point := p.finisher.finish(x)
	if point != nil {
		point.Polished = g.direction != nil
	}
	return point
}

// relax returns the best solution for the goal with the integers continuous
// between the given bounds, or nil. The result is valid until the next call.
func (p *Polisher) relax(ctx context.Context, g *goal, lower, upper, start []float64) []float64 {
	for j, integer := range p.form.Integer {
		if integer {
			p.problem.Lower[j], p.problem.Upper[j] = lower[j], upper[j]
		} else {
			p.problem.Lower[j], p.problem.Upper[j] = p.form.Lower[j], p.form.Upper[j]
		}
	}
	for k := range p.form.Terms {
		if term := &p.form.Terms[k]; term.Switch != nil {
			p.problem.Terms[k].Over = nlp.None
			if z := term.Switch.Indicator; lower[z] < upper[z] && term.Switch.Off == 0 && !term.Switch.Inverted && term.Value(0) == 0 {
				p.problem.Terms[k].Over = z // the perspective
			}
		}
	}
	confine(p.form, p.problem.Lower, p.problem.Upper)
	for k := range g.caps {
		p.problem.Rows[k].Upper = g.rowLimit(k) + g.capSlack(k)/2
	}
	if g.direction == nil {
		p.problem.Costs, _ = g.costs()
	}
	p.x = append(append(p.x[:0], start...), 0)
	if !p.solver.Solve(ctx, &p.problem, p.x) {
		return nil
	}
	return p.x[:len(start)]
}
