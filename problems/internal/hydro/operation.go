package hydro

import (
	"fmt"

	"github.com/pareto-minlp/pareto/model"
)

// megawattsPerFlowAndHead is the power of 1 m3/s that falls 1 m.
const megawattsPerFlowAndHead = 9.81e-3

// operation is what a unit does in one period.
type operation struct {
	// generating and pumping are 0 or 1.
	generating, pumping model.Expr
	turbineFlow         model.Expr
	// flow and power are net: negative while pumping.
	flow, power model.Expr
}

func (u unit) initialOperation() operation {
	o := operation{flow: model.Const(u.initialFlow)}
	if u.initialFlow > 0 {
		o.generating = model.Const(1)
	} else if u.initialFlow < 0 {
		o.pumping = model.Const(1)
	}
	return o
}

// indexed returns "what[unit,t]".
func (u unit) indexed(what string, t int) string { return fmt.Sprintf("%s[%s,%d]", what, u.name, t) }

// bandNames returns the names of the binary and the flow of a band, counted from 0.
func (u unit) bandNames(band, t int) (on, flow string) {
	if len(u.bands) == 1 {
		return u.indexed("on", t), u.indexed("turbine_flow", t)
	}
	index := fmt.Sprintf("[%s,%d,%d]", u.name, band+1, t)
	return "band_on" + index, "band_flow" + index
}

// addOperation gives each band a binary and a flow of its own, tied by rows in
// these two alone. That is the form in which the solver finds a switched term
// and gives it perspective cuts.
func (b *builder) addOperation(u unit, volume model.Expr) operation {
	var switches, flows, powers []model.Expr
	for i, band := range u.bands {
		onName, flowName := u.bandNames(i, b.t)
		on := b.m.Binary(onName)
		flow := b.m.Continuous(flowName, 0, band.high)
		b.m.Require(u.indexed("max_flow", b.t), flow.AtMost(on.Times(band.high)))
		b.m.Require(u.indexed("min_flow", b.t), flow.AtLeast(on.Times(band.low)))
		switches, flows = append(switches, on), append(flows, flow)
		powers = append(powers, b.turbinePower(u, on, flow, volume))
	}
	o := operation{generating: model.Sum(switches...), turbineFlow: model.Sum(flows...)}
	if u.pumpFlow > 0 {
		o.pumping = b.m.Binary(u.indexed("pump", b.t))
	}
	o.flow = b.m.Define(u.indexed("flow", b.t), o.turbineFlow.Minus(o.pumping.Times(u.pumpFlow)))
	o.power = b.m.Define(u.indexed("power", b.t), model.Sum(powers...).Minus(o.pumping.Times(u.pumpPower)))
	return o
}

// turbinePower is zero while the turbine is off, since the flow then is.
func (b *builder) turbinePower(u unit, on, flow, volume model.Expr) model.Expr {
	if u.power != nil {
		rising := append([]float64{0}, u.power[1:]...)
		return on.Times(u.power[0]).Plus(model.Polynomial(flow, rising...))
	}
	netHead := model.Polynomial(volume, b.reservoir.head...).Minus(flow.Pow(2).Times(u.headLoss))
	usefulFlow := model.Polynomial(flow, append([]float64{0}, u.efficiency...)...)
	return usefulFlow.Mul(netHead).Times(megawattsPerFlowAndHead)
}
