package hydro

import (
	"math"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
)

func readUnit(s settings.Section, names input.Names) *unit {
	u := &unit{name: s.Name("unit", names), section: s, initialFlow: s.NumberOr("initial_flow", 0)}
	u.turbineStart = startUp{
		cost: s.NumberOr("start_cost", 0), water: nonnegative(s, "start_water", 0),
		upHours: hours(s, "min_up_hours", 0), downHours: hours(s, "min_down_hours", 0),
	}
	u.initialHours = hours(s, "initial_hours", math.Inf(1))
	if u.available = readProfile(s, "available", 1); u.available.steady != 0 && u.available.steady != 1 {
		s.Failf("available", "available must be 0, 1 or the heading of a column of those")
	}
	var minFlow, maxFlow float64
	if s.Has("curve") {
		minFlow, maxFlow = u.readCurve(s)
	} else {
		minFlow, maxFlow = u.readPolynomial(s)
	}
	u.bands = allowedBands(minFlow, maxFlow, s.Intervals("forbidden", maxZones))
	if len(u.bands) > 0 && u.bands[0].high == 0 { // That is standing still.
		u.bands = u.bands[1:]
	}
	u.readPump(s)
	switch {
	case u.initialFlow > maxFlow:
		s.Failf("initial_flow", "initial_flow %s is above max_flow %s", input.FormatNumber(u.initialFlow), input.FormatNumber(maxFlow))
	case u.initialFlow < -u.pumpFlow:
		s.Failf("initial_flow", "initial_flow %s means pumping, but the unit's pump_flow is only %s",
			input.FormatNumber(u.initialFlow), input.FormatNumber(u.pumpFlow))
	}
	if len(u.bands) > 0 && u.bands[0].low == 0 {
		for _, key := range []string{"start_cost", "start_water", "min_up_hours", "min_down_hours"} {
			if s.NumberOr(key, 0) != 0 {
				s.Failf(key, "%s needs a curve that starts at a flow above 0, or the turbine never has to stop", key)
			}
		}
	}
	return u
}

// readCurve returns the range of flows of a measured curve.
func (u *unit) readCurve(s settings.Section) (minFlow, maxFlow float64) {
	for _, key := range []string{"power", "efficiency", "head_loss", "min_flow", "max_flow"} {
		if s.Has(key) {
			s.Failf(key, "curve gives the unit's power and its range of flows; leave out %s", key)
		}
	}
	if s.Has("curve_head") {
		u.curveHead = positive(s, "curve_head")
	}
	if u.curve = readPowerCurve(s); u.curve == nil {
		return 0, 0
	}
	return u.curve[0].x, u.curve[len(u.curve)-1].x
}

// readPolynomial returns the range of flows of a unit with power or efficiency.
func (u *unit) readPolynomial(s settings.Section) (minFlow, maxFlow float64) {
	if !s.Has("power") && !s.Has("efficiency") {
		s.Failf("power", "the unit has no power curve; add measured pairs of flow and MW, as in curve = [[10, 7.5], [40, 29]], "+
			"or power = [c0, c1, c2] for MW = c0 + c1*flow + c2*flow^2")
	}
	minFlow, maxFlow = positive(s, "min_flow"), s.Number("max_flow")
	ordered(s, "min_flow", "max_flow")
	switch {
	case s.Has("curve_head"):
		s.Failf("curve_head", "curve_head goes with curve")
	case s.Has("power") && s.Has("efficiency"):
		s.Failf("efficiency", "the unit has both power and efficiency; keep one")
	case s.Has("efficiency"):
		u.efficiency = s.Numbers("efficiency", maxCoefficients)
		u.headLoss = nonnegative(s, "head_loss", 0)
	case s.Has("head_loss"):
		s.Failf("head_loss", "head_loss goes with efficiency; a power curve includes its losses")
	default:
		u.power = s.Numbers("power", maxCoefficients)
	}
	return minFlow, maxFlow
}

func (u *unit) readPump(s settings.Section) {
	for _, key := range s.Keys() {
		if strings.HasPrefix(key, "pump_") && !s.Has("pump_flow") {
			s.Failf(key, "%s needs pump_flow, the flow that the unit pumps", key)
		}
	}
	u.pumpFlow = nonnegative(s, "pump_flow", 0)
	if u.pumpFlow > 0 && !s.Has("pump_power") {
		s.Failf("pump_flow", "pump_flow needs pump_power, the MW that pumping takes")
	}
	u.pumpPower = nonnegative(s, "pump_power", 0)
	u.pumpStart = startUp{
		cost:      s.NumberOr("pump_start_cost", 0),
		energy:    nonnegative(s, "pump_start_energy", 0),
		water:     nonnegative(s, "pump_start_water", 0),
		upHours:   hours(s, "pump_min_up_hours", 0),
		downHours: hours(s, "pump_min_down_hours", 0),
	}
}
