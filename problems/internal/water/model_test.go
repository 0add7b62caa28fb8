package water

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/instances/generate"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
)

// build takes the tables of junctions and pipes too, in that order, if the problem names them.
func build(problem, network, diameters string, tables ...string) (*model.Model, error) {
	top, err := settings.Parse("p.toml", problem)
	if err != nil {
		return nil, err
	}
	tables = append(tables, "", "")
	files := map[string]table.File{
		networkKey: {Name: "n.inp", Data: []byte(network)}, diametersKey: {Name: "d.csv", Data: []byte(diameters)},
		junctionsKey: {Name: "j.csv", Data: []byte(tables[0])}, pipesKey: {Name: "p.csv", Data: []byte(tables[1])},
	}
	return Read(top, func(key string) (table.File, error) { return files[key], nil })
}

func mustBuild(t *testing.T, problem, network, diameters string, tables ...string) *model.Model {
	t.Helper()
	m, err := build(problem, network, diameters, tables...)
	if err != nil {
		t.Fatalf("%v in\n%s%s", err, problem, network)
	}
	return m
}

// solution returns the model's variables in a state.
func (w town) solution(m *model.Model, s state) []float64 {
	values := map[string]float64{"margin": max(0, s.margin)}
	for v, node := range w.Nodes {
		values["head["+node.ID+"]"] = s.heads[v]
	}
	for e, pipe := range w.Pipes {
		values["flow["+pipe.ID+"]"], values[fmt.Sprintf("size[%s,%g]", pipe.ID, s.chosen[e].Diameter)] = s.flows[e], 1
	}
	var x []float64
	for _, v := range (*program.Program)(m).Variables() {
		x = append(x, values[v.Name])
	}
	return x
}

func TestModelAgreesWithASimulator(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	seen := map[string]int{}
	for k := range 600 {
		w := randomTown(r)
		problem, network, diameters := w.files("CMH", 3.6, 1)
		if k%2 == 1 {
			problem, network, diameters = w.files("GPM", 15.850323141488905, 1/0.3048)
		}
		m := mustBuild(t, problem, network, diameters)
		for range 10 {
			chosen := make([]size, len(w.Pipes))
			for e := range chosen {
				chosen[e] = w.sizes[r.IntN(len(w.sizes))]
			}
			s := w.simulate(t, chosen)
			x := w.solution(m, s)
			switch err := m.Check(x); {
			case (err == nil) != w.allows(s):
				t.Fatalf("the simulator finds %+v and the model %v for\n%s%s", s, err, problem, network)
			case s.margin < 0:
				seen["short of pressure"]++
			case err != nil:
				seen["too fast"]++
			default:
				seen[fmt.Sprint("above the reservoirs: ", slices.Max(s.heads) > slices.Max(s.heads[w.Junctions:])+0.1)]++
				w.checkValues(t, (*program.Program)(m), s, x)
				checkNothingElseIsFeasible(t, m, x)
			}
		}
	}
	for kind, count := range seen {
		if count < 100 || len(seen) != 4 {
			t.Errorf("too few designs are %s in %v", kind, seen)
		}
	}
}

