// Package probing draws conclusions from the rows, terms and parts of a draft together:
// the bounds that they imply, and those that follow from each value of a binary.
package probing

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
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

// Prober draws conclusions from rows and terms together, with each term at equality.
type Prober struct {
	*draft.Draft
	box     *domain.Domain
	termsOf map[int][]*extended.Term // by Arg and by Aux
	hulls   nonconvex.Hulls
	seen    int // the changes on the trail that the terms have seen
}

// New returns a prober at the bounds of the draft.
func New(d *draft.Draft) *Prober {
	p := &Prober{Draft: d, box: d.Domain(), termsOf: map[int][]*extended.Term{}, hulls: nonconvex.NewHulls(d.Parts)}
	for k := range d.Terms {
		if term := &d.Terms[k]; term.Over == extended.None {
			p.termsOf[term.Arg], p.termsOf[term.Aux] = append(p.termsOf[term.Arg], term), append(p.termsOf[term.Aux], term)
			p.tighten(term)
		}
	}
	return p
}

// Tighten adopts the bounds that the draft implies. It returns false, and marks the draft, if that is infeasible.
func Tighten(d *draft.Draft) bool {
	p := New(d)
	if !p.Propagate() {
		d.Infeasible = true
		return false
	}
	p.Adopt()
	return true
}

// Interval returns the present bounds of variable j.
func (p *Prober) Interval(j int) expr.Interval {
	return expr.Interval{Lower: p.box.Lower[j], Upper: p.box.Upper[j]}
}

// Propagate returns false if it finds the box empty.
func (p *Prober) Propagate() bool {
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

// tighten bounds a term by its argument, and the argument by the term. A
// contradiction is left for the relaxation to find, with its tolerances.
func (p *Prober) tighten(term *extended.Term) {
	arg := p.Interval(term.Arg)
	values := term.Image(arg)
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

func (p *Prober) narrow(j int, to expr.Interval) {
	if !to.Empty() && to.Lower < math.MaxFloat64 && to.Upper > -math.MaxFloat64 {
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

// Probe tries both values of each binary, those near the wanted variables first, for as long as its
// budget lasts. It fixes those with only one, and calls visit in the state of each value of the others.
func (p *Prober) Probe(wanted []bool, visit func(z int, states [2]State)) (feasible bool) {
	budget := p.box.Work() + leastProbing
	for _, row := range p.Rows {
		budget += probingPerEntry * len(row.Entries)
	}
	for _, z := range binaries(p.Draft, wanted) {
		if budget -= partEffort * len(p.Parts); p.box.Work() > budget {
			break
		}
		if p.box.Fixed(z) {
			continue
		}
		states := [2]State{p.try(z, 0), p.try(z, 1)}
		if states[0].changed != nil && states[1].changed != nil {
			visit(z, states)
		}
		if !p.merge(states) {
			return false
		}
	}
	return true
}

// State is the box under one value of a binary.
type State struct {
	*Prober
	changed  map[int]expr.Interval // nil if the value is infeasible
	Narrowed []int                 // the keys of changed
}

// Interval returns the bounds of variable j in this state.
func (s State) Interval(j int) expr.Interval {
	if bounds, ok := s.changed[j]; ok {
		return bounds
	}
	return s.Prober.Interval(j)
}

func (p *Prober) try(z int, value float64) State {
	mark, s := len(p.box.Trail()), State{Prober: p}
	p.seen = mark
	if p.narrow(z, expr.Point(value)); p.Propagate() {
		s.changed = map[int]expr.Interval{}
		for _, change := range p.box.Trail()[mark:] {
			if _, seen := s.changed[change.Variable]; !seen {
				s.changed[change.Variable], s.Narrowed = p.Interval(change.Variable), append(s.Narrowed, change.Variable)
			}
		}
	}
	p.box.Undo(mark)
	p.seen = mark
	return s
}

// merge adopts what holds in all feasible states.
func (p *Prober) merge(states [2]State) (feasible bool) {
	possible := slices.DeleteFunc(states[:], func(s State) bool { return s.changed == nil })
	if len(possible) == 0 {
		return false
	}
	for _, j := range possible[0].Narrowed {
		p.narrow(j, possible[0].Interval(j).Hull(possible[len(possible)-1].Interval(j)))
	}
	return p.Propagate()
}

// binaries lists the binaries, first those that share a row with a wanted variable.
func binaries(d *draft.Draft, wanted []bool) (list []int) {
	near := make([]bool, len(d.Lower))
	for _, row := range d.Rows {
		if slices.ContainsFunc(row.Entries, func(e sparse.Entry) bool { return wanted[e.Index] }) {
			for _, e := range row.Entries {
				near[e.Index] = true
			}
		}
	}
	for _, first := range []bool{true, false} {
		for j := range d.Lower {
			if d.Binary(j) && near[j] == first {
				list = append(list, j)
			}
		}
	}
	return list
}

// Adopt makes the prober's box the implied bounds, and the bounds of the integers and of what is zero.
// Any other value of a continuous variable may be off by rounding.
func (p *Prober) Adopt() {
	for j := range p.Implied {
		if narrowed, ok := p.Implied[j].Meet(p.Interval(j)); ok {
			p.Implied[j] = narrowed
		}
		if p.Integer[j] || p.Implied[j] == expr.Point(0) {
			p.Restrict(j, p.Implied[j])
		}
	}
}
