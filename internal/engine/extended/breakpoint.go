package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// Breakpoint returns where on the interval, which is not negative, the convex
// cost g of being on is least per unit: g(p)/p. Up to there the envelope of an
// on/off term is a line through the origin, and from there on it is g (Frangioni,
// Furini and Gentile 2016). The sign of p*g'(p) - g(p), which rises, tells the side.
func Breakpoint(value, slope func(p float64) float64, on expr.Interval) float64 {
	return on.Bisect(func(p float64) bool {
		if p == 0 {
			return value(0) <= 0
		}
		return !(p*slope(p) < value(p))
	})
}

// switchedBlock is a switched variable of the source with what it costs to be on.
type switchedBlock struct {
	*Switch
	variable int
	terms    []*Term
	weights  []float64 // of the terms
	fixed    float64   // its share of the indicator's cost
}

// switchedBlocks prices the switched variables with finite ranges by the weighted
// objectives. One whose terms are in no objective is priced by their rows instead.
func (e *Form) switchedBlocks(weights []float64) (blocks []switchedBlock) {
	inObjectives, inRows := make([]float64, len(e.Lower)), make([]float64, len(e.Lower))
	for k, o := range e.Objectives {
		o.Entries.AddTo(inObjectives, weights[k])
	}
	isAux, place, sharing := map[int]bool{}, map[int]int{}, map[int]float64{}
	for k := range e.Terms {
		term := &e.Terms[k]
		s := term.Switch
		if isAux[term.Aux] = true; s == nil || term.Arg >= len(e.Source.Variables()) || !expr.Finite(s.On.Width()) {
			continue
		}
		if _, seen := place[term.Arg]; !seen {
			place[term.Arg], blocks = len(blocks), append(blocks, switchedBlock{Switch: s, variable: term.Arg})
			sharing[s.Indicator]++
		}
		blocks[place[term.Arg]].terms = append(blocks[place[term.Arg]].terms, term)
	}
	for _, row := range e.Rows {
		if k := slices.IndexFunc(row.Entries, func(e sparse.Entry) bool { return isAux[e.Index] }); k >= 0 {
			row.Entries.AddTo(inRows, expr.Sign(row.Entries[k].Value))
		}
	}
	for i := range blocks {
		b, costs := &blocks[i], inObjectives
		if !slices.ContainsFunc(b.terms, func(t *Term) bool { return costs[t.Aux] > 0 }) {
			costs = inRows
		}
		for _, term := range b.terms {
			b.weights = append(b.weights, math.Abs(costs[term.Aux]))
		}
		b.fixed = costs[b.Indicator] * (1 - 2*b.Share(0)) / sharing[b.Indicator]
	}
	return blocks
}

// reach returns the distances from the off value that the on state has in a direction.
func (b *switchedBlock) reach(direction float64) expr.Interval {
	return b.On.Plus(expr.Point(-b.Off)).Times(direction).Intersect(expr.Nonnegative())
}

// reaches reports whether the on state goes in a direction by more than rounding.
func (b *switchedBlock) reaches(direction float64) bool {
	return b.reach(direction).Upper > tolerance.Bound*max(math.Abs(b.Off), b.On.Width())
}

// breakpoint returns the value of the variable at its Breakpoint in a direction.
func (b *switchedBlock) breakpoint(direction float64) float64 {
	weighted := func(of func(expr.Curve, float64) float64, distance float64) (sum float64) {
		for k, term := range b.terms {
			if b.weights[k] > 0 {
				sum += b.weights[k] * of(term.Curve, b.Off+direction*distance)
			}
		}
		return sum
	}
	return b.On.Clamp(b.Off + direction*Breakpoint(
		func(d float64) float64 {
			return b.fixed + (weighted(expr.Curve.Value, d) - weighted(expr.Curve.Value, 0))
		},
		func(d float64) float64 { return direction * weighted(expr.Curve.Slope, d) },
		b.reach(direction),
	))
}
