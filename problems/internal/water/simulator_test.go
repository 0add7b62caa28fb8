package water

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
)

// town is a problem as the tests know it, apart from the model and its bounds.
type town struct {
	epanet.Network
	sizes                    []size
	minPressure, maxVelocity float64
}

// randomTown has a forest that the reservoirs feed, and a few more pipes
// anywhere: loops, parallel pipes, and links between reservoirs.
func randomTown(r *rand.Rand) town {
	w := town{sizes: []size{{76.2, 8}, {101.6, 11}, {152.4, 16}}, minPressure: 20, maxVelocity: []float64{0, 1.5}[r.IntN(2)]}
	w.Junctions = 1 + r.IntN(6)
	leastDemand, headSpread := []int{0, -6}[r.IntN(2)], []int{1, 12}[r.IntN(2)]
	for j := range w.Junctions {
		w.Nodes = append(w.Nodes, epanet.Node{ID: fmt.Sprint("j", j), Level: float64(r.IntN(25) - 5), Demand: float64(leastDemand + r.IntN(12))})
	}
	for k := range 1 + r.IntN(3) {
		w.Nodes = append(w.Nodes, epanet.Node{ID: fmt.Sprint("r", k), Level: float64(40 + r.IntN(headSpread))})
	}
	link := func(from, to int) {
		if r.IntN(2) == 0 {
			from, to = to, from
		}
		if from != to {
			w.Pipes = append(w.Pipes, epanet.Pipe{ID: fmt.Sprint("p", len(w.Pipes)), From: from, To: to, Length: float64(100 + r.IntN(700)), Roughness: float64(90 + r.IntN(50))})
		}
	}
	for j := range w.Junctions {
		link(j, j+1+r.IntN(min(3, len(w.Nodes)-j-1)))
	}
	for range r.IntN(4) {
		link(r.IntN(len(w.Nodes)), r.IntN(len(w.Nodes)))
	}
	return w
}

// files writes the town in flow units, of which so many make a litre per second, and so many units of length a metre.
func (w town) files(units string, perLitre, perMetre float64) (problem, network, diameters string) {
	problem = fmt.Sprintf("min_pressure = %g\n", w.minPressure)
	if w.maxVelocity > 0 {
		problem += fmt.Sprintf("max_velocity = %g\n", w.maxVelocity)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "[OPTIONS]\nUNITS %s\n", units)
	for v, node := range w.Nodes {
		if v < w.Junctions {
			fmt.Fprintf(&text, "[JUNCTIONS]\n%s %g %g\n", node.ID, node.Level*perMetre, node.Demand*perLitre)
		} else {
			fmt.Fprintf(&text, "[RESERVOIRS]\n%s %g\n", node.ID, node.Level*perMetre)
		}
	}
	for _, p := range w.Pipes {
		fmt.Fprintf(&text, "[PIPES]\n%s %s %s %g %g %g\n", p.ID, w.Nodes[p.From].ID, w.Nodes[p.To].ID, p.Length*perMetre, oldDiameter, p.Roughness)
	}
	diameters = "diameter_mm,cost_per_m\n"
	for _, s := range slices.Backward(w.sizes) {
		diameters += fmt.Sprintf("%g,%g\n", s.Diameter, s.Cost)
	}
	return problem, text.String(), diameters
}

// state is the steady state of a design, with its flows in litres per second.
type state struct {
	chosen                []size
	heads, flows          []float64
	cost, margin, fastest float64
}

func (w town) allows(s state) bool {
	return s.margin >= 0 && (w.maxVelocity == 0 || s.fastest <= w.maxVelocity)
}

// simulate is Newton's method on the head losses and the balances together.
// The unknowns are the flows in m³/s, and then the heads of the junctions.
func (w town) simulate(t *testing.T, chosen []size) state {
	t.Helper()
	pipes, n := len(w.Pipes), len(w.Pipes)+w.Junctions
	s := state{chosen: chosen, margin: math.Inf(1), flows: slices.Repeat([]float64{0.01}, pipes)}
	for _, node := range w.Nodes {
		s.heads = append(s.heads, node.Level)
	}
	for iteration := 0; ; iteration++ {
		jacobian, residual := mat.NewDense(n, n, nil), make([]float64, n)
		for j, junction := range w.Nodes[:w.Junctions] {
			residual[pipes+j] = junction.Demand / 1000
		}
		for e, p := range w.Pipes {
			r, q := 10.7*p.Length/(math.Pow(p.Roughness, 1.852)*math.Pow(chosen[e].Diameter/1000, 4.87)), s.flows[e]
			residual[e] = s.heads[p.From] - s.heads[p.To] - r*math.Copysign(math.Pow(math.Abs(q), 1.852), q)
			jacobian.Set(e, e, -1.852*r*math.Pow(max(math.Abs(q), 1e-12), 0.852))
			for node, sign := range map[int]float64{p.From: 1, p.To: -1} {
				if node < w.Junctions {
					jacobian.Set(e, pipes+node, sign)
					jacobian.Set(pipes+node, e, sign)
					residual[pipes+node] += sign * q
				}
			}
		}
		var step mat.VecDense
		if err := step.SolveVec(jacobian, mat.NewVecDense(n, residual)); err != nil || iteration == 100 {
			t.Fatalf("no steady state for %v of %+v: %v", chosen, w, err)
		}
		for e := range pipes {
			s.flows[e] -= step.AtVec(e)
		}
		for j := range w.Junctions {
			s.heads[j] -= step.AtVec(pipes + j)
		}
		if step.Norm(math.Inf(1)) < 1e-10 {
			return w.measure(s)
		}
	}
}

func (w town) measure(s state) state {
	for e, p := range w.Pipes {
		s.cost += p.Length * s.chosen[e].Cost
		radius := s.chosen[e].Diameter / 2000
		s.fastest = max(s.fastest, math.Abs(s.flows[e])/(math.Pi*radius*radius))
		s.flows[e] *= 1000
	}
	for j, junction := range w.Nodes[:w.Junctions] {
		s.margin = min(s.margin, s.heads[j]-junction.Level-w.minPressure)
	}
	return s
}
