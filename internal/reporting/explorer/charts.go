package explorer

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/instances/hydroplan"
	"github.com/pareto-minlp/pareto/internal/reporting"
)

// shownCharts is how many charts are open at first.
const shownCharts = 3

// periodPattern matches an index that can be a period: 7, t7 or hour_07.
var periodPattern = regexp.MustCompile(`^(?i:(?:t|h|hour|day|week|month|year|period)_?)?(\d{1,9})$`)

// chart is a family of variables that one index counts through, as t does in flow[unit,t].
type chart struct {
	Name string `json:"name"`
	Unit string `json:"unit,omitempty"`
	// Panel marks one of the two charts that each reservoir of a valley has.
	Panel  bool    `json:"panel,omitempty"`
	Shown  bool    `json:"shown"`
	Curves []curve `json:"curves"`
}

// curve is the part of a family in which the other indices are fixed.
type curve struct {
	// Label lists those other indices.
	Label string `json:"label"`
	// Columns has the solution's column for each period from First on.
	First   int   `json:"first"`
	Columns []int `json:"columns"`
}

// member is a variable of a family.
type member struct {
	column  int
	indices []string
}

// findCharts returns the families of variables that can be drawn over time.
// Names do not say which index is time, so it is taken to be the one that gives
// the fewest, and so the longest, curves; of two such, the later.
func findCharts(names []reporting.Name) []chart {
	var order []string
	families := map[string][]member{}
	for column, n := range names {
		if name, indices := n.Family, n.Indices; len(indices) > 0 {
			if families[name] == nil {
				order = append(order, name)
			}
			families[name] = append(families[name], member{column, indices})
		}
	}
	charts := []chart{}
	for _, name := range order {
		var best []curve
		for position := range families[name][0].indices {
			if curves := curvesAlong(families[name], position); curves != nil && (best == nil || len(curves) <= len(best)) {
				best = curves
			}
		}
		if best != nil {
			charts = append(charts, chart{Name: name, Curves: best})
		}
	}
	slices.SortStableFunc(charts, func(a, b chart) int { return cmp.Compare(a.rank(), b.rank()) })
	for i := range min(shownCharts, len(charts)) {
		charts[i].Shown = true
	}
	return charts
}

// plantCharts gives the charts of a hydro plant their units, and each reservoir of a valley a panel.
func plantCharts(charts []chart, plant *reporting.Plant, currency string) []chart {
	charts = slices.DeleteFunc(charts, func(c chart) bool {
		return c.Name == hydroplan.Time && plant.HasTimes() || hydroplan.IsAuxiliary(c.Name)
	})
	shown := hydroplan.Leading
	if plant.Reservoirs != nil {
		shown = []string{hydroplan.Price, hydroplan.Revenue, hydroplan.Power}
	}
	curves := map[[2]string]curve{}
	for i, c := range charts {
		charts[i].Unit, charts[i].Shown = plant.UnitOf(c.Name, currency), slices.Contains(shown, c.Name)
		for _, curve := range c.Curves {
			curves[[2]string{c.Name, curve.Label}] = curve
		}
	}
	for _, reservoir := range plant.Reservoirs {
		panel := func(title string, quantities ...string) chart {
			c := chart{Name: reservoir + ": " + title, Unit: hydroplan.UnitOf(quantities[0]), Panel: true, Shown: true, Curves: []curve{}}
			for _, quantity := range quantities {
				if curve, exists := curves[[2]string{quantity, reservoir}]; exists {
					curve.Label = strings.TrimPrefix(quantity, title)
					c.Curves = append(c.Curves, curve)
				}
			}
			return c
		}
		charts = append(charts, panel(hydroplan.Volume, hydroplan.Volume), panel("flows", hydroplan.ReservoirFlows...))
	}
	return charts
}

func (c chart) rank() int {
	if place := slices.Index(hydroplan.Leading, c.Name); place >= 0 {
		return place
	}
	return len(hydroplan.Leading)
}

// curvesAlong returns the curves of a family along the index at a position, or
// nil unless each runs through two or more consecutive periods.
func curvesAlong(family []member, position int) []curve {
	type step struct{ period, column int }
	var labels []string
	steps := map[string][]step{}
	for _, m := range family {
		if len(m.indices) != len(family[0].indices) {
			return nil
		}
		match := periodPattern.FindStringSubmatch(m.indices[position])
		if match == nil {
			return nil
		}
		period, _ := strconv.Atoi(match[1]) // Nine digits fit.
		label := strings.Join(slices.Concat(m.indices[:position], m.indices[position+1:]), ",")
		if steps[label] == nil {
			labels = append(labels, label)
		}
		steps[label] = append(steps[label], step{period, m.column})
	}
	var curves []curve
	for _, label := range labels {
		run := steps[label]
		slices.SortFunc(run, func(a, b step) int { return cmp.Compare(a.period, b.period) })
		c := curve{Label: label, First: run[0].period}
		for i, s := range run {
			if len(run) < 2 || s.period != c.First+i {
				return nil
			}
			c.Columns = append(c.Columns, s.column)
		}
		curves = append(curves, c)
	}
	return curves
}
