package onoff

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/draft"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/probing"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// Link holds the range of a variable at each value of a binary.
type Link struct {
	Variable, Indicator int
	Ranges              [2]expr.Interval
}

// Links reads the rows in one variable and one binary, in their order. The ranges start from the box.
func Links(rows []sparse.Row, box []expr.Interval, binary func(j int) bool) (links []*Link) {
	known := map[[2]int]*Link{}
	for _, row := range rows {
		if len(row.Entries) != 2 {
			continue
		}
		for k, x := range row.Entries {
			z := row.Entries[1-k]
			if !binary(z.Index) {
				continue
			}
			key := [2]int{x.Index, z.Index}
			if known[key] == nil {
				known[key] = &Link{x.Index, z.Index, [2]expr.Interval{box[x.Index], box[x.Index]}}
				links = append(links, known[key])
			}
			for value, r := range known[key].Ranges {
				known[key].Ranges[value] = r.Intersect(expr.Sides(row).Minus(z.Value * float64(value)).Over(x.Value))
			}
		}
	}
	return links
}

// Switches reports whether two ranges are an off state and an on state.
func Switches(off, on expr.Interval) bool { return off.Width() == 0 && !on.Empty() && on != off }

// Find records the switches that the links state, and probes for those of the variables in the bodies' nonlinear parts.
func Find(d *draft.Draft, bodies []*expr.Node) {
	links := Links(d.Rows, d.Implied, d.Binary)
	slices.SortFunc(links, func(a, b *Link) int { return b.Indicator - a.Indicator }) // the first binary prevails
	for _, l := range links {
		for value, off := range l.Ranges {
			if on := l.Ranges[1-value]; !d.Binary(l.Variable) && Switches(off, on) {
				d.Switches[l.Variable] = &extended.Switch{Indicator: l.Indicator, Inverted: value == 1, Off: off.Lower, On: on}
			}
		}
	}
	f := &Finder{d, make([]bool, len(d.Lower)), map[int]int{}}
	for _, body := range bodies {
		expr.Flatten(body).Nonlinear().EachVariable(func(j int) { f.Wanted[j] = !d.Integer[j] && d.Switches[j] == nil })
	}
	if !slices.Contains(f.Wanted, true) || d.Infeasible {
		return
	}
	if p := probing.New(d); p.Propagate() {
		p.Probe(f.Wanted, f.Visit)
	}
}

// Finder records the switches that probing shows.
type Finder struct {
	*draft.Draft
	Wanted []bool
	// reach counts what the off state of each variable's switch implies. The
	// indicator that implies least is the variable's own, and gives the best cuts.
	reach map[int]int
}

// Visit looks at the states of the binary z.
func (f *Finder) Visit(z int, states [2]probing.State) {
	for value, off := range states {
		for _, j := range off.Narrowed {
			at, on, known := off.Interval(j), states[1-value].Interval(j), f.Switches[j]
			if j >= len(f.Wanted) || !f.Wanted[j] || at.Lower != at.Upper || on == at {
				continue
			}
			switch {
			case known != nil && known.Indicator == z && known.Inverted == (value == 1):
				if on = on.Intersect(known.On); !on.Empty() {
					known.On = on
				}
			case known == nil || len(off.Narrowed) < f.reach[j]:
				f.Switches[j] = &extended.Switch{Indicator: z, Inverted: value == 1, Off: at.Lower, On: on, Probed: true}
				f.reach[j] = len(off.Narrowed)
			}
		}
	}
}

// NewFinder returns a finder for the continuous arguments of terms and absolute values.
func NewFinder(d *draft.Draft) *Finder {
	wanted := make([]bool, len(d.Lower))
	for _, term := range d.Terms {
		wanted[term.Arg] = term.Over == extended.None && !d.Integer[term.Arg] && d.Perspective
	}
	for _, a := range d.Absolutes {
		wanted[a.Arg] = !d.Integer[a.Arg] && d.Perspective
	}
	return &Finder{d, wanted, map[int]int{}}
}

// Attach gives terms and absolute values the switches that presolve has
// found, among them those of sums whose variables share an indicator, and
// confines them to the range that it has found for the on state.
func Attach(d *draft.Draft) {
	if !d.Perspective {
		return
	}
	for k := range d.Terms {
		term := &d.Terms[k]
		s := d.Switches[term.Arg]
		if s == nil || term.Over != extended.None || !expr.Finite(term.Value(s.Off)) {
			continue
		}
		if on := s.On.Intersect(term.Domain); !on.Empty() {
			term.Switch, term.Domain = s, on
		}
	}
	for _, a := range d.Absolutes {
		if s := d.Switches[a.Arg]; s != nil && s.Off != 0 {
			d.Implications = append(d.Implications, s.Cut(a.Arg, a.Aux, 0, -expr.Sign(s.Off), math.Abs(s.Off)))
		}
	}
}
