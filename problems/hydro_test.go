package problems

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// solution sets a model's variables by name.
type solution struct {
	in *Instance
	x  []float64
	// complete is false once a value had no variable to hold it.
	complete bool
}

func (s *solution) index(name string) int {
	for _, v := range programOf(s.in).Variables() {
		if v.Name == name {
			return v.Index
		}
	}
	return -1
}

// set ignores a variable that the model does without.
func (s *solution) set(name string, value float64) {
	if i := s.index(name); i >= 0 {
		s.x[i] = value
	}
}

// runTurbine puts a flow in the first band that reaches up to it.
func (s *solution) runTurbine(unit string, period int, flow float64) {
	on, variable := fmt.Sprintf("on[%s,%d]", unit, period), fmt.Sprintf("turbine_flow[%s,%d]", unit, period)
	for band := 1; band < 10; band++ {
		if i := s.index(variable); i >= 0 && flow <= programOf(s.in).Variables()[i].Upper {
			s.set(on, 1)
			s.set(variable, flow)
			return
		}
		on, variable = fmt.Sprintf("band_on[%s,%d,%d]", unit, band, period), fmt.Sprintf("band_flow[%s,%d,%d]", unit, band, period)
	}
	s.complete = false
}

func solutionOf(in *Instance, p testPlant, schedule []step) *solution {
	s := &solution{in, make([]float64, len(programOf(in).Variables())), true}
	before := p.initialFlows()
	for t, step := range schedule {
		s.set(fmt.Sprintf("volume[%d]", t+1), step.volume)
		s.set(fmt.Sprintf("spill[%d]", t+1), step.spill)
		for i, flow := range step.flows {
			index := fmt.Sprintf("[%s,%d]", p.Units[i].Name, t+1)
			if flow > 0 {
				s.runTurbine(p.Units[i].Name, t+1, flow)
			}
			for name, active := range map[string]bool{"pump": flow < 0, "start": flow > 0 && before[i] <= 0, "pump_start": flow < 0 && before[i] >= 0} {
				if active {
					s.set(name+index, 1)
				}
			}
		}
		before = step.flows
	}
	return s
}

func TestHydroAgreesWithASimulator(t *testing.T) {
	d := dice{rand.New(rand.NewPCG(1, 2))}
	// Each rule must at times be the only one broken, or the test would not show it is modelled.
	alone, feasible := map[string]bool{}, 0
	for range 400 {
		p := randomPlant(d)
		text, series := p.files(t)
		in := mustLoad(t, text, series)
		for range 30 {
			schedule := p.randomSchedule(d)
			revenue, broken := p.simulate(schedule)
			s := solutionOf(in, p, schedule)
			if err := in.Model.Check(s.x); (err == nil && s.complete) != (len(broken) == 0) {
				t.Fatalf("the simulator finds %v and the model %v for %v of\n%s%s", broken, err, schedule, text, series)
			}
			for rule := range broken {
				alone[rule] = alone[rule] || len(broken) == 1
			}
			if len(broken) == 0 {
				feasible++
				checkValues(t, s, p, schedule, revenue)
				checkNothingIsGainedByCheating(t, s, revenue)
			}
		}
	}
	if count := strings.Count(fmt.Sprint(alone), "true"); count != 10 || feasible < 1000 {
		t.Errorf("only %d schedules were feasible, and these rules were broken alone: %v", feasible, alone)
	}
}

func checkValues(t *testing.T, s *solution, p testPlant, schedule []step, revenue float64) {
	t.Helper()
	if got := objectives(s.in, s.x); !near(got[0], revenue) || got[1] != schedule[len(schedule)-1].volume {
		t.Fatalf("the objectives are %v, but the revenue is %g for %v of %+v", got, revenue, schedule, p)
	}
	defined := map[string]float64{}
	for _, definition := range programOf(s.in).Definitions() {
		defined[definition.Name] = definition.Body.Eval(s.x)
	}
	for period, step := range schedule {
		if price, ok := defined[fmt.Sprintf("price[%d]", period+1)]; !ok || price != p.prices[period] {
			t.Fatalf("price %d is wrong in %v for %v", period+1, defined, p.prices)
		}
		for i, u := range p.Units {
			index := fmt.Sprintf("[%s,%d]", u.Name, period+1)
			if flow, ok := defined["flow"+index]; !ok || flow != step.flows[i] || !near(defined["power"+index], step.powers[i]) {
				t.Fatalf("%s is wrong in %v for %v", index, defined, schedule)
			}
		}
	}
}

