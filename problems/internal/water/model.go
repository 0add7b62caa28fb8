package water

import (
	"cmp"
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
)

func (d *design) model() (*model.Model, error) {
	headRanges := d.headRanges()
	mostMargin, err := d.mostMargin(headRanges)
	if err != nil {
		return nil, err
	}
	m := model.New()
	heads := make([]model.Expr, len(d.Nodes))
	for v, node := range d.Nodes {
		if heads[v] = model.Const(node.Level); v < d.Junctions {
			heads[v] = m.Continuous("head["+node.ID+"]", headRanges[v].Lower, headRanges[v].Upper)
		}
	}
	costs, inflows := make([]model.Expr, len(d.Pipes)), make([][]model.Expr, len(d.Nodes))
	for e, flowRange := range d.flowRanges(headRanges) {
		pipe := d.Pipes[e]
		flow := m.Continuous("flow["+pipe.ID+"]", flowRange.Lower, flowRange.Upper)
		costs[e] = addPipe(m, pipe, d.choices[e], flow, heads[pipe.From].Minus(heads[pipe.To]))
		inflows[pipe.From] = append(inflows[pipe.From], flow.Times(-1))
		inflows[pipe.To] = append(inflows[pipe.To], flow)
	}
	margin := m.Continuous("margin", 0, mostMargin)
	for j, junction := range d.Nodes[:d.Junctions] {
		index := "[" + junction.ID + "]"
		m.Require("balance"+index, model.Sum(inflows[j]...).Equals(model.Const(junction.Demand)))
		m.Define("pressure"+index, heads[j].Minus(model.Const(junction.Level)))
		// With zero as its bound, the row's tolerance does not grow with the elevation.
		m.Require("min_pressure"+index, margin.AtMost(heads[j].Minus(model.Const(headRanges[j].Lower))))
	}
	m.Minimize("cost", model.Sum(costs...))
	m.Maximize("pressure_margin", margin)
	m.SetUnit("pressure_margin", "m")
	return m, nil
}

// addPipe adds the choice of a size and the law that ties the flow to the drop in head. It returns the cost.
func addPipe(m *model.Model, pipe epanet.Pipe, choices []choice, flow, drop model.Expr) model.Expr {
	index, chosen, losses := "["+pipe.ID+"]", make([]model.Expr, len(choices)), make([]headLoss, len(choices))
	for k, c := range choices {
		chosen[k], losses[k] = m.Binary("size["+pipe.ID+","+input.FormatNumber(c.Diameter)+"]"), c.loss
	}
	ofChosen := func(property func(choice) float64) model.Expr {
		values := make([]float64, len(choices))
		for k, c := range choices {
			values[k] = property(c)
		}
		return model.Dot(values, chosen)
	}
	m.Require("one_size"+index, model.Sum(chosen...).Equals(model.Const(1)))
	m.Define("diameter"+index, ofChosen(func(c choice) float64 { return cmp.Or(c.kept, c.Diameter) }))
	if choices[0].kept > 0 && len(choices) > 1 {
		m.Define("duplicate"+index, ofChosen(func(c choice) float64 { return c.Diameter }))
	}

	var terms []model.Expr
	for _, exponent := range exponentsOf(losses...) {
		resistance := ofChosen(func(c choice) float64 { return c.loss.resistance(exponent) })
		lessOne := math.Round(1000*(exponent-1)) / 1000 // 0.852, and not its neighbour
		terms = append(terms, resistance.Mul(flow.Mul(model.Abs(flow).Pow(lessOne))))
	}
	m.Require("head_loss"+index, drop.Equals(model.Sum(terms...)))
	if !math.IsInf(choices[0].capacity, 1) {
		capacity := ofChosen(func(c choice) float64 { return c.capacity })
		m.Require("max_velocity"+index, flow.AtMost(capacity))
		m.Require("max_velocity"+index, flow.Times(-1).AtMost(capacity))
	}
	return ofChosen(func(c choice) float64 { return c.Cost * pipe.Length })
}

// mostMargin returns the least room in the range of a junction's head, or an error if there is none.
func (d *design) mostMargin(heads []expr.Interval) (float64, error) {
	tightest := 0
	for j, head := range heads[:d.Junctions] {
		if head.Width() < heads[tightest].Width() {
			tightest = j
		}
	}
	junction, head, pressure := d.Nodes[tightest], heads[tightest], d.pressures[tightest]
	if head.Width() < 0 {
		return 0, pressure.at.Errorf("min_pressure %s m is out of reach: junction %s (%s) lies at %.6g m, and no design gives it a head above %.6g m",
			input.FormatNumber(pressure.least), input.Quote(junction.ID), junction.At, junction.Level, head.Upper)
	}
	return head.Width(), nil
}
