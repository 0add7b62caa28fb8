package problems

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
)

// testPlant is a plant file, with a simulator that shares no code with the model.
type testPlant struct {
	Problem      string     `toml:"problem"`
	Series       string     `toml:"series"`
	Hours        float64    `toml:"period_hours"`
	FromTurbines bool       `toml:"pumps_start_from_turbines"`
	Lake         testLake   `toml:"reservoir"`
	Units        []testUnit `toml:"units"`

	prices, inflows []float64
}

// testLake leaves out a limit that is zero.
type testLake struct {
	Initial    float64   `toml:"initial"`
	Min        float64   `toml:"min"`
	Max        float64   `toml:"max"`
	FinalMin   float64   `toml:"final_min,omitempty"`
	MaxSpill   float64   `toml:"max_spill,omitempty"`
	MinRelease float64   `toml:"min_release,omitempty"`
	RampUp     float64   `toml:"ramp_up,omitempty"`
	RampDown   float64   `toml:"ramp_down,omitempty"`
	Head       []float64 `toml:"head"`
}

type testUnit struct {
	Name            string       `toml:"name"`
	MinFlow         float64      `toml:"min_flow"`
	MaxFlow         float64      `toml:"max_flow"`
	Power           []float64    `toml:"power,omitempty"`
	Efficiency      []float64    `toml:"efficiency,omitempty"`
	HeadLoss        float64      `toml:"head_loss,omitempty"`
	Forbidden       [][2]float64 `toml:"forbidden,omitempty"`
	InitialFlow     float64      `toml:"initial_flow,omitempty"`
	StartCost       float64      `toml:"start_cost,omitempty"`
	StartWater      float64      `toml:"start_water,omitempty"`
	PumpFlow        float64      `toml:"pump_flow,omitempty"`
	PumpPower       float64      `toml:"pump_power,omitempty"`
	PumpStartCost   float64      `toml:"pump_start_cost,omitempty"`
	PumpStartEnergy float64      `toml:"pump_start_energy,omitempty"`
	PumpStartWater  float64      `toml:"pump_start_water,omitempty"`
}

// dice draws whole numbers, so that schedules often sit exactly on a limit.
type dice struct{ *rand.Rand }

func (d dice) roll(low, high int) float64 { return float64(low + d.IntN(high-low+1)) }

// sometimes returns zero two times in three.
func (d dice) sometimes(low, high int) float64 {
	if d.IntN(3) > 0 {
		return 0
	}
	return d.roll(low, high)
}

func randomPlant(d dice) testPlant {
	p := testPlant{Problem: "hydro", Series: "table.csv", Hours: d.roll(1, 4) / 2, FromTurbines: d.IntN(4) == 0}
	p.Lake = testLake{
		Initial: 3600 * d.roll(100, 200), Min: 3600 * 100, Max: 3600 * 200, FinalMin: 3600 * d.sometimes(90, 210),
		MaxSpill: d.sometimes(1, 4), MinRelease: d.sometimes(1, 3), RampUp: d.sometimes(5, 20), RampDown: d.sometimes(5, 20),
		Head: []float64{60, 2e-5},
	}
	for i := range 1 + d.IntN(3) {
		p.Units = append(p.Units, randomUnit(d, fmt.Sprint("u", i)))
	}
	for range 1 + d.IntN(3) {
		p.prices, p.inflows = append(p.prices, d.roll(-40, 90)), append(p.inflows, d.roll(-1, 6))
	}
	return p
}

func randomUnit(d dice, name string) testUnit {
	u := testUnit{Name: name, MinFlow: d.roll(2, 5), MaxFlow: d.roll(5, 12), StartCost: d.sometimes(-20, 60), StartWater: d.sometimes(1, 2)}
	if d.IntN(4) > 0 {
		u.Power = []float64{-1.5, 1.1, -0.02, -0.001}[:1+d.IntN(4)]
	} else {
		u.Efficiency, u.HeadLoss = []float64{0.6, 0.05, -0.002}, d.sometimes(1, 3)/100
	}
	for range d.IntN(4) {
		low := d.roll(1, 12)
		u.Forbidden = append(u.Forbidden, [2]float64{low, low + d.roll(1, 4)})
	}
	u.InitialFlow = d.sometimes(1, 5)
	if d.IntN(2) == 0 {
		u.PumpFlow, u.PumpPower = d.roll(3, 8), d.roll(3, 9)
		u.PumpStartCost, u.PumpStartEnergy, u.PumpStartWater = d.sometimes(1, 30), d.sometimes(1, 3), d.sometimes(1, 2)
		if d.IntN(4) == 0 {
			u.InitialFlow = -u.PumpFlow
		}
	}
	return u
}

