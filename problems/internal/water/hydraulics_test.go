package water

import (
	"math"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
)

const waterViscosity = 1.022e-6

// swameeJain is the loss per metre at a velocity, with the diameter and the roughness in mm.
func swameeJain(diameter, roughness, velocity float64) float64 {
	logarithm := math.Log(roughness/diameter/3.7 + 5.74*math.Pow(velocity*diameter/1000/waterViscosity, -0.9))
	return 1.3255 / (logarithm * logarithm) * velocity * velocity / (2 * 9.80665 * diameter / 1000)
}

func TestTheFitsAreAsCloseAsTheManualSays(t *testing.T) {
	laws := newHydraulics(&epanet.Network{Formula: epanet.DarcyWeisbach, Viscosity: waterViscosity})
	for _, diameter := range []float64{16, 25, 40, 60, 100, 300, 1000, 3000} {
		for _, roughness := range []float64{0, 0.0015, 0.01, 0.05, 0.26, 1, 3} {
			loss, beside := laws.headLoss(epanet.Pipe{Length: 1}, diameter, roughness), laws.headLoss(epanet.Pipe{Length: 1}, 200, 0.01)
			pair := laws.parallel(loss, beside, diameter)
			for v := max(0.1, 4000*waterViscosity/(diameter/1000)); v <= 4; v *= 1.1 {
				flow := flowAtVelocity(diameter, v)
				drop := loss.at(flow)
				single, both := drop/swameeJain(diameter, roughness, v), pair.at(flow+beside.flowAt(drop))/drop
				if math.Abs(single-1) > 0.012 || math.Abs(both-1) > 0.005 || math.Abs(loss.flowAt(drop)/flow-1) > 1e-12 {
					t.Fatalf("%g mm, roughness %g, %g m/s: the ratios are %g alone and %g in a pair", diameter, roughness, v, single, both)
				}
			}
		}
	}
}

func TestLossesOfOnePipe(t *testing.T) {
	const network = "[JUNCTIONS]\na 0 10\n[RESERVOIRS]\nr 100\n[PIPES]\np r a 500 100 ROUGH\n[OPTIONS]\nUNITS LPS\nHEADLOSS "
	const velocity = 4 / math.Pi
	const velocityHead = velocity * velocity / 19.6133
	for _, c := range []struct {
		formula, roughness string
		want, within       float64
	}{
		{"H-W", "130 6", 10.7*500*math.Pow(0.01/130, 1.852)/math.Pow(0.1, 4.87) + 6*velocityHead, 1e-6},
		{"C-M", "0.012", 10.294 * 0.012 * 0.012 * 500 * 0.01 * 0.01 / math.Pow(0.1, 16.0/3), 1e-4},
		{"D-W", "0.26", 500 * swameeJain(100, 0.26, velocity), 0.012},
		{"D-W", "0 20", 500*swameeJain(100, 0, velocity) + 20*velocityHead, 0.012},
	} {
		m := mustBuild(t, problemFile, strings.Replace(network, "ROUGH", c.roughness, 1)+c.formula, diametersFile)
		if got := 100 - cheapest(t, m)["pressure[a]"]; math.Abs(got/c.want-1) > c.within {
			t.Errorf("%s with %s loses %g m, want %g", c.formula, c.roughness, got, c.want)
		}
	}
}

func TestALoopBalancesItsDarcyWeisbachLosses(t *testing.T) {
	const network = "[JUNCTIONS]\na 0 30\n[RESERVOIRS]\nr 100\n[PIPES]\np r a 500 100 0.1\nq a r 900 150 1\n[OPTIONS]\nUNITS LPS\nHEADLOSS D-W"
	drop := 100 - cheapest(t, mustBuild(t, problemFile+"existing = 'keep'", network, diametersFile))["pressure[a]"]
	flow := func(diameter, roughness, length float64) float64 {
		v := 1.0
		for range 20 {
			v *= math.Sqrt(drop / length / swameeJain(diameter, roughness, v))
		}
		return flowAtVelocity(diameter, v)
	}
	if total := flow(100, 0.1, 500) + flow(150, 1, 900); math.Abs(total/30-1) > 0.006 {
		t.Errorf("a drop of %g m drives %g l/s, want 30", drop, total)
	}
}
