package epanet

import (
	"maps"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// pattern is the multipliers of successive periods. It repeats when they run out.
type pattern struct {
	multipliers []float64
	varies      bool
}

// readPattern continues the pattern if earlier lines have the same id.
func (r *reader) readPattern(line record) {
	p := r.patterns[line.text(0)]
	for i := 1; i < len(line.fields); i++ {
		multiplier := line.number(i, "multiplier")
		p.multipliers = append(p.multipliers, multiplier)
		p.varies = p.varies || multiplier != p.multipliers[0]
	}
	r.patterns[line.text(0)] = p
}

// patterned returns the number in a field, times the multiplier of the pattern
// that the next field names. The fallback stands in for that field, and need not exist.
func (r *reader) patterned(line record, i int, what, fallback string) float64 {
	base, id := line.number(i, what), line.text(i+1)
	if id == "" {
		id = fallback
	} else if _, known := r.patterns[id]; !known {
		line.failf(i+1, "the pattern %s is not in [PATTERNS]%s", line.quoted(i+1), suggestion(id, r.patterns))
	}
	p := r.patterns[id]
	switch {
	case base == 0 || len(p.multipliers) == 0:
		return base
	case p.varies && r.period == 0:
		line.failf(i, "the %s follows the pattern %s, which varies, and one steady state is designed for; choose it in the TOML file, as with pattern_period = %d for this pattern's peak",
			what, input.Quote(id), 1+slices.Index(p.multipliers, slices.Max(p.multipliers)))
	}
	return base * p.multipliers[max(r.period-1, 0)%len(p.multipliers)]
}

// suggestion ends a message about an unknown id with the nearest known one, if any is close.
func suggestion[V any](id string, known map[string]V) string {
	if nearest := input.Nearest(id, slices.Sorted(maps.Keys(known))); nearest != "" {
		return "; did you mean " + input.Quote(nearest) + "?"
	}
	return ""
}
