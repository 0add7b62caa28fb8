package singleobj

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nlp"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// augmentation is the weight of the sum of the objectives beside t. It improves
// those that t leaves slack, and gives up t only where the front is steeper than its inverse.
const augmentation = 1e-4

// Polisher optimizes the continuous variables of a solution while its integers
// stay fixed. It is not safe for concurrent use.
type Polisher struct {
	form     *extended.Form
	finisher finisher
	goal     goal
	problem  nlp.Problem
	solver   nlp.Solver
	x        []float64
}

// NewPolisher returns a polisher that measures progress along the positive
// direction, or by weights if that is nil.
func NewPolisher(form *extended.Form, direction []float64) *Polisher {
	p := &Polisher{form: form, finisher: newFinisher(form), goal: goal{form: form, direction: direction}}
	p.problem.Rows = slices.Concat(p.goal.rows(), form.Rows)
	p.problem.Lower, p.problem.Upper = p.goal.bounds()
	for k := range form.Terms {
		term := &form.Terms[k]
		p.problem.Terms = append(p.problem.Terms, nlp.Term{Arg: term.Arg, Over: term.Over, Aux: term.Aux, Function: &term.Curve})
	}
	p.addParts()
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

// addParts states the nonconvex parts. The solver substitutes each function for its
// value, so a value that is an argument too becomes a variable that a row ties to the function.
func (p *Polisher) addParts() {
	isArgument := map[int]bool{}
	for _, term := range p.problem.Terms {
		isArgument[term.Arg], isArgument[term.Over] = true, true
	}
	for k := range p.form.Parts {
		for _, j := range p.form.Parts[k].Args() {
			isArgument[j] = true
		}
	}
	for _, set := range p.form.Sets {
		for _, j := range set.Members {
			isArgument[j] = true
		}
	}
	for _, q := range p.form.Quadratics {
		for _, j := range q.Args {
			isArgument[j] = true
		}
	}
	for k := range p.form.Parts {
		part := &p.form.Parts[k]
		term := nlp.Term{Arg: part.Arg, Over: part.Times, Aux: part.Aux, Function: identity{}, Product: true}
		if part.Shape != nil {
			term.Function, term.Over = part.Shape.Smoothed(), p.addFactor(part.States)
		}
		if isArgument[part.Aux] {
			term.Aux = p.define(sparse.Vector{{Index: part.Aux, Value: 1}}, 0)
		}
		p.problem.Terms, p.problem.Nonconvex = append(p.problem.Terms, term), true
	}
}

// addFactor returns a variable for the factor of the state that holds, or nlp.None if that is always 1.
func (p *Polisher) addFactor(states []nonconvex.State) int {
	if !slices.ContainsFunc(states, func(s nonconvex.State) bool { return s.Factor != 1 }) {
		return nlp.None
	}
	var entries sparse.Vector
	constant := 0.0
	for _, s := range states {
		if s.Inverted {
			constant, s.Factor = s.Factor, -s.Factor
		}
		entries = append(entries, sparse.Entry{Index: s.Indicator, Value: s.Factor})
	}
	return p.define(sparse.Merge(entries), constant)
}

// define returns a new variable that is entries.x + constant.
func (p *Polisher) define(entries sparse.Vector, constant float64) int {
	j := len(p.problem.Lower)
	p.problem.Lower, p.problem.Upper = append(p.problem.Lower, math.Inf(-1)), append(p.problem.Upper, math.Inf(1))
	p.problem.Rows = append(p.problem.Rows, sparse.Row{Entries: append(entries, sparse.Entry{Index: j, Value: -1}), Lower: -constant, Upper: -constant})
	return j
}

// identity is the function x.
type identity struct{}

func (identity) Value(x float64) float64 { return x }
func (identity) Slope(float64) float64   { return 1 }
func (identity) Bend(float64) float64    { return 0 }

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
	if p.pose(g, lower, upper, start); !p.solver.Solve(ctx, &p.problem, p.x) {
		return nil
	}
	return p.x[:len(start)]
}

// relaxWithPrices is relax with the prices of the rows, of which the objectives' come first.
func (p *Polisher) relaxWithPrices(ctx context.Context, g *goal, lower, upper, start []float64) (x, prices []float64) {
	p.pose(g, lower, upper, start)
	if prices = p.solver.Prices(ctx, &p.problem, p.x); prices == nil {
		return nil, nil
	}
	return p.x[:len(start)], prices
}

// pose sets the problem and its start.
func (p *Polisher) pose(g *goal, lower, upper, start []float64) {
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
	for _, row := range p.problem.Rows[len(p.form.Objectives)+len(p.form.Rows):] { // those of define
		p.x = append(p.x, row.Entries[:len(row.Entries)-1].Dot(p.x)-row.Lower)
	}
}
