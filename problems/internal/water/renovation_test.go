package water

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
)

const tableKeys = "junctions = 'j.csv'\npipes = 'p.csv'\n"

// renovation is a town whose pipes exist, at 101.6 mm, and whose junctions have limits of their own.
type renovation struct {
	town
	existing    []string
	least, most []float64
}

const oldDiameter, laidRoughness = 101.6, 140

func randomRenovation(r *rand.Rand) renovation {
	w := renovation{town: randomTown(r)}
	w.sizes = []size{w.sizes[0], w.sizes[2]}
	for range w.Pipes {
		w.existing = append(w.existing, []string{replace, keep, duplicate}[r.IntN(3)])
	}
	for _, junction := range w.Nodes[:w.Junctions] {
		w.least, w.most = append(w.least, float64(10+r.IntN(10))), append(w.most, 39.5+float64(r.IntN(30))-junction.Level)
	}
	return w
}

func (w renovation) model(t *testing.T) *model.Model {
	t.Helper()
	problem, network, diameters := w.files("LPS", 1, 1)
	junctions, pipes := "junction,min_pressure,max_pressure\n", "pipe,existing\n"
	for j, least := range w.least {
		junctions += fmt.Sprintf("%s,%g,%g\n", w.Nodes[j].ID, least, w.most[j])
	}
	for e, pipe := range slices.Backward(w.Pipes) {
		pipes += pipe.ID + "," + w.existing[e] + "\n"
	}
	problem += fmt.Sprintf("new_roughness = %d\n", laidRoughness) + tableKeys
	return mustBuild(t, problem, network, diameters, junctions, pipes)
}

// feasible simulates every design, with each duplicate as a pipe of its own.
func (w renovation) feasible(t *testing.T) (states []state) {
	t.Helper()
	var extend func(e int, pipes []epanet.Pipe, chosen []size)
	extend = func(e int, pipes []epanet.Pipe, chosen []size) {
		if e == len(w.Pipes) {
			built := w.town
			built.Pipes = pipes
			s := built.simulate(t, chosen)
			s.margin = math.Inf(1)
			for j, least := range w.least {
				pressure := s.heads[j] - w.Nodes[j].Level
				if s.margin = min(s.margin, pressure-least); pressure > w.most[j] {
					return
				}
			}
			if w.allows(s) {
				states = append(states, s)
			}
			return
		}
		laid := w.Pipes[e]
		if laid.Roughness = laidRoughness; w.existing[e] != replace {
			pipes, chosen = append(slices.Clip(pipes), w.Pipes[e]), append(slices.Clip(chosen), size{Diameter: oldDiameter})
			extend(e+1, pipes, chosen)
		}
		for _, s := range w.sizes {
			if w.existing[e] != keep {
				extend(e+1, append(slices.Clip(pipes), laid), append(slices.Clip(chosen), s))
			}
		}
	}
	extend(0, nil, nil)
	return states
}

func TestRenovationsAgreeWithEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for solved := 0; solved < 40; {
		if w := randomRenovation(r); len(w.Pipes) <= 5 {
			checkFront(t, w.town, w.feasible(t), w.model(t))
			solved++
		}
	}
}

// cheapest returns the named expressions of the cheapest design.
func cheapest(t *testing.T, m *model.Model) map[string]float64 {
	t.Helper()
	result, err := pareto.Solve(t.Context(), m, pareto.Options{Threads: 1, Objectives: []string{"cost"}})
	if err != nil || result.Status != pareto.Complete {
		t.Fatalf("got %+v, %v", result, err)
	}
	values := map[string]float64{"cost": result.Points[0].Objectives[0]}
	for _, d := range (*program.Program)(m).Definitions() {
		values[d.Name] = d.Body.Eval(result.Points[0].Variables)
	}
	return values
}

func TestTheTableOverridesTheKeys(t *testing.T) {
	network := strings.ReplaceAll(networkFile, " 1 100", " 125 100")
	pipes := "Pipes of the town\nID;Existing;Min diameter mm;diameter_mm;notes\nmain;Duplicate;;125;old\nspur;replace;150;125;\nab;;;125;\n"
	// The main alone loses 22.4 m, and with 100 mm beside it 9.9 m.
	got := cheapest(t, mustBuild(t, problemFile+"existing = 'keep'\n"+tableKeys, network, diametersFile, "junction,min_pressure\nc,30\n", pipes))
	for name, want := range map[string]float64{"cost": 13000, "diameter[main]": 125, "duplicate[main]": 100, "diameter[spur]": 200, "diameter[ab]": 125} {
		if got[name] != want {
			t.Errorf("%s is %g, want %g", name, got[name], want)
		}
	}
}

func TestMistakesInTables(t *testing.T) {
	const junctions, pipes = "junction,min_pressure,max_pressure\na,25,\nb,,70\n", "pipe,existing,max_velocity\nab,replace,3\n"
	for _, c := range []struct{ old, replacement, want string }{
		{problemFile, "", `p.toml:1: the key min_pressure is missing at the top of the file, and no table gives one for junction "b"`},
		{"a,25", "A,25", `j.csv:2: column "junction" holds "A", which is no junction in use in the network; did you mean "a"?`},
		{"a,25", "r,25", `j.csv:2: column "junction" holds "r", which is no junction`},
		{"a,25", "b,25", `j.csv:3: the junction name "b" is already used on line 2`},
		{"a,25", "a,high", `j.csv:2: column "min_pressure" holds "high"`},
		{"a,25", "a,-1", "j.csv:2: min_pressure must be 0 or more"},
		{"a,25", "a,51", `j.csv:2: min_pressure 51 m is out of reach: junction "a"`},
		{",70", ",15", `j.csv:3: min_pressure 20 is above max_pressure 15 at junction "b"`},
		{"= 20", "= 20\nmax_pressure = 22", `j.csv:2: min_pressure 25 is above max_pressure 22 at junction "a"`},
		{"max_pressure", "max_presure", `j.csv:1: no column is named "max_pressure"; rename "max_presure"`},
		{"max_pressure", "Max pressure (m)", `j.csv:1: no column is named "max_pressure"; rename "Max pressure (m)"`},
		{"junction,", "node,", `j.csv:1: no column is named "junction"`},
		{"existing,max_velocity", "fate,speed", "p.csv:1: the table needs one of the columns existing, "},
		{"replace", "kep", `p.csv:2: existing cannot be "kep"; did you mean "keep"?`},
		{"replace", "keep", `n.inp:10: pipe "ab" stays (p.csv:2), so its diameter must be from 5 to 20000 mm, not 1 mm`},
		{"replace,3", "replace,0", "p.csv:2: max_velocity must be above 0"},
		{"max_velocity", "max_diameter_mm", `p.csv:2: min_diameter_mm and max_diameter_mm leave no diameter on offer for pipe "ab"`},
		{"max_velocity", "new_roughness", "p.csv:2: new_roughness must be at least 5"},
		{"= 20", "= 20\nexisting = true", "p.toml:2: existing must be text"},
	} {
		edit := strings.NewReplacer(c.old, c.replacement).Replace
		if _, err := build(edit(problemFile)+tableKeys, networkFile, diametersFile, edit(junctions), edit(pipes)); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got  %v\nwant %s", err, c.want)
		}
	}
}
