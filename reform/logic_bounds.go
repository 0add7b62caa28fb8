package reform

import (
	"maps"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/probing"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// longestNarrowing limits the comparisons that narrow their variables, which takes quadratic time.
const longestNarrowing = 200

// findBounds sets the implied bounds: those that follow from the linear constraints, and those that hold on all sides of a disjunction.
func (l *lowering) findBounds(p *program.Program, constraints []program.Constraint) {
	d := draft.New(p, false, nil)
	addLinear(d, constraints)
	probing.Tighten(d)
	l.implied = d.Implied
	for _, c := range l.disjunctions(constraints) {
		l.name, l.line = c.Name, c.Line
		narrowed := l.narrow(guard{}, c.Body).narrowed
		for _, j := range slices.Sorted(maps.Keys(narrowed)) {
			if to := narrowed[j]; finiteBounds(to) > finiteBounds(l.implied[j]) || to.Width() < l.implied[j].Width()/2 {
				d.Restrict(j, to)
				l.require(expr.Var(p.Variables()[j]), to.Lower, to.Upper) // the rows of the disjunction will rely on it
			}
		}
	}
	probing.Tighten(d)
}

// disjunctions returns the logical constraints, and for each binary that what it implies at 0 or what it implies at 1 holds.
func (l *lowering) disjunctions(constraints []program.Constraint) (found []program.Constraint) {
	implications := map[int][2][]*expr.Node{}
	for _, c := range constraints {
		if !c.IsLogical() {
			continue
		}
		found = append(found, c)
		parts := operands(c.Body, expr.OpOr)
		for k := 0; len(parts) == 2 && k < 2; k++ {
			if literal := l.plainLiteral(parts[k]); literal != nil && literal.Op != expr.OpConst {
				e := expr.Flatten(literal).Linear[0]
				sides, side := implications[e.Index], int(oneIf(e.Value > 0))
				sides[side] = append(sides[side], parts[1-k])
				implications[e.Index] = sides
			}
		}
	}
	for _, j := range slices.Sorted(maps.Keys(implications)) {
		either := expr.Or(expr.And(implications[j][0]...), expr.And(implications[j][1]...))
		found = append(found, program.Constraint{Name: l.Variables()[j].Name, Body: either})
	}
	return found
}

// narrow returns the guard with the bounds that a condition puts on variables.
func (l *lowering) narrow(g guard, condition *expr.Node) guard {
	narrowed := map[int]expr.Interval{}
	maps.Copy(narrowed, g.narrowed)
	g.narrowed = narrowed
	for _, part := range operands(condition, expr.OpAnd) {
		body, limits, strict := comparison(part)
		if sides := operands(part, expr.OpOr); len(sides) > 1 {
			maps.Copy(narrowed, l.hullOf(g, sides))
		} else if body != nil && body.IsAffine() && body.Size() <= longestNarrowing {
			if strict {
				limits, _ = l.inside(body, limits)
			}
			l.propagate(g, expr.Flatten(body).Merged(), limits)
		}
	}
	return g
}

// hullOf returns the bounds that hold on all sides of a disjunction.
func (l *lowering) hullOf(g guard, sides []*expr.Node) map[int]expr.Interval {
	hull := l.narrow(g, sides[0]).narrowed
	for _, side := range sides[1:] {
		own := l.narrow(g, side)
		for j := range hull {
			hull[j] = hull[j].Hull(l.bounds(j, own))
		}
	}
	return hull
}

// propagate narrows the guard by a linear row.
func (l *lowering) propagate(g guard, f expr.Flat, limits expr.Interval) {
	for _, e := range f.Linear {
		others := expr.Activity(f.Linear, func(j int) expr.Interval {
			if j == e.Index {
				return expr.Point(0)
			}
			return l.bounds(j, g)
		})
		if to, ok := l.bounds(e.Index, g).Meet(limits.Minus(f.Constant).Plus(others.Times(-1)).Over(e.Value)); ok {
			g.narrowed[e.Index] = to
		}
	}
}

func (l *lowering) bounds(j int, g guard) expr.Interval {
	if narrowed, ok := g.narrowed[j]; ok {
		return narrowed
	}
	return l.implied[j]
}

// reach encloses n where the guard applies.
func (l *lowering) reach(n *expr.Node, g guard) expr.Interval {
	reach, _ := n.Range(func(v *expr.Variable) expr.Interval { return l.bounds(v.Index, g) })
	return reach
}
