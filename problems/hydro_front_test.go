package problems

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto"
)

// nonconvexPlants are small enough for a fine grid of schedules. Their lakes never fill, so no schedule needs to spill.
func nonconvexPlants() map[string]testPlant {
	francis := testUnit{Name: "a", MinFlow: 4, MaxFlow: 12, Efficiency: []float64{0.1, 0.17, -0.009}, HeadLoss: 0.02, StartCost: 30}
	reversible := francis
	reversible.PumpFlow, reversible.PumpPower, reversible.Forbidden = 6, 4.5, [][2]float64{{7, 9}}
	plant := func(u testUnit, minRelease float64, prices ...float64) testPlant {
		lake := testLake{Initial: 200_000, Min: 100_000, Max: 300_000, MinRelease: minRelease, MaxSpill: 1, Head: []float64{30, 2.4e-4, -3e-10}}
		return testPlant{Problem: "hydro", Series: "table.csv", Hours: 1, Lake: lake, Units: []testUnit{u}, prices: prices, inflows: []float64{1, 2, 0}}
	}
	return map[string]testPlant{
		"head":                     plant(francis, 0, 60, 45, 80),
		"head and negative prices": plant(reversible, 0, 70, -25, 50),
		"forced to sell at a loss": plant(testUnit{Name: "a", MinFlow: 4, MaxFlow: 12, Power: []float64{-1.5, 1.1, -0.04}}, 6, -30, 55, -5),
	}
}

// scheduleOf reads the flows and spills of a point, and nothing that the model derives from them.
func scheduleOf(in *Instance, p testPlant, point pareto.Point) []step {
	s, schedule := &solution{in: in}, make([]step, len(p.prices))
	for t := range schedule {
		schedule[t].spill = point.Variables[s.index(fmt.Sprintf("spill[%d]", t+1))]
		for _, definition := range programOf(in).Definitions() {
			if definition.Name == fmt.Sprintf("flow[a,%d]", t+1) {
				// The simulator has no tolerance, so a flow of 1e-12 would start the turbine.
				schedule[t].flows = []float64{math.Round(definition.Body.Eval(point.Variables)*1e8) / 1e8}
			}
		}
	}
	return schedule
}

// eachSchedule visits a grid of flows, with the least spill that the river needs.
func (p testPlant) eachSchedule(begun []step, visit func([]step)) {
	if len(begun) == len(p.prices) {
		visit(slices.Clone(begun))
		return
	}
	u := p.Units[0]
	flows := slices.Compact([]float64{0, -u.PumpFlow})
	for flow := u.MinFlow; flow <= u.MaxFlow; flow += 0.25 {
		flows = append(flows, flow)
	}
	for _, flow := range flows {
		p.eachSchedule(append(begun, step{flows: []float64{flow}, spill: max(p.Lake.MinRelease-max(flow, 0), 0)}), visit)
	}
}

func TestNonconvexPlantsAgreeWithTheSimulator(t *testing.T) {
	const revenueSlack, volumeSlack = 1e-2, 0.5 // Each balance holds within its tolerance.
	for name, p := range nonconvexPlants() {
		t.Run(name, func(t *testing.T) {
			plant, series := p.files(t)
			in := mustLoad(t, plant, series)
			if s, err := pareto.Inspect(in.Model, pareto.Options{}); err != nil || s.Nonconvex == nil {
				t.Fatalf("got %+v, %v for a nonconvex plant", s, err)
			}
			got, err := pareto.Solve(t.Context(), in.Model, pareto.Options{Tolerance: 0.005, Threads: 1})
			if err != nil || got.Status != pareto.Complete {
				t.Fatalf("got %+v, %v", got, err)
			}
			for _, point := range got.Points {
				schedule := scheduleOf(in, p, point)
				revenue, _ := p.simulate(schedule)
				if math.Abs(revenue-point.Objectives[0]) > revenueSlack || math.Abs(schedule[len(schedule)-1].volume-point.Objectives[1]) > volumeSlack {
					t.Errorf("%v is reported for %v, which earns %g", point.Objectives, schedule, revenue)
				}
			}
			revenueGap, volumeGap := got.Gap*got.Objectives[0].Scale+revenueSlack, got.Gap*got.Objectives[1].Scale+volumeSlack
			feasible := 0
			p.eachSchedule(nil, func(schedule []step) {
				revenue, broken := p.simulate(schedule)
				if len(broken) > 0 {
					return
				}
				feasible++
				if !slices.ContainsFunc(got.Points, func(point pareto.Point) bool {
					return point.Objectives[0] >= revenue-revenueGap && point.Objectives[1] >= schedule[len(schedule)-1].volume-volumeGap
				}) {
					t.Fatalf("%v earns %g, which beats the gap %g", schedule, revenue, got.Gap)
				}
			})
			if feasible < 10_000 {
				t.Errorf("only %d schedules are feasible", feasible)
			}
		})
	}
}