// checkNothingIsGainedByCheating flips each start-up and binary alone, which leaves the water as it is.
func checkNothingIsGainedByCheating(t *testing.T, s *solution, revenue float64) {
	t.Helper()
	for i, v := range programOf(s.in).Variables() {
		if !v.Integer && !strings.Contains(v.Name, "start") {
			continue
		}
		s.x[i] = 1 - s.x[i]
		if got := objectives(s.in, s.x)[0]; s.in.Model.Check(s.x) == nil && (v.Integer || got > revenue && !near(got, revenue)) {
			t.Fatalf("flipping %s is feasible, with a revenue of %g instead of %g", v.Name, got, revenue)
		}
		s.x[i] = 1 - s.x[i]
	}
}

func TestATurbineRunsInOneBand(t *testing.T) {
	in := mustLoad(t, plantFile+"forbidden = [[6, 10]]", "price,inflow\n1,15")
	s := &solution{in, make([]float64, len(programOf(in).Variables())), true}
	s.set("volume[1]", 2e6)
	s.runTurbine("a", 1, 5)
	s.runTurbine("a", 1, 10)
	if err := in.Model.Check(s.x); err == nil || !strings.Contains(err.Error(), "mode[a,1]") {
		t.Errorf("got %v", err)
	}
}

func TestHydroMistakes(t *testing.T) {
	const curve = "power = [-1, 1, -0.01]"
	expectMistakes(t, plantFile, seriesFile, []edit{
		{`problem = "hydro"`, "", "p.toml:1: the key problem is missing"},
		{"problem", "\nproblme", `p.toml:2: unknown key "problme"; did you mean "problem"?`},
		{`"hydro"`, `"hydor"`, `p.toml:1: unknown problem "hydor"; did you mean "hydro"?`},
		{`series = "table.csv"`, "", "p.toml:1: the key series is missing"},
		{`"table.csv"`, `""`, "p.toml:2: series must name a file"},
		{"\n\n", "\nperiods = 4\n", "p.toml:3: periods is 4, but table.csv has only 3"},
		{"\n\n", "\nperiods = 0\n", "p.toml:3: periods must be a whole number from 1"},
		{"\n\n", "\nperiods = 1.5\n", "p.toml:3: periods must be a whole number from 1"},
		{"\n\n", "\nperiod_hours = 0\n", "p.toml:3: period_hours must be above 0"},
		{"[reservoir]", "[reservoirs]", "p.toml:4: reservoirs must be a list of sections, each headed [[reservoirs]]"},
		{"initial = 2_000_000", "periods = 2", "p.toml:5: periods belongs at the top of the file, not in [reservoir]"},
		{"initial = 2_000_000", "", "p.toml:4: the key initial is missing in [reservoir]"},
		{"2_000_000", "2", "p.toml:5: initial 2 is not between min 1000000 and max 3000000"},
		{"1_000_000", "4e6", "p.toml:6: min 4000000 is above max 3000000"},
		{"3_000_000", "inf", "p.toml:7: max must be a finite number"},
		{"3_000_000\n", "3e6\nramp_down = -5", "p.toml:8: ramp_down must be 0 or more, not -5"},
		{"[[units]]", "[units]", "p.toml:9: units must be a list of sections"},
		{"min_flow = 5", "min_flow = 50", "p.toml:11: min_flow 50 is above max_flow 20"},
		{"min_flow = 5", "min_flow = 0", "p.toml:11: min_flow must be above 0"},
		{"max_flow", "max_flwo", `p.toml:12: unknown key "max_flwo" in [[units]]; did you mean "max_flow"?`},
		{curve, "", "p.toml:9: the unit has no power curve"},
		{curve, "power = [1, nan]", "p.toml:13: each entry of power must be a finite number"},
		{curve, "efficiency = [0.9]", "p.toml:13: efficiency needs the key head"},
		{curve, curve + "\nefficiency = [0.9]", "p.toml:14: the unit has both power and efficiency"},
		{curve, curve + "\nhead_loss = 0.01", "p.toml:14: head_loss goes with efficiency"},
		{curve, curve + "\npump_power = 9", "p.toml:14: pump_power needs pump_flow"},
		{curve, curve + "\npump_flow = 9", "p.toml:14: pump_flow needs pump_power"},
		{curve, curve + "\ninitial_flow = -3", "p.toml:14: initial_flow -3 means pumping"},
		{curve, curve + "\ninitial_flow = 21", "p.toml:14: initial_flow 21 is above max_flow 20"},
		{curve, curve + "\nforbidden = [9, 12]", "p.toml:14: forbidden must be a list of pairs"},
		{curve, curve + "\n[[units]]\nname = 'a'", `p.toml:15: the unit name "a" is already used on line 10`},
		{"price,", "prices,", `table.csv:1: no column is named "price"; if "prices" is meant, rename it`},
		{"50.5", "NaN", `table.csv:3: column "price" holds "NaN"`},
		{"50.5", "1e300", `table.csv:3: column "price" holds 1e+300, beyond the limit`},
		{"50.5", "50,5", "table.csv:3: the row has 3 cells"},
		{"40,3\n", strings.Repeat("40,3\n", 100_000), "table.csv:100002: 100002 periods are more than the limit of 100000"},
	})
}

