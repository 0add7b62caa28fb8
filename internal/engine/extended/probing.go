package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// Probing may visit leastProbing entries of rows, and probingPerEntry more for each that there is.
	leastProbing, probingPerEntry = 300_000, 30
	// partEffort is the number of entries that a nonconvex part counts as in each probe.
	partEffort = 20
	// termRounds limits how often rows and terms pass bounds to each other.
	termRounds = 3
)

// prober draws conclusions from rows and terms together, with each term at equality.
type prober struct {
	*builder
	box     *domain.Domain
	termsOf map[int][]*Term // by Arg and by Aux
	hulls   nonconvex.Hulls
	seen    int // the changes on the trail that the terms have seen
}

func (b *builder) newProber() *prober {
	p := &prober{builder: b, box: b.Domain(), termsOf: map[int][]*Term{}, hulls: nonconvex.NewHulls(b.Parts)}
	for k := range b.Terms {
		if term := &b.Terms[k]; term.Over == None {
			p.termsOf[term.Arg], p.termsOf[term.Aux] = append(p.termsOf[term.Arg], term), append(p.termsOf[term.Aux], term)
		}
	}
	return p
}

func (p *prober) interval(j int) expr.Interval {
	return expr.Interval{Lower: p.box.Lower[j], Upper: p.box.Upper[j]}
}

// propagate returns false if it finds the box empty.
func (p *prober) propagate() bool {
	for range termRounds {
		if !p.box.Propagate() || !p.hulls.Propagate(p.box) {
			return false
		}
		changes := p.box.Trail()[p.seen:]
		p.seen += len(changes)
		for _, change := range changes {
			for _, term := range p.termsOf[change.Variable] {
				p.tighten(term)
			}
		}
	}
	return p.box.Propagate()
}

func (p *prober) tightenTerms() {
	for k := range p.Terms {
		if term := &p.Terms[k]; term.Over == None {
			p.tighten(term)
		}
	}
}

// tighten bounds a term by its argument, and the argument by the term. A
// contradiction is left for the relaxation to find, with its tolerances.
func (p *prober) tighten(term *Term) {
	arg := p.interval(term.Arg)
	values := term.image(arg)
	if most := p.box.Upper[term.Aux]; most < values.Upper && term.Domain.Holds(arg) {
		level := most + tolerance.Level*(1+math.Abs(most))
		arg = expr.Interval{Lower: endOfLevel(term.Curve, level, arg, -1), Upper: endOfLevel(term.Curve, level, arg, 1)}
		if p.Integer[term.Arg] {
			arg = arg.Whole(0)
		}
		p.narrow(term.Arg, arg)
	}
	p.narrow(term.Aux, values)
}

func (p *prober) narrow(j int, to expr.Interval) {
	if to.Lower <= to.Upper && to.Lower < math.MaxFloat64 && to.Upper > -math.MaxFloat64 {
		p.box.Narrow(domain.Change{Variable: j, Lower: to.Lower, Upper: to.Upper})
	}
}

// endOfLevel returns the end of the interval in the given direction, moved
// inward past values at which the convex c is above the level and still rising.
func endOfLevel(c expr.Curve, level float64, on expr.Interval, direction float64) float64 {
	beyond := func(x float64) bool { return c.Value(x) > level && direction*c.Slope(x) > 0 }
	inner, end := on.Lower, on.Upper
	if direction < 0 {
		inner, end = end, inner
	}
	inner, outer := min(max(inner, -tolerance.Farthest), tolerance.Farthest), min(max(end, -tolerance.Farthest), tolerance.Farthest)
	if !on.Holds(expr.Point(outer)) || !beyond(outer) {
		return end
	}
	outward := expr.Interval{Lower: direction * inner, Upper: direction * outer}
	return direction * outward.Bisect(func(x float64) bool { return beyond(direction * x) })
}

// probe tries both values of each binary, for as long as its budget lasts. It
// fixes those with only one, and calls visit in the state of each value of the others.
func (p *prober) probe(binaries []int, visit func(z int, states [2]state)) (feasible bool) {
	budget := p.box.Work() + leastProbing
	for _, row := range p.Rows {
		budget += probingPerEntry * len(row.Entries)
	}
	for _, z := range binaries {
		if budget -= partEffort * len(p.Parts); p.box.Work() > budget {
			break
		}
		if p.box.Fixed(z) {
			continue
		}
		states := [2]state{p.try(z, 0), p.try(z, 1)}
		if states[0].changed != nil && states[1].changed != nil {
			visit(z, states)
		}
		if !p.merge(states) {
			return false
		}
	}
	return true
}

// state is the box under one value of a binary.
type state struct {
	*prober
	changed map[int]expr.Interval // nil if the value is infeasible
	order   []int                 // the keys of changed
}

func (s state) interval(j int) expr.Interval {
	if bounds, ok := s.changed[j]; ok {
		return bounds
	}
	return s.prober.interval(j)
}

func (p *prober) try(z int, value float64) state {
	mark, s := len(p.box.Trail()), state{prober: p}
	p.seen = mark
	if p.narrow(z, expr.Point(value)); p.propagate() {
		s.changed = map[int]expr.Interval{}
		for _, change := range p.box.Trail()[mark:] {
			if _, seen := s.changed[change.Variable]; !seen {
				s.changed[change.Variable], s.order = p.interval(change.Variable), append(s.order, change.Variable)
			}
		}
	}
	p.box.Undo(mark)
	p.seen = mark
	return s
}

// merge adopts what holds in all feasible states.
func (p *prober) merge(states [2]state) (feasible bool) {
	possible := slices.DeleteFunc(states[:], func(s state) bool { return s.changed == nil })
	if len(possible) == 0 {
		return false
	}
	for _, j := range possible[0].order {
		p.narrow(j, possible[0].interval(j).Hull(possible[len(possible)-1].interval(j)))
	}
	return p.propagate()
}

// binaries lists the binaries, first those that share a row with a wanted variable.
func (b *builder) binaries(wanted []bool) (list []int) {
	near := make([]bool, len(b.Lower))
	for _, row := range b.Rows {
		if slices.ContainsFunc(row.Entries, func(e sparse.Entry) bool { return wanted[e.Index] }) {
			for _, e := range row.Entries {
				near[e.Index] = true
			}
		}
	}
	for _, first := range []bool{true, false} {
		for j := range b.Lower {
			if b.Binary(j) && near[j] == first {
				list = append(list, j)
			}
		}
	}
	return list
}

// adopt makes the prober's box the implied bounds, and the bounds of the integers and of what is zero.
// Any other value of a continuous variable may be off by rounding.
func (p *prober) adopt() {
	for j := range p.implied {
		if narrowed, ok := p.implied[j].Meet(p.interval(j)); ok {
			p.implied[j] = narrowed
		}
		if p.Integer[j] || p.implied[j] == expr.Point(0) {
			p.restrict(j, p.implied[j])
		}
	}
}
