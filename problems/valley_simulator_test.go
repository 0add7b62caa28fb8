package problems

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
)

// testValley is a valley's file, with a simulator that shares no code with the model.
type testValley struct {
	Problem    string        `toml:"problem"`
	Series     string        `toml:"series"`
	Hours      float64       `toml:"period_hours"`
	Objectives []string      `toml:"objectives"`
	Dams       []testDam     `toml:"reservoirs"`
	Machines   []testMachine `toml:"units"`

	columns map[string][]float64
}

// testDam takes its inflow, max and min_release from columns.
type testDam struct {
	Name       string       `toml:"name"`
	Initial    float64      `toml:"initial"`
	Min        float64      `toml:"min"`
	Max        string       `toml:"max"`
	FinalMin   float64      `toml:"final_min,omitempty"`
	Inflow     string       `toml:"inflow"`
	MinRelease string       `toml:"min_release"`
	MaxSpill   float64      `toml:"max_spill,omitempty"`
	RampUp     float64      `toml:"ramp_up,omitempty"`
	To         string       `toml:"to,omitempty"`
	Delay      float64      `toml:"delay_hours,omitempty"`
	Before     float64      `toml:"outflow_before,omitempty"`
	Energy     float64      `toml:"energy"`
	Peaking    bool         `toml:"peaking"`
	Level      [][2]float64 `toml:"level,omitempty"`
	Tailwater  float64      `toml:"tailwater,omitempty"`
}

type testMachine struct {
	Name         string       `toml:"name"`
	Dam          string       `toml:"reservoir"`
	Curve        [][2]float64 `toml:"curve"`
	CurveHead    float64      `toml:"curve_head,omitempty"`
	Forbidden    [][2]float64 `toml:"forbidden,omitempty"`
	Available    string       `toml:"available"`
	StartCost    float64      `toml:"start_cost,omitempty"`
	Up           float64      `toml:"min_up_hours,omitempty"`
	Down         float64      `toml:"min_down_hours,omitempty"`
	InitialFlow  float64      `toml:"initial_flow,omitempty"`
	InitialHours float64      `toml:"initial_hours,omitempty"`
	PumpFlow     float64      `toml:"pump_flow,omitempty"`
	PumpPower    float64      `toml:"pump_power,omitempty"`
	PumpCost     float64      `toml:"pump_start_cost,omitempty"`
	PumpUp       float64      `toml:"pump_min_up_hours,omitempty"`
}

func randomValley(d dice, withLevels bool) testValley {
	v := testValley{Problem: "hydro", Series: "table.csv", Hours: d.roll(1, 2) / 2, columns: map[string][]float64{}}
	v.Objectives = []string{"revenue", "final_volume", "stored_energy", "peaking"}
	periods, dams := 2+d.IntN(3), 1+d.IntN(3)
	column := func(name string, value func() float64) string {
		for range periods {
			v.columns[name] = append(v.columns[name], value())
		}
		return name
	}
	column("price", func() float64 { return 10 * d.roll(-3, 9) })
	for i := range dams {
		name := fmt.Sprint("lake, ", i)
		dam := testDam{
			Name: name, Initial: 3600 * d.roll(120, 170), Min: 3600 * 100, FinalMin: 3600 * d.sometimes(100, 130),
			MaxSpill: d.sometimes(3, 4), RampUp: d.sometimes(6, 20), Energy: d.roll(0, 5) / 1e4, Peaking: i == 0 || d.IntN(2) == 0,
			Max:        column(fmt.Sprint("max", i), func() float64 { return 3600 * d.roll(170, 200) }),
			Inflow:     column(fmt.Sprint("inflow", i), func() float64 { return d.roll(-1, 6) }),
			MinRelease: column(fmt.Sprint("fish", i), func() float64 { return d.sometimes(0, 2) }),
		}
		if withLevels {
			dam.Level = [][2]float64{{0, float64(100 + 50*i)}, {3600 * 140, float64(110 + 50*i)}, {3600 * 200, float64(112 + 50*i)}}
		}
		if i > 0 && d.IntN(5) > 0 { // The file lists the mouth first.
			dam.To, dam.Delay, dam.Before = v.Dams[d.IntN(i)].Name, d.roll(0, 10)/4, d.roll(0, 3)
		}
		if withLevels && (dam.To == "" || d.IntN(2) == 0) {
			dam.Tailwater = 60
		}
		v.Dams = append(v.Dams, dam)
		for range d.IntN(2) + max(1-i, 0) {
			m := randomMachine(d, fmt.Sprint("u", len(v.Machines)), name)
			m.Available = column(m.Name, func() float64 { return min(d.roll(0, 6), 1) })
			if withLevels {
				m.CurveHead = 50
			}
			v.Machines = append(v.Machines, m)
		}
	}
	return v
}

