package hydro

import (
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/instances/hydroplan"
	"github.com/pareto-minlp/pareto/model"
)

// megawattsPerFlowAndHead is the power of 1 m3/s that falls 1 m.
const megawattsPerFlowAndHead = 9.81e-3

// operation is what a unit does in one period.
type operation struct {
	// generating and pumping are 0 or 1. A turbine that needs no binary has no use for the first.
	generating, pumping model.Expr
	canPump             bool
	// loads run from 0 to 1, and are all 0 only if the turbine stands still. It has none if it cannot run.
	loads       []model.Expr
	turbineFlow model.Expr
	// flow and power are net: negative while pumping.
	flow, power model.Expr
}

func (u *unit) initialOperation() operation {
	o := operation{flow: model.Const(u.initialFlow)}
	if u.initialFlow > 0 {
		o.generating = model.Const(1)
	} else if u.initialFlow < 0 {
		o.pumping = model.Const(1)
	}
	return o
}

// indexed returns "what[unit,t]".
func (u *unit) indexed(what string, t int) string { return fmt.Sprintf("%s[%s,%d]", what, u.name, t) }

// numbered returns "what[unit,k,t]" for a band or a segment, counted from 0.
func (u *unit) numbered(what string, k, t int) string {
	return fmt.Sprintf("%s[%s,%d,%d]", what, u.name, k+1, t)
}

// bandNames returns the names of the binary and the flow of a band.
func (u *unit) bandNames(band, t int) (on, flow string) {
	if len(u.bands) == 1 {
		return u.indexed("on", t), u.indexed("turbine_flow", t)
	}
	return u.numbered("band_on", band, t), u.numbered("band_flow", band, t)
}

// runsFreely reports whether a turbine takes any flow from zero up, so that it needs no binary.
func (u *unit) runsFreely() bool { return len(u.bands) == 1 && u.bands[0].low == 0 }

// bandModel is a turbine within one band of flows.
type bandModel struct {
	on, flow, power model.Expr
	// fills holds how full each segment of a curve is, from 0 to 1.
	fills []model.Expr
}

func (b *builder) addOperation(s *station, u *unit, head model.Expr) operation {
	var o operation
	var switches, flows, powers []model.Expr
	available, segments := u.available.at(b.t) == 1, 0
	for i := 0; i < len(u.bands) && available && !b.spillsInstead(s, u); i++ {
		var band bandModel
		if u.curve != nil {
			band = b.addCurve(u, i, segments, head)
		} else {
			band = b.addBand(u, i, head)
		}
		switches, flows, powers = append(switches, band.on), append(flows, band.flow), append(powers, band.power)
		o.loads, segments = band.fills, segments+len(band.fills)
	}
	o.generating, o.turbineFlow = model.Sum(switches...), model.Sum(flows...)
	if switches != nil && !u.runsFreely() {
		o.loads = []model.Expr{o.generating}
	}
	if o.canPump = available && u.pumpFlow > 0; o.canPump {
		o.pumping = b.m.Binary(u.indexed("pump", b.t))
	}
	o.flow = b.m.Define(u.indexed(hydroplan.Flow, b.t), o.turbineFlow.Minus(o.pumping.Times(u.pumpFlow)))
	o.power = b.m.Define(u.indexed(hydroplan.Power, b.t), model.Sum(powers...).Minus(o.pumping.Times(u.pumpPower)))
	return o
}

// spillsInstead reports whether a turbine may as well stand still: at a negative price, its
// water is better spilled, unless the spill is limited or something counts the turbine's own flow.
func (b *builder) spillsInstead(s *station, u *unit) bool {
	return b.price.at(b.t) < 0 && u.runsFreely() && math.IsInf(min(s.maxSpill.at(b.t), s.rampUp, s.rampDown), 1)
}

// addBand gives a band a binary and a flow of its own, tied by rows in these two alone.
// That is the form in which the solver finds a switched term and gives it perspective cuts.
// The power is zero while the turbine is off, since the flow then is.
func (b *builder) addBand(u *unit, i int, head model.Expr) bandModel {
	band := u.bands[i]
	onName, flowName := u.bandNames(i, b.t)
	on := b.m.Binary(onName)
	flow := b.m.Continuous(flowName, 0, band.high)
	b.m.Require(u.indexed("max_flow", b.t), flow.AtMost(on.Times(band.high)))
	b.m.Require(u.indexed("min_flow", b.t), flow.AtLeast(on.Times(band.low)))
	var power model.Expr
	if u.power != nil {
		power = on.Times(u.power[0]).Plus(model.Polynomial(flow, append([]float64{0}, u.power[1:]...)...))
	} else {
		usefulFlow := model.Polynomial(flow, append([]float64{0}, u.efficiency...)...)
		power = usefulFlow.Mul(head.Minus(flow.Pow(2).Times(u.headLoss))).Times(megawattsPerFlowAndHead)
	}
	return bandModel{on: on, flow: flow, power: power}
}

// addCurve states a band of a measured curve by the flow in each segment (Markowitz and Manne 1957).
// The revenue itself fills the segments in their order wherever the next one earns less. Only where
// it earns more does a binary open it, once those before it are full. The vertices are integral.
// A solution that is not efficient may fill them out of order, which is put right before it is reported.
func (b *builder) addCurve(u *unit, i, firstSegment int, head model.Expr) bandModel {
	c := u.curve.within(u.bands[i].low, u.bands[i].high)
	band := bandModel{on: model.Const(1)}
	if !u.runsFreely() {
		onName, _ := u.bandNames(i, b.t)
		band.on = b.m.Binary(onName)
	}
	open, isSwitched, opened := band.on, !u.runsFreely(), 0
	var flows []model.Expr
	var slopes []float64
	var indexes []int
	width := func(k int) float64 { return c[k+1].x - c[k].x }
	for k := range len(c) - 1 {
		if k > 0 && b.price.at(b.t)*(c.slope(k)-c.slope(k-1)) > 0 {
			open, isSwitched = b.m.Binary(u.numbered(hydroplan.SegmentOn, firstSegment+k, b.t)), true
			for ; opened < k; opened++ {
				b.m.Require(u.indexed("curve", b.t), flows[opened].AtLeast(open.Times(width(opened))))
			}
		}
		flow := b.m.Continuous(u.numbered(hydroplan.SegmentFlow, firstSegment+k, b.t), 0, width(k))
		if indexes = append(indexes, b.lastVariable()); isSwitched {
			b.m.Require(u.indexed("curve", b.t), flow.AtMost(open.Times(width(k))))
		}
		flows, slopes, band.fills = append(flows, flow), append(slopes, c.slope(k)), append(band.fills, flow.Times(1/width(k)))
	}
	if len(flows) > 1 {
		b.tidy(func(x []float64) { fillInOrder(x, indexes, width) })
	}
	band.flow, band.power = band.on.Times(c[0].x).Plus(model.Sum(flows...)), band.on.Times(c[0].y).Plus(model.Dot(slopes, flows))
	if u.curveHead > 0 {
		band.power = band.power.Mul(head).Times(1 / u.curveHead)
	}
	return band
}

// fillInOrder moves the flow of the segments at some indexes into the first ones that have room.
func fillInOrder(x []float64, indexes []int, width func(k int) float64) {
	for k, index := range indexes {
		for _, later := range slices.Backward(indexes[k+1:]) {
			if moved := min(width(k)-x[index], x[later]); moved > 0 {
				x[index], x[later] = x[index]+moved, x[later]-moved
			}
		}
	}
}
