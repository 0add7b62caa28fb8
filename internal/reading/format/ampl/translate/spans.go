package translate

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
)

// span is the numbers from lower to upper, or the whole ones among them.
type span struct {
	lower, upper float64
	whole        bool
}

func (s span) isZero() bool { return s.lower == 0 && s.upper == 0 }

func (t *Translator) interval(e *syntax.Interval) *setTerm {
	from, to := t.number(e.Lower), t.number(e.Upper)
	// An open end moves to the next floating-point number.
	ends := func() (lower, upper float64) {
		lower, upper = from(), to()
		if e.OpenLower && !math.IsInf(lower, 0) {
			lower = math.Nextafter(lower, math.Inf(1))
		}
		if e.OpenUpper && !math.IsInf(upper, 0) {
			upper = math.Nextafter(upper, math.Inf(-1))
		}
		if e.Integer {
			return math.Ceil(lower), math.Floor(upper)
		}
		return lower, upper
	}
	return &setTerm{
		dimension: 1,
		members: func() *tuples.Set {
			e.Fail("an interval has no list of members; write a range, as in 1..n")
			return nil
		},
		test: func(member []atom) bool {
			lower, upper := ends()
			x := member[0].Float()
			return lower <= x && x <= upper && (!e.Integer || x == math.Trunc(x))
		},
		spans: func() []span {
			lower, upper := ends()
			if !e.Integer && (e.OpenLower && !math.IsInf(lower, 0) || e.OpenUpper && !math.IsInf(upper, 0)) {
				e.Fail("an open interval is not supported for a variable; close it with [ ]")
			}
			return []span{{lower, upper, e.Integer}}
		},
	}
}

func (t *Translator) spans(at syntax.Position, s *setTerm) []span {
	if s.spans != nil {
		return s.spans()
	}
	set := s.members()
	if first, step, ok := set.Range(); ok && step == 1 && first == math.Trunc(first) && set.Len() > 0 {
		return []span{{first, first + float64(set.Len()-1), true}}
	}
	var points []span
	for position := range set.Len() {
		t.spend(at, memberSteps)
		x := t.float(at, set.Component(position, 0))
		points = append(points, span{x, x, x == math.Trunc(x)})
	}
	return points
}

// merged joins the spans that overlap or, among whole numbers, follow one another.
func merged(spans []span) []span {
	spans = slices.DeleteFunc(spans, func(s span) bool { return s.lower > s.upper })
	slices.SortFunc(spans, func(a, b span) int { return cmp.Or(cmp.Compare(a.lower, b.lower), cmp.Compare(b.upper, a.upper)) })
	var joined []span
	for _, s := range spans {
		if len(joined) == 0 {
			joined = append(joined, s)
			continue
		}
		switch last := &joined[len(joined)-1]; {
		case !last.whole && s.upper <= last.upper:
		case !last.whole && !s.whole && s.lower <= last.upper, last.whole && s.whole && s.lower <= last.upper+1:
			last.upper = max(last.upper, s.upper)
		default:
			joined = append(joined, s)
		}
	}
	return joined
}