func TestImpossibleHeadsAndEfficiencies(t *testing.T) {
	plant := strings.NewReplacer("power = [-1, 1, -0.01]", "efficiency = [0.9]\nhead_loss = 0.01", "000\n\n", "000\nhead = [70]\n").Replace(plantFile)
	expectMistakes(t, plant, seriesFile, []edit{
		{"[0.9]", "[90]", "p.toml:13: efficiency is 90 at a flow of 5, and must be from 0 to 1; if it is in percent"},
		{"[0.9]", "[0.9, 0.01]", "p.toml:13: efficiency is 1.1 at a flow of 20, and must be from 0 to 1; give a polynomial"},
		{"[0.9]", "[-0.5, 0.07]", "p.toml:13: efficiency is -0.15 at a flow of 5"},
		{"[0.9]", "[-0.5, 0.25, -0.01]", "p.toml:13: efficiency is 1.0625 at a flow of 12.5"},
		{"[70]", "[70, -3e-5]", "p.toml:8: head is -20 m at a volume of 3000000"},
		{"[70]", "[]", "p.toml:8: head "},
		{"0.01", "2", "p.toml:14: head_loss 2 loses 800 m at a flow of 20, but the head is at most 70 m"},
	})
	// A curve may touch its limits, and is free where it is not used.
	mustLoad(t, strings.NewReplacer("[0.9]", "[0, 0.05]", "[70]", "[-30, 3e-5]").Replace(plant), seriesFile)
	mustLoad(t, strings.Replace(plant, "[0.9]", "[0.9, 0.01]\nforbidden = [[9, 30]]", 1), seriesFile)
}

func TestAnInfeasiblePlantLoads(t *testing.T) {
	for _, keys := range []string{"final_min = 9e9", "min_release = 500\nmax_spill = 0", "ramp_up = 0\nmin_release = 1\nmax_spill = 0"} {
		mustLoad(t, strings.Replace(plantFile, "[reservoir]", "[reservoir]\n"+keys, 1), seriesFile)
	}
}

func TestRowsBeyondTheHorizonAreNotRead(t *testing.T) {
	mustLoad(t, "periods = 3\n"+plantFile, seriesFile+"n/a,3\n")
}

func TestUnitsOfTheObjectives(t *testing.T) {
	got := programOf(mustLoad(t, "currency = 'CHF'\n"+plantFile, seriesFile)).Objectives()
	if got[0].Unit != "CHF" || got[1].Unit != "m³" || !got[0].Maximize || !got[1].Maximize {
		t.Errorf("got %+v", got)
	}
}
