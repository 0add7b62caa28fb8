package water

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
)

// mostChoices limits the binaries: pipes times diameters.
const mostChoices = 1_000_000

// design is a problem with its network and the sizes on offer, narrowest first.
type design struct {
	*Problem
	*epanet.Network
	sizes []size
}

// Model returns the model of the problem for an EPANET file and a table of diameters.
func (p *Problem) Model(networkFile, diametersFile table.File) (*model.Model, error) {
	network, err := p.readNetwork(networkFile)
	if err != nil {
		return nil, err
	}
	sizes, err := readCatalogue(diametersFile)
	if err != nil {
		return nil, err
	}
	if len(network.Pipes)*len(sizes) > mostChoices {
		return nil, p.top.At(DiametersKey).Errorf("%d pipes with %d diameters each are more than %d choices; offer fewer diameters", len(network.Pipes), len(sizes), mostChoices)
	}
	return (&design{p, network, sizes}).model()
}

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
		costs[e] = d.addPipe(m, pipe, flow, heads[pipe.From].Minus(heads[pipe.To]))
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
func (d *design) addPipe(m *model.Model, pipe epanet.Pipe, flow, drop model.Expr) model.Expr {
	index, chosen := "["+pipe.ID+"]", make([]model.Expr, len(d.sizes))
	for k, s := range d.sizes {
		chosen[k] = m.Binary("size[" + pipe.ID + "," + input.FormatNumber(s.Diameter) + "]")
	}
	ofChosen := func(property func(size) float64) model.Expr {
		values := make([]float64, len(d.sizes))
		for k, s := range d.sizes {
			values[k] = property(s)
		}
		return model.Dot(values, chosen)
	}
	m.Require("one_size"+index, model.Sum(chosen...).Equals(model.Const(1)))
	m.Define("diameter"+index, ofChosen(func(s size) float64 { return s.Diameter }))

	resistance := ofChosen(func(s size) float64 { return s.resistance(pipe) })
	m.Require("head_loss"+index, drop.Equals(resistance.Mul(flow.Mul(model.Abs(flow).Pow(flowExponent-1)))))
	if !math.IsInf(d.maxVelocity, 1) {
		capacity := ofChosen(func(s size) float64 { return s.capacity(d.maxVelocity) })
		m.Require("max_velocity"+index, flow.AtMost(capacity))
		m.Require("max_velocity"+index, flow.Times(-1).AtMost(capacity))
	}
	return ofChosen(func(s size) float64 { return s.Cost * pipe.Length })
}

// mostMargin returns the least room in the range of a junction's head, or an error if there is none.
func (d *design) mostMargin(heads []expr.Interval) (float64, error) {
	tightest := 0
	for j, head := range heads[:d.Junctions] {
		if head.Width() < heads[tightest].Width() {
			tightest = j
		}
	}
	junction, head := d.Nodes[tightest], heads[tightest]
	if head.Width() < 0 {
		return 0, d.top.At("min_pressure").Errorf("min_pressure %s m is out of reach: junction %s (%s) lies at %.6g m, and no design gives it a head above %.6g m",
			input.FormatNumber(d.minPressure), input.Quote(junction.ID), junction.At, junction.Level, head.Upper)
	}
	return head.Width(), nil
}