func randomMachine(d dice, name, dam string) testMachine {
	m := testMachine{Name: name, Dam: dam, Curve: [][2]float64{{0, 0}}}
	if d.IntN(3) > 0 {
		m.Curve[0] = [2]float64{d.roll(1, 3), d.roll(0, 2)}
		m.StartCost, m.Up, m.Down, m.InitialHours = d.sometimes(-10, 40), d.sometimes(1, 4)/2, d.sometimes(1, 4)/2, d.sometimes(1, 2)/2
		m.InitialFlow = d.sometimes(1, 1) * m.Curve[0][0]
	}
	for i := range 1 + d.IntN(4) {
		m.Curve = append(m.Curve, [2]float64{m.Curve[i][0] + d.roll(1, 3), m.Curve[i][1] + d.roll(0, 4)})
	}
	if low := d.sometimes(1, 5); low > 0 {
		m.Forbidden = [][2]float64{{low, low + 2}}
	}
	if d.IntN(3) == 0 {
		m.PumpFlow, m.PumpPower, m.PumpCost, m.PumpUp = d.roll(2, 6), d.roll(3, 9), d.sometimes(1, 30), d.sometimes(1, 3)/2
	}
	return m
}

func (v testValley) files(t *testing.T) (plant, series string) {
	t.Helper()
	text, err := toml.Marshal(v)
	if err != nil {
		t.Fatal(err)
	}
	rows := make([]string, 1+len(v.columns["price"]))
	for name, values := range v.columns {
		rows[0] += name + ","
		for i, value := range values {
			rows[i+1] += fmt.Sprint(value, ",")
		}
	}
	return string(text), strings.Join(rows, "\n")
}

func interpolate(table [][2]float64, x float64) float64 {
	k := 1
	for k < len(table)-1 && table[k][0] < x {
		k++
	}
	return table[k-1][1] + (table[k][1]-table[k-1][1])*(x-table[k-1][0])/(table[k][0]-table[k-1][0])
}

// valleyRun is a schedule of flow[unit,t] and spill[reservoir,t], and what the simulator makes of it.
type valleyRun struct {
	testValley
	schedule map[string]float64
	broken   map[string]bool
	// wasteful says that a turbine without a least flow runs at a negative price where it could spill.
	wasteful bool
	// volume and release are by reservoir and period, from 0.
	volume, release map[string][]float64
}

const valleySlack = 1e-5

func (r *valleyRun) rule(name string, holds bool) {
	if !holds {
		r.broken[name] = true
	}
}

func (r *valleyRun) flow(m testMachine, t int) float64 {
	if t < 0 {
		return m.InitialFlow
	}
	if flow := r.schedule[fmt.Sprintf("flow[%s,%d]", m.Name, t+1)]; math.Abs(flow) > 1e-9 {
		return flow
	}
	return 0
}

// simulate returns the objectives. It sends each period's release down the river as a parcel, and cuts that where periods end.
func (v testValley) simulate(schedule map[string]float64) (*valleyRun, []float64) {
	r := &valleyRun{v, schedule, map[string]bool{}, false, map[string][]float64{}, map[string][]float64{}}
	periods, seconds := len(v.columns["price"]), 3600*v.Hours
	gain, underWay := map[string][]float64{"": make([]float64, periods)}, map[string]float64{}
	for _, dam := range v.Dams {
		gain[dam.Name] = slices.Clone(v.columns[dam.Inflow])
	}
	var revenue, water, energy, peaking float64
	for _, dam := range v.Dams {
		for t := -10; t < periods; t++ {
			release := dam.Before
			if t >= 0 {
				var pumped float64
				release, pumped = r.operate(dam, t)
				gain[dam.Name][t], gain[dam.To][t] = gain[dam.Name][t]+pumped-release, gain[dam.To][t]-pumped
				r.release[dam.Name] = append(r.release[dam.Name], release)
			}
			if t > 0 && dam.Peaking {
				peaking = max(peaking, math.Abs(release-r.release[dam.Name][t-1]))
			}
			start := float64(t) + dam.Delay/v.Hours
			for k := range periods {
				gain[dam.To][k] += release * max(0, min(start+1, float64(k+1))-max(start, float64(k)))
			}
			underWay[dam.To] += seconds * release * min(1, max(0, start+1-float64(periods)))
		}
	}
	for _, dam := range v.Dams {
		volume := dam.Initial
		for t := range periods {
			volume += seconds * gain[dam.Name][t]
			r.volume[dam.Name] = append(r.volume[dam.Name], volume)
			r.rule("min", volume >= dam.Min-1)
			r.rule("max", volume <= v.columns[dam.Max][t]+1)
		}
		r.rule("final_min", volume >= dam.FinalMin-1)
		water, energy = water+volume+underWay[dam.Name], energy+dam.Energy*(volume+underWay[dam.Name])
	}
	for _, m := range v.Machines {
		revenue += r.earn(m)
		r.checkTimes(m, 1, m.Up, m.Down)
		r.checkTimes(m, -1, m.PumpUp, 0)
	}
	return r, []float64{revenue, water, energy, peaking}
}

