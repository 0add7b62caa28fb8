package hydro

import (
	"fmt"
	"math"

	"github.com/pareto-minlp/pareto/model"
)

const secondsPerHour = 3600

// builder adds one period after another to a model.
type builder struct {
	*Plant
	m *model.Model
	// t is the period being added, from 1.
	t int
	// previous and volume are the state at the end of the period before.
	previous []operation
	volume   model.Expr
	revenue  []model.Expr
}

// Model returns the plant's model. It may be infeasible or not convex.
func (p *Plant) Model() *model.Model {
	b := builder{Plant: p, m: model.New(), volume: model.Const(p.reservoir.initial)}
	for _, u := range p.units {
		b.previous = append(b.previous, u.initialOperation())
	}
	for i, period := range p.periods {
		b.t = i + 1
		b.addPeriod(period)
	}
	// As a bound of the last volume, final_min could cross the other one.
	if p.reservoir.finalMinimum > p.reservoir.minimum {
		b.m.Require("final_min", b.volume.AtLeast(model.Const(p.reservoir.finalMinimum)))
	}
	b.m.Maximize("revenue", model.Sum(b.revenue...))
	b.m.Maximize("final_volume", b.volume)
	b.m.SetUnit("revenue", p.currency)
	b.m.SetUnit("final_volume", "m³")
	return b.m
}

// name returns "what[t]".
func (b *builder) name(what string) string { return fmt.Sprintf("%s[%d]", what, b.t) }

func (b *builder) addPeriod(period period) {
	volume := b.m.Continuous(b.name("volume"), b.reservoir.minimum, b.reservoir.maximum)
	spill := b.m.Continuous(b.name("spill"), 0, b.reservoir.maxSpill)
	b.m.Define(b.name("price"), model.Const(period.price))
	current := make([]operation, len(b.units))
	for i, u := range b.units {
		current[i] = b.addOperation(u, volume)
		b.revenue = append(b.revenue, current[i].power.Times(b.periodHours*period.price))
	}
	seconds := secondsPerHour * b.periodHours
	outflow := netFlow(current).Plus(spill)
	b.m.Require(b.name("balance"), volume.Minus(b.volume).Plus(outflow.Times(seconds)).Equals(model.Const(seconds*period.inflow)))
	b.addModes(current)
	b.addRamp(current)
	b.addRelease(current, spill)
	b.addStartUps(current, spill, period.price)
	b.previous, b.volume = current, volume
}

func netFlow(operations []operation) model.Expr {
	flows := make([]model.Expr, len(operations))
	for i, o := range operations {
		flows[i] = o.flow
	}
	return model.Sum(flows...)
}

// addModes keeps each turbine in one band, and off while any pump runs.
func (b *builder) addModes(current []operation) {
	one := model.Const(1)
	var pumps []model.Expr
	for i, u := range b.units {
		if u.pumpFlow > 0 {
			pumps = append(pumps, current[i].pumping)
		}
	}
	for i, u := range b.units {
		if len(u.bands) == 0 {
			continue
		}
		for _, pumping := range pumps {
			b.m.Require(u.indexed("mode", b.t), current[i].generating.Plus(pumping).AtMost(one))
		}
		if len(pumps) == 0 && len(u.bands) > 1 {
			b.m.Require(u.indexed("mode", b.t), current[i].generating.AtMost(one))
		}
	}
	if b.pumpsStartFromTurbines && len(pumps) == len(b.units) {
		b.m.Require(b.name("pumps_start_from_turbines"), model.Sum(pumps...).AtMost(model.Const(float64(len(b.units)-1))))
	}
}

// addRamp limits the change of the net flow.
func (b *builder) addRamp(current []operation) {
	up, down := b.reservoir.rampUp, b.reservoir.rampDown
	if b.t == 1 {
		if !math.IsInf(min(up, down), 1) {
			b.m.Require(b.name("ramp"), netFlow(current).Minus(netFlow(b.previous)).Between(-down, up))
		}
		return
	}
	b.limitRise("ramp_up", b.previous, current, up)
	b.limitRise("ramp_down", current, b.previous, down)
}

// limitRise requires net flow(to) - net flow(from) <= limit. While a pump runs
// in to, no turbine does, and the rise is at most the flow of all pumps. So a
// pump needs to lower the left side only by what that flow exceeds the limit.
// This keeps the relaxation from easing a ramp by pumping and generating at once.
func (b *builder) limitRise(name string, from, to []operation, limit float64) {
	if math.IsInf(limit, 1) {
		return
	}
	allPumps := 0.0
	for _, u := range b.units {
		allPumps += u.pumpFlow
	}
	rise := []model.Expr{netFlow(from).Times(-1)}
	for i, u := range b.units {
		relief := min(max(allPumps-limit, 0), u.pumpFlow)
		rise = append(rise, to[i].turbineFlow, to[i].pumping.Times(-relief))
	}
	b.m.Require(b.name(name), model.Sum(rise...).AtMost(model.Const(limit)))
}

// addRelease keeps the river flowing. While a pump runs no turbine does, so the
// spill alone must do it: that row is implied, but tightens the relaxation.
func (b *builder) addRelease(current []operation, spill model.Expr) {
	least := b.reservoir.minRelease
	if least == 0 {
		return
	}
	released := []model.Expr{spill}
	for i, u := range b.units {
		released = append(released, current[i].turbineFlow)
		if u.pumpFlow > 0 {
			b.m.Require(u.indexed("min_release", b.t), spill.AtLeast(current[i].pumping.Times(least)))
		}
	}
	b.m.Require(b.name("min_release"), model.Sum(released...).AtLeast(model.Const(least)))
}

// addStartUps charges for each turbine and pump that starts, and spills their water.
func (b *builder) addStartUps(current []operation, spill model.Expr, price float64) {
	var water []model.Expr
	charge := func(name string, needs startUp, running, ran model.Expr) {
		cost := needs.cost + price*needs.energy
		if cost == 0 && needs.water == 0 {
			return
		}
		start := b.addStart(name, running, ran, cost < 0)
		b.revenue = append(b.revenue, start.Times(-cost))
		if needs.water > 0 {
			water = append(water, start.Times(needs.water))
		}
	}
	for i, u := range b.units {
		if len(u.bands) > 0 {
			charge(u.indexed("start", b.t), u.turbineStart, current[i].generating, b.previous[i].generating)
		}
		if u.pumpFlow > 0 {
			charge(u.indexed("pump_start", b.t), u.pumpStart, current[i].pumping, b.previous[i].pumping)
		}
	}
	if len(water) > 0 {
		b.m.Require(b.name("start_water"), spill.AtLeast(model.Sum(water...)))
	}
}

// addStart returns a variable that is 1 if a machine is running and ran not in
// the period before. Otherwise its cost keeps it at 0 or, if it pays, two more rows do.
func (b *builder) addStart(name string, running, ran model.Expr, pays bool) model.Expr {
	start := b.m.Continuous(name, 0, 1)
	b.m.Require(name, start.AtLeast(running.Minus(ran)))
	if pays {
		b.m.Require(name, start.AtMost(running))
		b.m.Require(name, start.Plus(ran).AtMost(model.Const(1)))
	}
	return start
}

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
