package hydro

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

// limit is a key that restricts a reservoir or, unless unit is negative, one of its units.
type limit struct {
	key             string
	reservoir, unit int
}

// The keys that can conflict. A message is about the first of them that does.
var (
	reservoirLimits = []string{"final_min", "min_release", "min", "max", "max_spill", "ramp_up", "ramp_down"}
	unitLimits      = []string{"available", "min_up_hours", "min_down_hours", "pump_min_up_hours", "pump_min_down_hours"}
)

// WhyInfeasible returns the first period in which the plant's limits cannot hold, and some that
// conflict there. Unless ctx ends first, none of them can be spared. It returns nil if it proves no conflict.
func (p *Plant) WhyInfeasible(ctx context.Context) *input.Error {
	limits := p.limits()
	conflicts := func(limits []limit, periods int) bool {
		b := p.keeping(limits, periods).build(nil)
		return math.IsInf(minimize(ctx, b.m, model.Expr{}).Bound, 1)
	}
	if !conflicts(limits, p.periods) {
		return nil
	}
	last := 1 + sort.Search(p.periods-1, func(i int) bool { return conflicts(limits, i+1) })
	// The deletion filter of Chinneck and Dravnieks (1991), on ever shorter runs.
	for size := len(limits); size > 1; {
		size = (size + 1) / 2
		for end := len(limits); end > 0 && ctx.Err() == nil; end -= size {
			if rest := slices.Delete(slices.Clone(limits), max(end-size, 0), end); len(rest) > 0 && conflicts(rest, last) {
				limits = rest
			}
		}
	}
	return p.describeConflict(ctx, limits, last)
}

func minimize(ctx context.Context, m *model.Model, objective model.Expr) singleobj.Result {
	m.Minimize("objective", objective)
	form, err := reform.Extend(ctx, m, reform.Options{})
	if err != nil {
		return singleobj.Result{Unfinished: true}
	}
	solver, err := singleobj.New(ctx, form, singleobj.Settings{Threads: 1})
	if err != nil {
		return singleobj.Result{Unfinished: true}
	}
	return solver.Minimize(ctx, singleobj.Problem{Weights: []float64{1}, Gap: tolerance.Feasibility})
}

// limits returns those that the file gives, and each reservoir's min, from the mouth up.
func (p *Plant) limits() (limits []limit) {
	for _, key := range slices.Concat(reservoirLimits, unitLimits) {
		for i, r := range slices.Backward(p.reservoirs) {
			if r.section.Has(key) || key == "min" {
				limits = append(limits, limit{key, i, -1})
			}
			for k, u := range r.units {
				if u.section.Has(key) {
					limits = append(limits, limit{key, i, k})
				}
			}
		}
	}
	return limits
}

// keeping returns the first periods of the plant with only some of its limits. It has no prices and no levels, which limit nothing.
func (p *Plant) keeping(kept []limit, periods int) *Plant {
	relaxed := *p
	relaxed.periods, relaxed.price, relaxed.reservoirs = periods, steady(0), nil
	for _, original := range p.reservoirs {
		r := *original
		r.level, r.units = nil, nil
		for _, u := range original.units {
			r.units = append(r.units, new(*u))
		}
		if !r.section.Has("final_min") || periods < p.periods {
			r.lift("final_min")
		}
		relaxed.reservoirs = append(relaxed.reservoirs, &r)
	}
	for _, l := range p.limits() {
		switch r := relaxed.reservoirs[l.reservoir]; {
		case slices.Contains(kept, l):
		case l.unit < 0:
			r.lift(l.key)
		default:
			r.units[l.unit].lift(l.key)
		}
	}
	return &relaxed
}

func (r *reservoir) lift(key string) {
	switch unlimited := math.Inf(1); key {
	case "final_min":
		r.finalMinimum = -unlimited
	case "min_release":
		r.minRelease = steady(0)
	case "min":
		r.minimum = steady(-unlimited)
	case "max":
		r.maximum = steady(unlimited)
	case "max_spill":
		r.maxSpill = steady(unlimited)
	case "ramp_up":
		r.rampUp = unlimited
	case "ramp_down":
		r.rampDown = unlimited
	}
}

func (u *unit) lift(key string) {
	switch key {
	case "available":
		u.available = steady(1)
	case "min_up_hours":
		u.turbineStart.upHours = 0
	case "min_down_hours":
		u.turbineStart.downHours = 0
	case "pump_min_up_hours":
		u.pumpStart.upHours = 0
	case "pump_min_down_hours":
		u.pumpStart.downHours = 0
	}
}

func (p *Plant) describeConflict(ctx context.Context, limits []limit, last int) *input.Error {
	first, others := limits[0], limits[1:]
	owner, at := p.ownerOf(first)
	text := fmt.Sprintf("%s cannot keep its %s in %s", owner, first.key, p.when(last)) + p.shortfall(ctx, limits, last)
	const mostShown = 8
	var given []string
	for _, l := range others[:min(len(others), mostShown)] {
		owner, at := p.ownerOf(l)
		given = append(given, fmt.Sprintf("%s of %s (line %d)", l.key, owner, at.Line))
	}
	if len(others) > mostShown {
		given = append(given, input.Counted(len(others)-mostShown, "more limit"))
	}
	if given != nil {
		text += ", given " + strings.Join(given, ", ")
	}
	return at.Errorf("%s", text)
}

func (p *Plant) ownerOf(l limit) (owner string, at input.Position) {
	r := p.reservoirs[l.reservoir]
	if l.unit < 0 {
		return r.String(), r.section.At(l.key)
	}
	return "unit " + input.Quote(r.units[l.unit].name), r.units[l.unit].section.At(l.key)
}

// shortfall says how near the first of some conflicting limits can be approached in the last period, or returns "".
func (p *Plant) shortfall(ctx context.Context, limits []limit, last int) string {
	relaxed := p.keeping(limits, last)
	r := relaxed.reservoirs[limits[0].reservoir]
	// liftLast returns a limit of the last period, and replaces it.
	liftLast := func(limit *profile, replacement float64) float64 {
		values := make([]float64, last)
		for t := range values {
			values[t] = limit.at(t + 1)
		}
		stated := values[last-1]
		values[last-1], limit.values = replacement, values
		return stated
	}
	format, sign, stated := ": it can hold at most %s m³ by then, not %s", -1.0, r.finalMinimum
	switch limits[0].key {
	case "final_min":
		r.lift("final_min")
	case "min":
		stated = liftLast(&r.minimum, math.Inf(-1))
	case "max":
		format, sign, stated = ": it holds at least %s m³ by then, not %s", 1, liftLast(&r.maximum, math.Inf(1))
	case "min_release":
		format, stated = ": it can release at most %s m³/s then, not %s", liftLast(&r.minRelease, 0)
	default:
		return ""
	}
	b := relaxed.build(nil)
	s := b.stations[limits[0].reservoir]
	quantity, precision := s.volume, 1.0
	if limits[0].key == "min_release" {
		quantity, precision = s.releases[last-1], 1000
	}
	result := minimize(ctx, b.m, quantity.Times(sign))
	if result.Point == nil || result.Unfinished || result.Unbounded {
		return ""
	}
	nearest := math.Round(sign*result.Point.Objectives[0]*precision) / precision
	if nearest < 0 {
		return fmt.Sprintf(": it runs dry, %s m³ short of %s", input.FormatNumber(stated-nearest), input.FormatNumber(stated))
	}
	return fmt.Sprintf(format, input.FormatNumber(math.Abs(nearest)), input.FormatNumber(stated))
}
