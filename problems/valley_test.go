package problems

import (
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/running/checkpoint"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

// valuesOf returns a solution as its file has it.
func valuesOf(in *Instance, x []float64) map[string]float64 {
	values := map[string]float64{}
	for _, v := range programOf(in).Variables() {
		values[v.Name] = x[v.Index]
	}
	for _, d := range programOf(in).Definitions() {
		values[d.Name] = d.Body.Eval(x)
	}
	return values
}

// bestWith returns the solution with the most revenue that has the flows and spills of a schedule, or nil.
func bestWith(t *testing.T, in *Instance, schedule map[string]float64) []float64 {
	t.Helper()
	p := programOf(in)
	constraints := append([]program.Constraint(nil), p.Constraints()...)
	fix := func(name string, body *expr.Node) {
		if value, given := schedule[name]; given {
			constraints = append(constraints, program.Constraint{Name: name, Body: body, Lower: value, Upper: value})
		}
	}
	for _, v := range p.Variables() {
		fix(v.Name, expr.Var(v))
	}
	for _, d := range p.Definitions() {
		fix(d.Name, d.Body)
	}
	form, err := reform.Extend(t.Context(), (*model.Model)(p.WithConstraints(constraints).WithObjectives(p.Objectives()[:1])), reform.Options{})
	if err != nil {
		t.Fatal(err)
	}
	solver, err := singleobj.New(t.Context(), form, singleobj.Settings{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	best := solver.Minimize(t.Context(), singleobj.Problem{Weights: []float64{1}, Allowance: 1e-4}).Point
	if best == nil {
		return nil
	}
	return form.Front([]*front.Point{best}).Solutions[0]
}

func expectObjectives(t *testing.T, got, want []float64, text, series string) {
	t.Helper()
	for k := range want {
		if math.Abs(got[k]-want[k]) > 1e-3+1e-7*math.Abs(want[k]) {
			t.Fatalf("the objectives are %v, but the simulator finds %v for\n%s%s", got, want, text, series)
		}
	}
}

func TestValleysAdmitJustWhatASimulatorDoes(t *testing.T) {
	t.Parallel()
	d := dice{rand.New(rand.NewPCG(5, 6))}
	alone, feasible := map[string]int{}, 0
	for i := range 250 {
		v := randomValley(d, i%8 == 0)
		text, series := v.files(t)
		in := mustLoad(t, text, series)
		// A valley gets a few feasible schedules, and one for each rule that can be broken alone.
		tried := map[string]int{}
		for range 60 {
			schedule := v.randomSchedule(d)
			run, want := v.simulate(schedule)
			kind := fmt.Sprint(run.broken)
			if tried[kind]++; run.wasteful || len(run.broken) > 1 || tried[kind] > 2-len(run.broken) {
				continue
			}
			x := bestWith(t, in, schedule)
			if (x != nil) != (len(run.broken) == 0) {
				t.Fatalf("the simulator finds %v and the model %v for %v of\n%s%s", run.broken, x, schedule, text, series)
			}
			if x == nil {
				alone[kind]++
				continue
			}
			feasible++
			// The revenue must be right before any tidying, or the bounds of a front would not be.
			expectObjectives(t, objectives(in, x), want[:1], text, series)
			x, _ = programOf(in).Tidy(x)
			expectObjectives(t, objectives(in, x), want, text, series)
		}
	}
	if len(alone) != 11 || feasible < 200 {
		t.Errorf("only %d schedules were feasible, and these rules were broken alone: %v", feasible, alone)
	}
}

// Points of a coarse, unrefined front are not efficient, and must still be what their flows make them.
func TestPointsOfValleysAreTrue(t *testing.T) {
	t.Parallel()
	d := dice{rand.New(rand.NewPCG(7, 8))}
	points := 0
	for i := range 30 {
		v := randomValley(d, false)
		text, series := v.files(t)
		in := mustLoad(t, text, series)
		chosen := [][]string{{"revenue", "peaking"}, {"stored_energy", "peaking"}, {"revenue", "stored_energy", "peaking"}}[i%3]
		result, err := pareto.Solve(t.Context(), in.Model, pareto.Options{Objectives: chosen, Tolerance: 0.2, Refine: pareto.RefineOff, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		if reason := in.WhyInfeasible(t.Context()); (reason != nil) != (result.Status == pareto.Infeasible) {
			t.Fatalf("the status is %s, and the reason %v, for\n%s%s", result.Status, reason, text, series)
		}
		for _, point := range result.Points {
			run, want := v.simulate(valuesOf(in, point.Variables))
			if err := in.Model.Check(point.Variables); err != nil || len(run.broken) > 0 {
				t.Fatalf("a point breaks %v and %v of\n%s%s", run.broken, err, text, series)
			}
			points++
			expectObjectives(t, objectives(in, point.Variables), want, text, series)
		}
	}
	if points < 50 {
		t.Errorf("only %d points were checked", points)
	}
}

// The sum was taken from the release. A plant with another fingerprint cannot resume its checkpoints.
func TestReleasedPlantsKeepTheirModels(t *testing.T) {
	d, sum := dice{rand.New(rand.NewPCG(3, 4))}, sha256.New()
	for range 300 {
		text, series := randomPlant(d).files(t)
		p := programOf(mustLoad(t, text, series))
		fmt.Fprintf(sum, "%x", checkpoint.FingerprintOf(p))
		for _, v := range p.Variables() {
			fmt.Fprint(sum, v.Name)
		}
	}
	if got := fmt.Sprintf("%x", sum.Sum(nil)); got != "b1ef91efc68a1017fae2950fdaf0e505b042e0cd60392d98651be4018013a292" {
		t.Errorf("got %s", got)
	}
}

const (
	valleyFile = `problem = "hydro"
series = "table.csv"

[[reservoirs]]
name = "high"
initial = 36_000
max = 72_000
to = "low"
delay_hours = 1

[[reservoirs]]
name = "low"
initial = 18_000
max = 54_000
min_release = "fish"

[[units]]
name = "a"
reservoir = "high"
curve = [[0, 0], [4, 4],
  [6, 5]]
available = "fit"
`
	valleySeries = "time,price,fish,fit\n2024-05-14 00:00,30,1,1\n2024-05-14 01:00,50,2,1\n2024-05-14 02:00,40,3,1\n"
)

func TestCurvesGetBinariesOnlyWhereTheyNeedThem(t *testing.T) {
	for _, c := range []struct {
		old, replacement, price string
		binaries                int
	}{
		{"", "", "50", 0}, {"", "", "-50", 0}, {"delay_hours", "max_spill = 1\ndelay_hours", "-50", 1},
		{"[4, 4]", "[4, 2]", "50", 3}, {"[4, 4]", "[4, 2]", "0", 2}, {"[0, 0]", "[0, 0], [1, 1], [2, 2]", "50", 0}, {"[0, 0]", "[1, 1]", "50", 3},
	} {
		in := mustLoad(t, strings.Replace(valleyFile, c.old, c.replacement, 1), strings.Replace(valleySeries, "50", c.price, 1))
		if s, err := pareto.Inspect(in.Model, pareto.Options{}); err != nil || s.Binaries != c.binaries || s.Terms != 0 {
			t.Errorf("%+v gives %+v, %v", c, s, err)
		}
	}
}

func TestValleyMistakes(t *testing.T) {
	const last = `available = "fit"`
	expectMistakes(t, valleyFile, valleySeries, []edit{
		{`min_release = "fish"`, `to = "high"`, `p.toml:8: the river flows in a circle: "high" to "low" to "high"`},
		{`to = "low"`, `to = "high"`, `p.toml:8: the river flows in a circle: "high" to "high"`},
		{`to = "low"`, `to = "lwo"`, `p.toml:8: there is no reservoir "lwo"; did you mean "low"?`},
		{`to = "low"`, "", "p.toml:9: delay_hours needs to"},
		{`reservoir = "high"`, `reservoir = "sea"`, `p.toml:19: there is no reservoir "sea"; the choices are high, low`},
		{`reservoir = "high"`, "", "p.toml:17: the key reservoir is missing in [[units]]"},
		{`name = "low"`, `name = "high"`, `p.toml:12: the reservoir name "high" is already used on line 5`},
		{"[6, 5]", "[3, 5]", "p.toml:21: curve is not sorted: the flow 3 follows 4"},
		{"[0, 0]", "[0, 1]", "p.toml:20: curve gives 1 MW without any flow"},
		{"[6, 5]", "[6]", "p.toml:21: curve must be a list of pairs"},
		{last, "start_cost = 5", "p.toml:22: start_cost needs a curve that starts at a flow above 0"},
		{last, "max_flow = 5", "p.toml:22: curve gives the unit's power and its range of flows; leave out max_flow"},
		{last, "curve_head = 50", `p.toml:22: curve_head needs the key head in reservoir "high"`},
		{"delay_hours = 1", "level = [[0, 9], [5e4, 12]]", "p.toml:9: level covers the volumes from 0 to 50000, but they may run from 0 to 72000"},
		{"delay_hours = 1", "level = [[0, 9], [9e4, 8]]", "p.toml:9: level falls from 9 to 8 m"},
		{"\n\n", "\ninflow = 3\n", "p.toml:3: in a valley each of the [[reservoirs]] has its own inflow"},
		{"\n\n", "\nobjectives = ['revenu']\n", `p.toml:3: unknown objective "revenu"; did you mean "revenue"?`},
		{"\n\n", "\nobjectives = ['stored_energy']\n", "p.toml:3: stored_energy needs the MWh"},
		{"\n\n", "\nobjectives = ['peaking']\n", "p.toml:3: peaking needs a reservoir"},
		{"\n\n", "\nfrom = 'May'\n", `p.toml:3: from must be a date such as 2024-05-14`},
		{"\n\n", "\nrows = 'zone=south'\n", `p.toml:3: write rows as in rows = { zone = "south" }`},
		{`"fish"`, `"fihs"`, `table.csv:1: no column is named "fihs"; did you mean "fish"?`},
		{"50,2,1", "50,2,0.5", `table.csv:3: column "fit" holds 0.5, but available of unit "a" must be 0 or 1`},
		{"50,2,1", "50,-2,1", `table.csv:3: column "fish" holds -2, but min_release of reservoir "low" must be 0 or more`},
		{"max = 54_000", "min = 2.5\nmax = 'fish'", `p.toml:14: min 2.5 of reservoir "low" is above max 1 in period 1 (2024-05-14 00:00)`},
	})
}

func TestAnInfeasibleValleyIsExplained(t *testing.T) {
	for _, c := range []struct {
		plant, series []string
		want          string
	}{
		{nil, nil, "<nil>"},
		{nil, []string{"30,1,", "30,6,"}, `p.toml:15: reservoir "low" cannot keep its min_release in period 1 (2024-05-14 00:00): ` +
			`it can release at most 5 m³/s then, not 6, given min of reservoir "low" (line 11)`},
		{nil, []string{"40,3,", "40,13,"}, `p.toml:15: reservoir "low" cannot keep its min_release in period 3 (2024-05-14 02:00): ` +
			`it can release at most 12 m³/s then, not 13, given min of reservoir "low" (line 11), min of reservoir "high" (line 4)`},
		{[]string{"delay_hours = 1", "final_min = 4e4"}, nil, `p.toml:9: reservoir "high" cannot keep its final_min in period 3 (2024-05-14 02:00): ` +
			"it can hold at most 36000 m³ by then, not 40000"},
		{[]string{"delay_hours = 1", "inflow = -6"}, nil, `p.toml:4: reservoir "high" cannot keep its min in period 2 (2024-05-14 01:00): it runs dry, 7200 m³ short of 0`},
		{[]string{"delay_hours = 1", "inflow = 9\nmax_spill = 0"}, []string{"50,2,1", "50,2,0"}, `p.toml:7: reservoir "high" cannot keep its max in period 2 (2024-05-14 01:00): ` +
			`it holds at least 79200 m³ by then, not 72000, given max_spill of reservoir "high" (line 10), available of unit "a" (line 23)`},
	} {
		in := mustLoad(t, strings.NewReplacer(c.plant...).Replace(valleyFile), strings.NewReplacer(c.series...).Replace(valleySeries))
		if got := fmt.Sprint(in.WhyInfeasible(t.Context())); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}