func (w town) checkValues(t *testing.T, p *program.Program, s state, x []float64) {
	t.Helper()
	got, want := map[string]float64{}, map[string]float64{"cost": s.cost, "pressure_margin": s.margin}
	for _, o := range p.Objectives() {
		got[o.Name] = o.Body.Eval(x)
	}
	for _, d := range p.Definitions() {
		got[d.Name] = d.Body.Eval(x)
	}
	for j, junction := range w.Nodes[:w.Junctions] {
		want["pressure["+junction.ID+"]"] = s.heads[j] - junction.Level
	}
	for e, pipe := range w.Pipes {
		name := "diameter[" + pipe.ID + "]"
		if want[name] = s.chosen[e].Diameter; got[name] != want[name] {
			t.Fatalf("%s is %v, not exactly %v", name, got[name], want[name])
		}
	}
	if !cmp.Equal(want, got, cmpopts.EquateApprox(1e-12, 0)) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

// checkNothingElseIsFeasible raises each real variable alone, and flips each binary.
func checkNothingElseIsFeasible(t *testing.T, m *model.Model, x []float64) {
	t.Helper()
	for i, v := range (*program.Program)(m).Variables() {
		changed := slices.Clone(x)
		if changed[i] += 0.01; v.Integer {
			changed[i] = 1 - x[i]
		}
		if m.Check(changed) == nil {
			t.Fatalf("%s may be %g as well as %g", v.Name, changed[i], x[i])
		}
	}
}

const (
	problemFile = "min_pressure = 20\n"
	// A main feeds the loop a, b, c, and d hangs on c.
	networkFile = `[JUNCTIONS]
a 10 1
b 10 2
c 15 4
d 10 8
[RESERVOIRS]
r 60
[PIPES]
main r a 1000 1 100
ab a b 100 1 100
bc b c 100 1 100
ca c a 100 1 100
spur d c 100 1 100
[OPTIONS]
UNITS LPS
`
	diametersFile = "diameter_mm,cost_per_m\n100,10\n200,30\n"
)

func TestBounds(t *testing.T) {
	for _, c := range []struct {
		problem, network string
		want             map[string]expr.Interval
	}{
		{"", "", map[string]expr.Interval{
			"flow[main]": expr.Point(15), "flow[spur]": expr.Point(-8),
			"flow[ab]": either(12, 14), "flow[bc]": either(2, 12), "flow[ca]": either(14, 2),
			"head[c]": {Lower: 35, Upper: 60}, "margin": {Upper: 25},
		}},
		// 200 mm at 0.25 m/s carry 2.5π l/s. A bridge keeps its flow, and the rows are left to refuse it.
		{"max_velocity = 0.25", "", map[string]expr.Interval{"flow[main]": expr.Point(15), "flow[bc]": either(2, 2.5*math.Pi)}},
		// A lower reservoir may be fed. 30 m of head drive 60.8 l/s through the main, and none flows back.
		{"", "[RESERVOIRS]\nlow 40\n[PIPES]\nx low b 100 1 100", map[string]expr.Interval{"flow[main]": either(0, 60.8), "flow[spur]": expr.Point(-8)}},
	} {
		got := map[string]expr.Interval{}
		for _, v := range (*program.Program)(mustBuild(t, problemFile+c.problem, networkFile+c.network, diametersFile)).Variables() {
			if _, wanted := c.want[v.Name]; wanted {
				got[v.Name] = expr.Interval{Lower: v.Lower, Upper: v.Upper}
			}
		}
		if diff := cmp.Diff(c.want, got, cmpopts.EquateApprox(1e-4, 0)); diff != "" {
			t.Errorf("with %q:\n%s", c.problem+c.network, diff)
		}
	}
}

func TestMistakes(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{problemFile, "", "p.toml:1: the key min_pressure is missing"},
		{"= 20", "= -1", "p.toml:1: min_pressure must be 0 or more"},
		{"= 20", "= 46", `p.toml:1: min_pressure 46 m is out of reach: junction "c" (n.inp:4) lies at 15 m, and no design gives it a head above 60 m`},
		{"= 20", "= 20\nmax_velocity = 0", "p.toml:2: max_velocity must be above 0"},
		{"= 20", "= 20\nmax_velocty = 2", `p.toml:2: unknown key "max_velocty" at the top of the file; did you mean "max_velocity"?`},
		{"= 20", "= 20\npattern_period = 0", "p.toml:2: pattern_period must be a whole number from 1"},
		{"= 20", "= 20\npattern_period = 1.5", "p.toml:2: pattern_period must be a whole number from 1"},
		{"cost_per_m", "price", `d.csv:1: no column is named "cost_per_m"`},
		{"100,10", "0.1,10", `d.csv:2: column "diameter_mm" holds 0.1; a diameter is in millimetres`},
		{"200,30", "100.0,30", `d.csv:3: column "diameter_mm" holds 100, as on line 2`},
		{"200,30", "200,-30", `d.csv:3: column "cost_per_m" holds -30; a cost must be 0 or more`},
		{"200,30\n", strings.Repeat("200,30\n", mostSizes), "d.csv:102: the table has more than 100 diameters"},
	} {
		edit := strings.NewReplacer(c.old, c.replacement).Replace
		if _, err := build(edit(problemFile), networkFile, edit(diametersFile)); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got  %v\nwant %s", err, c.want)
		}
	}
}

func generatedTown(t *testing.T, size generate.WaterSize) (town, *model.Model) {
	t.Helper()
	files, err := generate.Water(size)
	if err != nil {
		t.Fatal(err)
	}
	network, err := epanet.Read(files[1].Name, string(files[1].Data), 0)
	if err != nil {
		t.Fatal(err)
	}
	sizes, err := readCatalogue(table.File{Data: files[2].Data})
	if err != nil {
		t.Fatal(err)
	}
	return town{Network: *network, sizes: sizes, minPressure: 20}, mustBuild(t, string(files[0].Data), string(files[1].Data), string(files[2].Data))
}

func TestGeneratedTownsAreFeasible(t *testing.T) {
	for seed, junctions := range []int{1, 2, 3, 5, 5, 10, 10, 30, generate.MaxJunctions} {
		w, m := generatedTown(t, generate.WaterSize{Junctions: junctions, Seed: uint64(seed)})
		s := w.simulate(t, slices.Repeat(w.sizes[len(w.sizes)-1:], len(w.Pipes)))
		if err := m.Check(w.solution(m, s)); err != nil || s.fastest > 1 || len(w.Pipes) != junctions*3/2 {
			t.Errorf("%d junctions: %d pipes, up to %g m/s, %v", junctions, len(w.Pipes), s.fastest, err)
		}
	}
}
