package water

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// headLoss is the sum of resistance * flow^exponent, in metres, for a flow in litres per second.
// Resistances are positive, and exponents distinct and at least 1.
type headLoss []power

type power struct{ exponent, resistance float64 }

func (h *headLoss) add(exponent, resistance float64) {
	if i := h.find(exponent); i >= 0 {
		(*h)[i].resistance += resistance
	} else if resistance > 0 {
		*h = append(*h, power{exponent, resistance})
	}
}

func (h headLoss) find(exponent float64) int {
	return slices.IndexFunc(h, func(p power) bool { return p.exponent == exponent })
}

func (h headLoss) resistance(exponent float64) float64 {
	if i := h.find(exponent); i >= 0 {
		return h[i].resistance
	}
	return 0
}

// exponentsOf returns those that any of the losses has, in order.
func exponentsOf(losses ...headLoss) (exponents []float64) {
	for _, p := range slices.Concat(losses...) {
		exponents = append(exponents, p.exponent)
	}
	slices.Sort(exponents)
	return slices.Compact(exponents)
}

// at returns the loss at a flow that is not negative.
func (h headLoss) at(flow float64) (drop float64) {
	for _, p := range h {
		drop += p.resistance * math.Pow(flow, p.exponent)
	}
	return drop
}

// flowAt is the inverse of at. The loss is convex, so Newton's method descends
// to the answer from the least flow at which one term alone makes the drop.
func (h headLoss) flowAt(drop float64) float64 {
	flow := math.Inf(1)
	for _, p := range h {
		flow = min(flow, math.Pow(drop/p.resistance, 1/p.exponent))
	}
	for len(h) > 1 {
		slope := 0.0
		for _, p := range h {
			slope += p.exponent * p.resistance * math.Pow(flow, p.exponent-1)
		}
		next := flow - (h.at(flow)-drop)/slope
		if descends := next < flow; !descends { // Nor does the NaN of a zero or infinite drop.
			break
		}
		flow = next
	}
	return flow
}

// fit returns the loss with the least squared relative error at the flows.
// There are so few exponents that all their subsets are tried, to keep the resistances positive.
func fit(exponents, flows, drops []float64) (best headLoss) {
	ones, leastError := mat.NewVecDense(len(flows), slices.Repeat([]float64{1}, len(flows))), math.Inf(1)
	for subset := 1; subset < 1<<len(exponents); subset++ {
		var loss headLoss
		var columns []float64
		for k, exponent := range exponents {
			if subset>>k&1 == 0 {
				continue
			}
			// Each term starts as the whole loss at the first flow, which scales the columns alike.
			loss = append(loss, power{exponent, drops[0] / math.Pow(flows[0], exponent)})
			for i, flow := range flows {
				columns = append(columns, loss[len(loss)-1:].at(flow)/drops[i])
			}
		}
		var shares, residual mat.VecDense
		terms := mat.NewDense(len(loss), len(flows), columns).T()
		if shares.SolveVec(terms, ones) != nil || floats.Min(shares.RawVector().Data) <= 0 {
			continue
		}
		residual.MulVec(terms, &shares)
		if residual.SubVec(&residual, ones); residual.Norm(2) < leastError {
			for k := range loss {
				loss[k].resistance *= shares.AtVec(k)
			}
			best, leastError = loss, residual.Norm(2)
		}
	}
	return best
}
