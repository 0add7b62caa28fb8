package hydro

import (
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
)

var layout = settings.Layout{
	{Heading: "", Keys: []string{
		"problem", "series", "encoding", "price_column", "inflow_column", "inflow", "periods", "period_hours", "currency",
		"pumps_start_from_turbines", "reservoir", "units",
	}},
	{Heading: "[reservoir]", Keys: []string{"initial", "min", "max", "final_min", "max_spill", "min_release", "ramp_up", "ramp_down", "head"}},
	{Heading: "[[units]]", Keys: []string{
		"name", "min_flow", "max_flow", "power", "efficiency", "head_loss", "start_cost", "start_water", "forbidden", "initial_flow",
		"pump_flow", "pump_power", "pump_start_cost", "pump_start_energy", "pump_start_water",
	}},
}

// Read returns the plant that a TOML file describes, still without its series.
func Read(top settings.Section) (*Plant, error) {
	top.Allow(layout)
	p := &Plant{
		periodHours:            1,
		currency:               top.Label("currency", "currency"),
		pumpsStartFromTurbines: top.Flag("pumps_start_from_turbines"),
		columns:                readColumns(top),
		horizon:                readHorizon(top),
		horizonAt:              top.At("periods"),
	}
	if top.Has("period_hours") {
		p.periodHours = positive(top, "period_hours")
	}
	// Unknown keys come first: one of them is often why another is missing.
	reservoir, units := top.Section("reservoir"), top.Sections("units", maxUnits)
	for _, section := range append([]settings.Section{reservoir}, units...) {
		section.Allow(layout)
	}
	p.reservoir = readReservoir(reservoir)
	names := input.Names{}
	for _, section := range units {
		u := readUnit(section, names)
		p.units = append(p.units, u)
		switch {
		case !section.Has("efficiency"):
		case reservoir.Has("head"):
			u.checkEfficiency(section, p.reservoir.checkHead(reservoir))
		default:
			section.Failf("efficiency", "efficiency needs the key head in [reservoir], such as head = [77] for a constant 77 m")
		}
	}
	if len(units) == 0 {
		top.Failf("units", "the plant has no units; add a section [[units]]")
	}
	return p, top.Err()
}

func readHorizon(top settings.Section) int {
	periods := top.NumberOr("periods", 0)
	if top.Has("periods") && (periods < 1 || periods > maxPeriods || periods != math.Trunc(periods)) {
		top.Failf("periods", "periods must be a whole number from 1 to %d, not %s", maxPeriods, input.FormatNumber(periods))
		return 0
	}
	return int(periods)
}

func readReservoir(s settings.Section) reservoir {
	unlimited := math.Inf(1)
	r := reservoir{
		initial:      s.Number("initial"),
		minimum:      nonnegative(s, "min", s.Number("min")),
		maximum:      s.Number("max"),
		finalMinimum: nonnegative(s, "final_min", 0),
		maxSpill:     nonnegative(s, "max_spill", unlimited),
		minRelease:   nonnegative(s, "min_release", 0),
		rampUp:       nonnegative(s, "ramp_up", unlimited),
		rampDown:     nonnegative(s, "ramp_down", unlimited),
	}
	ordered(s, "min", "max")
	if r.initial < r.minimum || r.initial > r.maximum {
		s.Failf("initial", "initial %s is not between min %s and max %s",
			input.FormatNumber(r.initial), input.FormatNumber(r.minimum), input.FormatNumber(r.maximum))
	}
	if s.Has("head") {
		r.head = s.Numbers("head", maxCoefficients)
	}
	return r
}

func readUnit(s settings.Section, names input.Names) unit {
	u := unit{name: s.Name("unit", names), initialFlow: s.NumberOr("initial_flow", 0)}
	minFlow, maxFlow := positive(s, "min_flow"), s.Number("max_flow")
	ordered(s, "min_flow", "max_flow")
	u.bands = allowedBands(minFlow, maxFlow, s.Intervals("forbidden", maxZones))
	u.turbineStart = startUp{cost: s.NumberOr("start_cost", 0), water: nonnegative(s, "start_water", 0)}
	u.readCurve(s)
	u.readPump(s)
	switch {
	case u.initialFlow > 0:
		ordered(s, "initial_flow", "max_flow")
	case u.initialFlow < -u.pumpFlow:
		s.Failf("initial_flow", "initial_flow %s means pumping, but the unit's pump_flow is only %s",
			input.FormatNumber(u.initialFlow), input.FormatNumber(u.pumpFlow))
	}
	return u
}

