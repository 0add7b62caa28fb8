package reporting

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/instances/hydroplan"
)

// Plant is what the names of a solution tell about a hydro plant. Its methods also work on nil, which is any other model.
type Plant struct {
	Periods int
	// Reservoirs are those of a valley, from the sources down.
	Reservoirs []string
	// times holds the place of each period's time in a solution.
	times []int
}

// PlantOf returns nil unless the names, which are given in full and split, have every essential quantity in each period.
// In those of a unit or a reservoir, it then restores that name as the user wrote it.
func PlantOf(full []string, names []Name) *Plant {
	places := map[string][]int{}
	for place, name := range names {
		places[name.Family] = append(places[name.Family], place)
	}
	p := &Plant{Periods: len(places[hydroplan.Price])}
	isPeriodic := func(family string) bool {
		return len(places[family]) > 0 && len(places[family])%p.Periods == 0 && !slices.ContainsFunc(places[family], func(place int) bool { return p.PeriodOf(names[place]) == 0 })
	}
	if p.Periods == 0 || slices.ContainsFunc(hydroplan.Essential, func(family string) bool { return !isPeriodic(family) }) {
		return nil
	}
	if !isPeriodic(hydroplan.Revenue) { // An earlier version wrote them, or they are of a user's own model.
		return p
	}
	if len(places[hydroplan.Time]) == p.Periods && isPeriodic(hydroplan.Time) {
		p.times = make([]int, p.Periods)
		for _, place := range places[hydroplan.Time] {
			p.times[p.PeriodOf(names[place])-1] = place
		}
	}
	for place, name := range names {
		if _, list, _ := cutList(full[place]); len(name.Indices) > 1 && p.PeriodOf(name) > 0 {
			names[place].Indices = []string{list[:strings.LastIndex(list, ",")], name.Indices[len(name.Indices)-1]}
		}
	}
	for _, place := range places[hydroplan.Discharge] {
		if name := names[place]; len(name.Indices) == 2 && p.PeriodOf(name) == 1 {
			p.Reservoirs = append(p.Reservoirs, name.Indices[0])
		}
	}
	return p
}

// PeriodOf returns the period that is the last index of a name, or zero.
func (p *Plant) PeriodOf(name Name) int {
	if len(name.Indices) == 0 {
		return 0
	}
	if t, _ := strconv.Atoi(name.Indices[len(name.Indices)-1]); 1 <= t && t <= p.Periods {
		return t
	}
	return 0
}

// HasTimes reports whether solutions hold the times of their series.
func (p *Plant) HasTimes() bool { return p != nil && p.times != nil }

// Timeline returns the times in a solution. It is empty if there are none.
func (p *Plant) Timeline(solution []float64) (l Timeline) {
	if !p.HasTimes() {
		return l
	}
	numbers := make([]float64, len(p.times))
	for t, place := range p.times {
		numbers[t] = solution[place]
	}
	l.Starts, l.Dated = hydroplan.Times(numbers)
	return l
}

// UnitOf returns the unit of a family of variables, or "". The currency is empty if it is not known.
func (p *Plant) UnitOf(family, currency string) string {
	switch {
	case p == nil:
		return ""
	case family == hydroplan.Revenue:
		return currency
	case family == hydroplan.Price:
		return priceUnit(currency, "MWh")
	}
	return hydroplan.UnitOf(family)
}

func priceUnit(currency, per string) string {
	if currency == "" {
		return "per " + per
	}
	return currency + "/" + per
}

// Currency returns the unit of a hydro plant's revenue, or "" if the front does not tell it.
func (f Front) Currency() string {
	if k := slices.Index(f.Names(), hydroplan.Revenue); k >= 0 && f.Objectives[k].Unit != hydroplan.UnnamedCurrency {
		return f.Objectives[k].Unit
	}
	return ""
}
