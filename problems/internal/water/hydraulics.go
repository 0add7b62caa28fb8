package water

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
)

const (
	litre, millimetre = 1e-3, 1e-3
	gravity           = 9.80665
)

// The Hazen-Williams head loss is 10.7 * L * Q^1.852 / (C^1.852 * D^4.87) in metres and seconds.
const (
	lossFactor       = 10.7
	flowExponent     = 1.852
	diameterExponent = 4.87
)

// frictionExponents are those of the flow in laminar flow, in smooth pipes
// (Blasius) and in rough ones. The Darcy-Weisbach loss is fitted by their sum.
var frictionExponents = []float64{1, 1.75, 2}

// A fit is for turbulent flow at the velocities of water mains, in m/s.
const (
	slowest, fastest = 0.1, 4
	turbulent        = 4000 // the Reynolds number
	samples          = 24
)

// hydraulics gives the head losses in a network.
type hydraulics struct {
	*epanet.Network
	// friction holds the Darcy-Weisbach losses per metre so far, by diameter and roughness.
	friction map[[2]float64]headLoss
}

func newHydraulics(n *epanet.Network) *hydraulics { return &hydraulics{n, map[[2]float64]headLoss{}} }

// flowAtVelocity is in litres per second, for a diameter in mm and a velocity in metres per second.
func flowAtVelocity(diameter, velocity float64) float64 {
	radius := diameter * millimetre / 2
	return velocity * math.Pi * radius * radius / litre
}

// headLoss returns that of a pipe with another diameter, in mm, and roughness.
func (h *hydraulics) headLoss(pipe epanet.Pipe, diameter, roughness float64) (loss headLoss) {
	squaredVelocity := math.Pow(flowAtVelocity(diameter, 1), -2) // at one litre per second
	switch h.Formula {
	case epanet.HazenWilliams:
		loss.add(flowExponent, lossFactor*pipe.Length*math.Pow(litre/roughness, flowExponent)/math.Pow(diameter*millimetre, diameterExponent))
	case epanet.ChezyManning: // L * (n*v)^2 / (D/4)^(4/3)
		loss.add(2, pipe.Length*roughness*roughness*squaredVelocity/math.Pow(diameter*millimetre/4, 4.0/3))
	case epanet.DarcyWeisbach:
		for _, term := range h.darcyWeisbach(diameter, roughness) {
			loss.add(term.exponent, pipe.Length*term.resistance)
		}
	}
	loss.add(2, pipe.MinorLoss*squaredVelocity/(2*gravity))
	return loss
}

// darcyWeisbach fits the loss per metre, f*v^2 / (2*g*D), with the friction
// factor f = 0.25 / log10(roughness/(3.7*D) + 5.74/Re^0.9)^2 of Swamee and Jain (1976).
func (h *hydraulics) darcyWeisbach(diameter, roughness float64) headLoss {
	key := [2]float64{diameter, roughness}
	if h.friction[key] == nil {
		var flows, drops []float64
		for _, v := range h.velocities(diameter) {
			reynolds := v * diameter * millimetre / h.Viscosity
			f := 0.25 / math.Pow(math.Log10(roughness/(3.7*diameter)+5.74/math.Pow(reynolds, 0.9)), 2)
			flows, drops = append(flows, flowAtVelocity(diameter, v)), append(drops, f*v*v/(2*gravity*diameter*millimetre))
		}
		h.friction[key] = fit(frictionExponents, flows, drops)
	}
	return h.friction[key]
}

// velocities returns those at which the loss of a pipe is fitted.
func (h *hydraulics) velocities(diameter float64) []float64 {
	least := max(slowest, turbulent*h.Viscosity/(diameter*millimetre))
	return floats.LogSpan(make([]float64, samples), least, max(fastest, 2*least))
}

// parallel returns the loss of two pipes side by side, of which the first has the given diameter.
// It is exact if both follow one power of the flow, and otherwise a fit.
func (h *hydraulics) parallel(a, b headLoss, diameter float64) headLoss {
	exponents := exponentsOf(a, b)
	if len(exponents) == 1 {
		return headLoss{{exponents[0], math.Pow(a.flowAt(1)+b.flowAt(1), -exponents[0])}}
	}
	var flows, drops []float64
	for _, v := range h.velocities(diameter) {
		flow := flowAtVelocity(diameter, v)
		drop := a.at(flow)
		flows, drops = append(flows, flow+b.flowAt(drop)), append(drops, drop)
	}
	return fit(exponents, flows, drops)
}
