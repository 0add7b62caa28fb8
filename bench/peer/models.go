package main

import (
	"fmt"
	"math"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/model"
)

// This file builds linear problems, on which the peers have been tuned for decades.

// river runs stations in series, for revenue against the energy that is left in
// store. It is a linear program: a turbine has two ranges of falling efficiency.
// Water takes an hour to the next station, and volumes are in hours of 1 m³/s.
func river(stations, hours int) *model.Model {
	m, d := model.New(), harness.NewDice(stations, hours)
	prices := d.Uniforms(hours, 50, 70)
	for t := range prices {
		prices[t] -= 25 * math.Cos(2*math.Pi*float64(t)/24)
	}
	var revenue, stored []model.Expr
	var upstreamWater model.Expr
	arriving, meanFlow := make([]model.Expr, hours+1), 0.0
	for s := range stations {
		inflow, yield := d.Uniform(2, 10), d.Uniform(0.2, 1.2)
		meanFlow += inflow
		capacity, leaving := meanFlow*d.Uniform(20, 200), make([]model.Expr, hours+1)
		before := model.Const(capacity / 2)
		for t := range hours {
			index := fmt.Sprintf("[%d,%d]", s, t)
			base, peak := m.Continuous("base"+index, 0, 1.5*meanFlow), m.Continuous("peak"+index, 0, meanFlow)
			spill, volume := m.Continuous("spill"+index, 0, math.Inf(1)), m.Continuous("volume"+index, 0, capacity)
			leaving[t+1] = model.Sum(base, peak, spill)
			m.Require("balance"+index, volume.Plus(leaving[t+1]).Equals(model.Sum(before, arriving[t], model.Const(inflow))))
			revenue, before = append(revenue, base.Plus(peak.Times(0.85)).Times(yield*prices[t])), volume
		}
		upstreamWater, arriving = model.Sum(upstreamWater, before, arriving[hours]), leaving
		stored = append(stored, upstreamWater.Times(yield))
	}
	m.Maximize("revenue", model.Sum(revenue...))
	m.Maximize("stored_energy", model.Sum(stored...))
	return m
}

// setCover chooses the cheapest sets that cover all elements. Each element is in 5% of the sets.
func setCover(elements, sets int) *model.Model {
	m, d := model.New(), harness.NewDice(elements, sets)
	chosen, costs := make([]model.Expr, sets), make([]float64, sets)
	for j := range sets {
		chosen[j], costs[j] = m.Binary(fmt.Sprintf("chosen[%d]", j)), d.Roll(1, 100)
	}
	for i := range elements {
		var covering []model.Expr
		for _, j := range d.Perm(sets)[:max(sets/20, 2)] {
			covering = append(covering, chosen[j])
		}
		m.Require(fmt.Sprintf("covered[%d]", i), model.Sum(covering...).AtLeast(model.Const(1)))
	}
	m.Minimize("cost", model.Dot(costs, chosen))
	return m
}

// assignment gives each job to one machine. The machines have 80% of the
// capacity that a random assignment would need.
func assignment(machines, jobs int) *model.Model {
	m, d := model.New(), harness.NewDice(machines, jobs)
	var costs []model.Expr
	places := make([][]model.Expr, jobs)
	for i := range machines {
		var load []model.Expr
		total := 0.0
		for j := range jobs {
			placed, size := m.Binary(fmt.Sprintf("placed[%d,%d]", i, j)), d.Roll(5, 25)
			places[j], load, total = append(places[j], placed), append(load, placed.Times(size)), total+size
			costs = append(costs, placed.Times(d.Roll(10, 50)))
		}
		m.Require(fmt.Sprintf("capacity[%d]", i), model.Sum(load...).AtMost(model.Const(math.Floor(0.8*total/float64(machines)))))
	}
	for j := range jobs {
		m.Require(fmt.Sprintf("once[%d]", j), model.Sum(places[j]...).Equals(model.Const(1)))
	}
	m.Minimize("cost", model.Sum(costs...))
	return m
}

// lotSizing plans the production of items that share a capacity, at the least
// cost of setups and stock. The plain formulation has a weak relaxation.
func lotSizing(items, periods int) *model.Model {
	const leastDemand, mostDemand = 20, 100
	m, d := model.New(), harness.NewDice(items, periods)
	capacity := float64(mostDemand * items)
	var costs []model.Expr
	production := make([][]model.Expr, periods)
	for i := range items {
		before, setupCost, stockCost := model.Const(0), d.Roll(200, 800), d.Roll(1, 4)
		for t := range periods {
			index := fmt.Sprintf("[%d,%d]", i, t)
			made, stock, setup := m.Continuous("made"+index, 0, capacity), m.Continuous("stock"+index, 0, math.Inf(1)), m.Binary("setup"+index)
			m.Require("balance"+index, before.Plus(made).Minus(stock).Equals(model.Const(d.Roll(leastDemand, mostDemand))))
			m.Require("ready"+index, made.AtMost(setup.Times(capacity)))
			costs = append(costs, setup.Times(setupCost), stock.Times(stockCost))
			production[t], before = append(production[t], made), stock
		}
	}
	for t := range periods {
		m.Require(fmt.Sprintf("capacity[%d]", t), model.Sum(production[t]...).AtMost(model.Const(capacity)))
	}
	m.Minimize("cost", model.Sum(costs...))
	return m
}
