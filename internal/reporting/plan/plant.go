package plan

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/instances/hydroplan"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/figure"
)

// arrangePlant gives a hydro plant a row for each period, if the places hold all of some quantity that has periods.
func arrangePlant(full []string, names []reporting.Name, places []int) (p Plan, isPlant bool) {
	names = slices.Clone(names)
	plant := reporting.PlantOf(full, names)
	if plant == nil {
		return p, false
	}
	var periods [][]string
	for t := range plant.Periods {
		periods = append(periods, []string{strconv.Itoa(t + 1)})
	}
	rows, sizes := newIndexSet(periods, 0, 1), map[string]int{}
	for _, name := range names {
		sizes[name.Family]++
	}
	families := familiesOf(names, places)
	for _, f := range families {
		lacksPeriod := func(place int) bool { return plant.PeriodOf(names[place]) == 0 }
		f.periodic = len(f.places) == sizes[f.name] && !slices.ContainsFunc(f.places, lacksPeriod) &&
			(hydroplan.MayBeSparse(f.name) || f.sets[len(f.sets)-1].isMostOf(rows))
		isPlant = isPlant || f.periodic
	}
	p = arrange(slices.DeleteFunc(families, func(f *family) bool { return f.name == hydroplan.Time && plant.HasTimes() }), rows)
	p.plant = plant
	return p, isPlant && p.Rows != nil
}

// stripOf returns the strip of a quantity. It has no curves if there is none.
func stripOf(strips []figure.Strip, name string) figure.Strip {
	if i := slices.IndexFunc(strips, func(s figure.Strip) bool { return s.Name == name }); i >= 0 {
		return strips[i]
	}
	return figure.Strip{}
}

// plantStrips returns the schedule of a plant with one reservoir. A spill is shown only if there is any.
func plantStrips(all []figure.Strip) (strips []figure.Strip) {
	for _, name := range []string{hydroplan.Price, hydroplan.Flow, hydroplan.Power, hydroplan.Revenue, hydroplan.Inflow, hydroplan.Spill, hydroplan.Volume, hydroplan.Level} {
		if s := stripOf(all, name); s.Curves != nil && (name != hydroplan.Spill || slices.Max(s.Curves[0].Values) > tolerance.Feasibility) {
			strips = append(strips, s)
		}
	}
	return strips
}

// mostUnitsShown is how many curves one strip can tell apart. With more units, it shows the revenue so far.
const mostUnitsShown = 6

// valleyStrips returns pairs of strips: price and revenue, the power in all and of each unit, and each reservoir's volume and flows.
func valleyStrips(all []figure.Strip, reservoirs []string) []figure.Strip {
	power := stripOf(all, hydroplan.Power)
	total := make([]float64, len(power.Curves[0].Values))
	for _, curve := range power.Curves {
		floats.Add(total, curve.Values)
	}
	revenue := stripOf(all, hydroplan.Revenue)
	strips := []figure.Strip{
		stripOf(all, hydroplan.Price), revenue, {Name: power.Name, Unit: power.Unit, Title: "all units", Curves: []figure.Curve{{Values: total}}}, power,
	}
	if len(power.Curves) > mostUnitsShown && revenue.Curves != nil {
		revenue.Title, revenue.Curves = "so far", []figure.Curve{{Values: floats.CumSum(make([]float64, len(total)), revenue.Curves[0].Values)}}
		strips[len(strips)-1] = revenue
	}
	for _, reservoir := range reservoirs {
		curvesOf := func(quantities ...string) (curves []figure.Curve) {
			for _, quantity := range quantities {
				for _, curve := range stripOf(all, quantity).Curves {
					if curve.Name == reservoir {
						curves = append(curves, figure.Curve{Name: quantity, Values: withoutRounding(curve.Values)})
					}
				}
			}
			return curves
		}
		strips = append(strips,
			figure.Strip{Name: hydroplan.Volume, Unit: hydroplan.UnitOf(hydroplan.Volume), Title: reservoir, Curves: curvesOf(hydroplan.Volume)},
			figure.Strip{Name: hydroplan.Flow, Unit: hydroplan.UnitOf(hydroplan.Flow), Curves: curvesOf(hydroplan.ReservoirFlows...)})
	}
	return strips
}

// withoutRounding keeps the solver's rounding errors from filling the panel of a reservoir that stays full or empty.
func withoutRounding(values []float64) []float64 {
	const perUnit = 1000
	rounded := make([]float64, len(values))
	for t, v := range values {
		rounded[t] = math.Round(v*perUnit) / perUnit
	}
	return rounded
}