func (r *valleyRun) operate(dam testDam, t int) (release, pumped float64) {
	spill := r.schedule[fmt.Sprintf("spill[%s,%d]", dam.Name, t+1)]
	var turbined, rise float64
	for _, m := range r.Machines {
		if flow := r.flow(m, t); m.Dam == dam.Name {
			turbined, pumped, rise = turbined+max(flow, 0), pumped+max(-flow, 0), rise+flow-r.flow(m, t-1)
			r.wasteful = r.wasteful || flow > 0 && m.Curve[0][0] == 0 && r.columns["price"][t] < 0 && dam.MaxSpill+dam.RampUp == 0
		}
	}
	r.rule("mode", turbined < valleySlack || pumped == 0)
	r.rule("max_spill", dam.MaxSpill == 0 || spill <= dam.MaxSpill+valleySlack)
	r.rule("ramp_up", dam.RampUp == 0 || rise <= dam.RampUp+valleySlack)
	r.rule("min_release", turbined+spill >= r.columns[dam.MinRelease][t]-valleySlack)
	return turbined + spill, pumped
}

func (r *valleyRun) level(name string, t int) float64 {
	return interpolate(r.dam(name).Level, r.volume[name][t])
}

func (r *valleyRun) dam(name string) testDam {
	return r.Dams[slices.IndexFunc(r.Dams, func(dam testDam) bool { return dam.Name == name })]
}

func (r *valleyRun) earn(m testMachine) (revenue float64) {
	for t, price := range r.columns["price"] {
		flow, before := r.flow(m, t), r.flow(m, t-1)
		r.rule("available", flow == 0 || r.columns[m.Available][t] == 1)
		switch {
		case flow > 0:
			r.rule("flow", m.Curve[0][0]-valleySlack <= flow && flow <= m.Curve[len(m.Curve)-1][0]+valleySlack &&
				!slices.ContainsFunc(m.Forbidden, func(zone [2]float64) bool { return zone[0]+valleySlack < flow && flow < zone[1]-valleySlack }))
			power := interpolate(m.Curve, flow)
			if dam := r.dam(m.Dam); dam.Tailwater > 0 {
				power *= (r.level(m.Dam, t) - dam.Tailwater) / m.CurveHead
			} else if m.CurveHead > 0 {
				power *= (r.level(m.Dam, t) - r.level(dam.To, t)) / m.CurveHead
			}
			if revenue += r.Hours * price * power; before <= 0 {
				revenue -= m.StartCost
			}
		case flow < 0:
			if revenue -= r.Hours * price * m.PumpPower; before >= 0 {
				revenue -= m.PumpCost
			}
		}
	}
	return revenue
}

// checkTimes measures each run and each rest of the turbine (sign 1) or the pump (sign -1).
func (r *valleyRun) checkTimes(m testMachine, sign, up, down float64) {
	lasted, isFirstRun := m.InitialHours, true
	if lasted == 0 {
		lasted = math.Inf(1)
	}
	for t, available := range r.columns[m.Available] {
		ran, runs := sign*r.flow(m, t-1) > 0, sign*r.flow(m, t) > 0
		if ran != runs {
			r.rule("min_up_hours", !ran || lasted >= up || isFirstRun && available == 0)
			r.rule("min_down_hours", ran || lasted >= down)
			lasted, isFirstRun = 0, false
		}
		lasted += r.Hours
	}
}

func (v testValley) randomSchedule(d dice) map[string]float64 {
	schedule := map[string]float64{}
	for t := range v.columns["price"] {
		for _, dam := range v.Dams {
			schedule[fmt.Sprintf("spill[%s,%d]", dam.Name, t+1)] = d.roll(1, 3) + d.sometimes(-1, 1)
		}
		for _, m := range v.Machines {
			low, high := m.Curve[0][0], m.Curve[len(m.Curve)-1][0]
			schedule[fmt.Sprintf("flow[%s,%d]", m.Name, t+1)] = []float64{0, -m.PumpFlow, d.roll(2*int(low), 2*int(high)) / 2, d.roll(int(low), int(high)+1)}[d.IntN(4)]
		}
	}
	return schedule
}