func (p testPlant) files(t *testing.T) (plant, series string) {
	t.Helper()
	text, err := toml.Marshal(p)
	if err != nil {
		t.Fatal(err)
	}
	rows := []string{"price,inflow"}
	for i, price := range p.prices {
		rows = append(rows, fmt.Sprint(price, ",", p.inflows[i]))
	}
	return string(text), strings.Join(rows, "\n")
}

// step is one period of a schedule, and what the simulator makes of it.
type step struct {
	flows []float64
	spill float64

	powers []float64
	volume float64
}

func (p testPlant) randomSchedule(d dice) []step {
	schedule := make([]step, len(p.prices))
	for t := range schedule {
		schedule[t].spill = d.roll(0, 4)
		pumping := d.IntN(3) == 0
		for _, u := range p.Units {
			flow := d.roll(2*int(u.MinFlow)-1, 2*int(u.MaxFlow)+1) / 2
			if pumping != (d.IntN(10) == 0) {
				flow = -u.PumpFlow
			}
			schedule[t].flows = append(schedule[t].flows, flow*min(1, d.roll(0, 2)))
		}
	}
	return schedule
}

func horner(coefficients []float64, x float64) float64 {
	value := 0.0
	for _, c := range slices.Backward(coefficients) {
		value = value*x + c
	}
	return value
}

func (u testUnit) allows(flow float64) bool {
	return flow <= 0 || u.MinFlow <= flow && flow <= u.MaxFlow &&
		!slices.ContainsFunc(u.Forbidden, func(zone [2]float64) bool { return zone[0] < flow && flow < zone[1] })
}

func (u testUnit) power(flow, head float64) float64 {
	switch {
	case flow == 0:
		return 0
	case flow < 0:
		return -u.PumpPower
	case u.Power != nil:
		return horner(u.Power, flow)
	}
	return 9.81e-3 * flow * horner(u.Efficiency, flow) * (head - u.HeadLoss*flow*flow)
}

func (u testUnit) startUp(flow, before, price float64) (cost, water float64) {
	switch {
	case flow > 0 && before <= 0:
		return u.StartCost, u.StartWater
	case flow < 0 && before >= 0:
		return u.PumpStartCost + price*u.PumpStartEnergy, u.PumpStartWater
	}
	return 0, 0
}

func (p testPlant) initialFlows() []float64 {
	var flows []float64
	for _, u := range p.Units {
		flows = append(flows, u.InitialFlow)
	}
	return flows
}

func total(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum
}

// simulate fills in a schedule's powers and volumes, and returns its revenue and the rules it breaks.
func (p testPlant) simulate(schedule []step) (revenue float64, broken map[string]bool) {
	broken = map[string]bool{}
	rule := func(name string, holds bool) {
		if !holds {
			broken[name] = true
		}
	}
	atMost := func(value, limit float64) bool { return limit == 0 || value <= limit }
	volume, before := p.Lake.Initial, p.initialFlows()
	for t := range schedule {
		s := &schedule[t]
		volume += 3600 * p.Hours * (p.inflows[t] - total(s.flows) - s.spill)
		s.volume = volume
		startWater, released := 0.0, s.spill
		for i, u := range p.Units {
			rule("flow", u.allows(s.flows[i]))
			cost, water := u.startUp(s.flows[i], before[i], p.prices[t])
			s.powers = append(s.powers, u.power(s.flows[i], horner(p.Lake.Head, volume)))
			revenue += p.Hours*p.prices[t]*s.powers[i] - cost
			startWater += water
			released += math.Max(0, s.flows[i])
		}
		rule("volume", p.Lake.Min <= volume && volume <= p.Lake.Max)
		rule("mode", slices.Min(s.flows) >= 0 || slices.Max(s.flows) <= 0)
		rule("pumps_start_from_turbines", !p.FromTurbines || slices.Max(s.flows) >= 0)
		rule("ramp_up", atMost(total(s.flows)-total(before), p.Lake.RampUp))
		rule("ramp_down", atMost(total(before)-total(s.flows), p.Lake.RampDown))
		rule("min_release", released >= p.Lake.MinRelease)
		rule("start_water", s.spill >= startWater)
		rule("max_spill", atMost(s.spill, p.Lake.MaxSpill))
		before = s.flows
	}
	rule("final_min", volume >= p.Lake.FinalMin)
	return revenue, broken
}
