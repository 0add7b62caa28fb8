package extended

import (
	"maps"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// Switch says that a binary variable either holds another variable at one
// value or lets it move within a range.
type Switch struct {
	Indicator int
	// Inverted means that the variable is off when the indicator is 1.
	Inverted bool
	Off      float64
	On       expr.Interval

	probed bool // no single row states it
}

// Share returns how far the switch is on at a value of its indicator.
func (s *Switch) Share(indicator float64) float64 {
	if s.Inverted {
		return 1 - indicator
	}
	return indicator
}

// Cut returns the row aux >= intercept + slope*arg for the on state, made exact
// for the off state, in which aux is offValue. With the switch on to the share z it is
//
//	aux >= offValue + slope*(arg - off) + z*(intercept + slope*off - offValue).
//
// For a tangent that is the perspective cut of Frangioni and Gentile (2006), but
// any line will do that holds in the on state (Bestuzheva, Gleixner and Vigerske 2021).
func (s *Switch) Cut(arg, aux int, intercept, slope, offValue float64) sparse.Row {
	jump, lower := intercept+slope*s.Off-offValue, offValue-slope*s.Off
	if s.Inverted {
		jump, lower = -jump, intercept
	}
	entries := sparse.Vector{{Index: aux, Value: 1}, {Index: arg, Value: -slope}, {Index: s.Indicator, Value: -jump}}
	return sparse.Row{Entries: sparse.Merge(entries), Lower: lower, Upper: math.Inf(1)}
}

// findSwitches finds the switches that the linear rows imply for the variables
// of the nonlinear parts, which need to be convex only when they are on.
func (b *builder) findSwitches(constraints []program.Constraint, objectives []program.Objective) {
	b.readSwitches()
	wanted := make([]bool, len(b.Lower))
	want := func(body *expr.Node) {
		expr.Flatten(body).Nonlinear().EachVariable(func(j int) { wanted[j] = !b.Integer[j] && b.switches[j] == nil })
	}
	for _, c := range constraints {
		want(c.Body)
	}
	for _, o := range objectives {
		want(o.Body)
	}
	if !slices.Contains(wanted, true) || b.Infeasible {
		return
	}
	if p := b.newProber(); p.propagate() {
		p.probe(b.binaries(wanted), b.newSwitchFinder(wanted).visit)
	}
}

// switchFinder records the switches that probing shows.
type switchFinder struct {
	*builder
	wanted []bool
	// reach counts what the off state of each variable's switch implies. The
	// indicator that implies least is the variable's own, and gives the best cuts.
	reach map[int]int
}

func (b *builder) newSwitchFinder(wanted []bool) *switchFinder {
	return &switchFinder{b, wanted, map[int]int{}}
}

func (f *switchFinder) visit(z int, states [2]state) {
	for value, off := range states {
		for _, j := range off.order {
			at, on, known := off.interval(j), states[1-value].interval(j), f.switches[j]
			if j >= len(f.wanted) || !f.wanted[j] || at.Lower != at.Upper || on == at {
				continue
			}
			switch {
			case known != nil && known.Indicator == z && known.Inverted == (value == 1):
				if on = on.Intersect(known.On); on.Lower <= on.Upper {
					known.On = on
				}
			case known == nil || len(off.order) < f.reach[j]:
				f.switches[j] = &Switch{Indicator: z, Inverted: value == 1, Off: at.Lower, On: on, probed: true}
				f.reach[j] = len(off.order)
			}
		}
	}
}

// switchable marks the continuous arguments of terms and absolute values.
func (b *builder) switchable() []bool {
	wanted := make([]bool, len(b.Lower))
	for _, term := range b.Terms {
		wanted[term.Arg] = term.Over == None && !b.Integer[term.Arg] && b.options.Perspective
	}
	for _, a := range b.absolutes {
		wanted[a.arg] = !b.Integer[a.arg] && b.options.Perspective
	}
	return wanted
}

// attachSwitches gives terms and absolute values the switches that presolve has
// found, among them those of sums whose variables share an indicator, and
// confines them to the range that it has found for the on state.
func (b *builder) attachSwitches() {
	if !b.options.Perspective {
		return
	}
	for k := range b.Terms {
		term := &b.Terms[k]
		s := b.switches[term.Arg]
		if s == nil || term.Over != None || !expr.Finite(term.Value(s.Off)) {
			continue
		}
		if on := s.On.Intersect(term.Domain); on.Lower <= on.Upper {
			term.Switch, term.Domain = s, on
		}
	}
	for _, a := range b.absolutes {
		if s := b.switches[a.arg]; s != nil && s.Off != 0 {
			b.Implications = append(b.Implications, s.Cut(a.arg, a.aux, 0, -expr.Sign(s.Off), math.Abs(s.Off)))
		}
	}
}

// readSwitches reads the rows that tie one variable to one binary, and records
// a switch where one value of the binary leaves the variable no choice.
func (b *builder) readSwitches() {
	type pair struct{ variable, indicator int }
	ranges := map[pair][2]expr.Interval{} // by the indicator's value
	for _, row := range b.Rows {
		if len(row.Entries) != 2 {
			continue
		}
		for _, link := range [][2]sparse.Entry{{row.Entries[0], row.Entries[1]}, {row.Entries[1], row.Entries[0]}} {
			x, z := link[0], link[1]
			if !b.Binary(z.Index) || b.Binary(x.Index) {
				continue
			}
			key := pair{x.Index, z.Index}
			when, seen := ranges[key]
			if !seen {
				when = [2]expr.Interval{b.implied[x.Index], b.implied[x.Index]}
			}
			for value, shift := range [2]float64{0, z.Value} {
				when[value] = when[value].Intersect(expr.Sides(row).Minus(shift).Over(x.Value))
			}
			ranges[key] = when
		}
	}
	for _, key := range slices.SortedFunc(maps.Keys(ranges), func(p, q pair) int { return q.indicator - p.indicator }) {
		when := ranges[key]
		for value, off := range when {
			if on := when[1-value]; off.Lower == off.Upper && on.Lower <= on.Upper && on != off {
				b.switches[key.variable] = &Switch{Indicator: key.indicator, Inverted: value == 1, Off: off.Lower, On: on}
			}
		}
	}
}