func (u *unit) readCurve(s settings.Section) {
	switch {
	case s.Has("power") && s.Has("efficiency"):
		s.Failf("efficiency", "the unit has both power and efficiency; keep one")
	case s.Has("efficiency"):
		u.efficiency = s.Numbers("efficiency", maxCoefficients)
		u.headLoss = nonnegative(s, "head_loss", 0)
	case !s.Has("power"):
		s.Failf("power", "the unit has no power curve; add power = [c0, c1, c2] for MW = c0 + c1*flow + c2*flow^2")
	case s.Has("head_loss"):
		s.Failf("head_loss", "head_loss goes with efficiency; a power curve includes its losses")
	default:
		u.power = s.Numbers("power", maxCoefficients)
	}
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
		cost:   s.NumberOr("pump_start_cost", 0),
		energy: nonnegative(s, "pump_start_energy", 0),
		water:  nonnegative(s, "pump_start_water", 0),
	}
}

func positive(s settings.Section, key string) float64 {
	value := s.Number(key)
	if value <= 0 {
		s.Failf(key, "%s must be above 0, not %s", key, input.FormatNumber(value))
	}
	return value
}

func nonnegative(s settings.Section, key string, fallback float64) float64 {
	value := s.NumberOr(key, fallback)
	if value < 0 {
		s.Failf(key, "%s must be 0 or more, not %s", key, input.FormatNumber(value))
	}
	return value
}

func ordered(s settings.Section, lowKey, highKey string) {
	if low, high := s.Number(lowKey), s.Number(highKey); low > high {
		s.Failf(lowKey, "%s %s is above %s %s", lowKey, input.FormatNumber(low), highKey, input.FormatNumber(high))
	}
}

const (
	// curveSteps is how finely a polynomial is sampled. The checks look for slips, and no proof rests on them.
	curveSteps = 256
	// curveSlack keeps a curve that touches its limit from being refused for a rounding error.
	curveSlack = 1e-6
	// leastPercentage is the efficiency from which it is likely to be in percent.
	leastPercentage = 10
)

// sample is the value of a polynomial at one argument.
type sample struct{ at, value float64 }

// extremes returns the least and the greatest sample of a polynomial from low to high.
func extremes(coefficients []float64, low, high float64) (least, greatest sample) {
	least.value, greatest.value = math.Inf(1), math.Inf(-1)
	for step := range curveSteps + 1 {
		s := sample{at: low + (high-low)*float64(step)/curveSteps}
		for _, c := range slices.Backward(coefficients) {
			s.value = s.value*s.at + c
		}
		if s.value < least.value {
			least = s
		}
		if s.value > greatest.value {
			greatest = s
		}
	}
	return least, greatest
}

// checkHead refuses a head that is negative at a volume the reservoir can have, and returns the greatest.
func (r reservoir) checkHead(s settings.Section) float64 {
	least, greatest := extremes(r.head, r.minimum, r.maximum)
	if least.value < -curveSlack {
		s.Failf("head", "head is %.4g m at a volume of %.0f, and must not be negative from min to max; "+
			"give metres as a polynomial in m3, lowest degree first", least.value, least.at)
	}
	return greatest.value
}

// checkEfficiency refuses what no turbine does at a flow that it may run at.
func (u unit) checkEfficiency(s settings.Section, greatestHead float64) {
	const fix = "give a polynomial in m3/s, lowest degree first and with all its digits, that fits from min_flow to max_flow"
	for _, band := range u.bands {
		switch least, greatest := extremes(u.efficiency, band.low, band.high); {
		case least.value < -curveSlack:
			s.Failf("efficiency", "efficiency is %.4g at a flow of %.4g, and must be from 0 to 1; %s", least.value, least.at, fix)
		case leastPercentage <= greatest.value && greatest.value <= 100:
			s.Failf("efficiency", "efficiency is %.4g at a flow of %.4g, and must be from 0 to 1; if it is in percent, divide each coefficient by 100",
				greatest.value, greatest.at)
		case greatest.value > 1+curveSlack:
			s.Failf("efficiency", "efficiency is %.7g at a flow of %.4g, and must be from 0 to 1; %s", greatest.value, greatest.at, fix)
		}
		if loss := u.headLoss * band.high * band.high; loss > max(greatestHead, 0) {
			s.Failf("head_loss", "head_loss %s loses %.4g m at a flow of %.4g, but the head is at most %.4g m; give the factor k of the loss k*flow^2",
				input.FormatNumber(u.headLoss), loss, band.high, greatestHead)
		}
	}
}
