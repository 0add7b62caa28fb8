package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// instance is a model with two objectives to minimize. The class of nsga.py
// that is its encoding gets the same data, and declares the same variables.
type instance struct {
	title, encoding string
	model           *model.Model
	data            data
	// tolerance is that of the reference run.
	tolerance float64
}

// data holds the numbers of an instance by name, with matrices row by row.
type data map[string][]float64

func (in instance) program() *program.Program { return (*program.Program)(in.model) }

func instances(seed int) []instance {
	return []instance{
		hydro(harness.NewDice(seed, 1), 168),
		knapsack(harness.NewDice(seed, 2), 250, 2),
		facility(harness.NewDice(seed, 3), 15, 40),
		dispatch(harness.NewDice(seed, 4), 10),
	}
}

// hydro runs one turbine, with a least flow and a cost to start, for revenue
// against the water that is left. Volumes are in hours of 1 m³/s.
func hydro(d harness.Dice, hours int) instance {
	const leastFlow, mostFlow, initial, capacity, startCost = 10, 40, 2500, 5500, 150
	prices, inflows, power := d.Uniforms(hours, 45, 75), d.Uniforms(hours, 2, 8), []float64{-6, 1.35, -0.012}
	m := model.New()
	var revenue []model.Expr
	before, wasOn := model.Const(initial), model.Const(0)
	for t := range hours {
		prices[t] -= 25 * math.Cos(2*math.Pi*float64(t)/24)
		index := fmt.Sprintf("[%d]", t)
		on, start := m.Binary("on"+index), m.Continuous("start"+index, 0, 1)
		flow, volume := m.Continuous("flow"+index, 0, mostFlow), m.Continuous("volume"+index, 0, capacity)
		m.Require("least"+index, flow.AtLeast(on.Times(leastFlow)))
		m.Require("most"+index, flow.AtMost(on.Times(mostFlow)))
		m.Require("starting"+index, start.AtLeast(on.Minus(wasOn)))
		m.Require("balance"+index, volume.Plus(flow).Equals(before.Plus(model.Const(inflows[t]))))
		output := model.Dot(power, []model.Expr{on, flow, flow.Pow(2)})
		revenue = append(revenue, output.Times(prices[t]), start.Times(-startCost))
		before, wasOn = volume, on
	}
	m.Minimize("lost_revenue", model.Sum(revenue...).Times(-1))
	m.Minimize("lost_water", before.Times(-1))
	return instance{fmt.Sprintf("hydro, %d hours", hours), "Hydro", m, data{
		"prices": prices, "inflows": inflows, "power": power,
		"flows": {leastFlow, mostFlow}, "initial": {initial}, "start_cost": {startCost},
	}, finest}
}

// knapsack packs items for two profits, within half of each of their total weights.
func knapsack(d harness.Dice, items, limits int) instance {
	m, numbers := model.New(), data{}
	packed := make([]model.Expr, items)
	for j := range packed {
		packed[j] = m.Binary(fmt.Sprintf("packed[%d]", j))
	}
	draw := func(name string) []float64 {
		for range items {
			numbers[name] = append(numbers[name], d.Roll(10, 100))
		}
		return numbers[name][len(numbers[name])-items:]
	}
	for i := range limits {
		weights := draw("weights")
		numbers["capacities"] = append(numbers["capacities"], math.Floor(floats.Sum(weights)/2))
		m.Require(fmt.Sprintf("capacity[%d]", i), model.Dot(weights, packed).AtMost(model.Const(numbers["capacities"][i])))
	}
	for k := range 2 {
		m.Minimize(fmt.Sprint("lost_profit", k), model.Dot(draw("profits"), packed).Times(-1))
	}
	return instance{fmt.Sprintf("knapsack, %d items, %d limits", items, limits), "Knapsack", m, numbers, 0}
}

// facility opens sites and spreads each customer over them, for the cost of
// opening against that of service, which is distance*share^2.
func facility(d harness.Dice, sites, customers int) instance {
	m, costs := model.New(), d.Uniforms(sites, 10, 100)
	x, y := d.Uniforms(sites, 0, 100), d.Uniforms(sites, 0, 100)
	open := make([]model.Expr, sites)
	for i := range open {
		open[i] = m.Binary(fmt.Sprintf("open[%d]", i))
	}
	var distances []float64
	var squares []model.Expr
	for j := range customers {
		customerX, customerY, shares := d.Uniform(0, 100), d.Uniform(0, 100), make([]model.Expr, sites)
		for i := range sites {
			shares[i] = m.Continuous(fmt.Sprintf("share[%d,%d]", j, i), 0, 1)
			m.Require(fmt.Sprintf("only_if_open[%d,%d]", j, i), shares[i].AtMost(open[i]))
			distances, squares = append(distances, math.Hypot(x[i]-customerX, y[i]-customerY)), append(squares, shares[i].Pow(2))
		}
		m.Require(fmt.Sprintf("served[%d]", j), model.Sum(shares...).Equals(model.Const(1)))
	}
	m.Minimize("service", model.Dot(distances, squares))
	m.Minimize("opening", model.Dot(costs, open))
	title := fmt.Sprintf("facility location, %d x %d", sites, customers)
	return instance{title, "Facility", m, data{"costs": costs, "distances": distances}, finest}
}

// dispatch shares a demand among generators, for fuel against emissions. It is
// continuous and nonconvex: valves add a rectified sine to the cost of fuel.
func dispatch(d harness.Dice, units int) instance {
	const least = 50
	most, ripple, frequency := d.Uniforms(units, 150, 450), d.Uniforms(units, 100, 300), d.Uniforms(units, 0.03, 0.08)
	fuel, fuelSquare := d.Uniforms(units, 7, 13), d.Uniforms(units, 0.001, 0.006)
	emission, emissionSquare := d.Uniforms(units, 0.2, 1), d.Uniforms(units, 0.0005, 0.003)
	m, demand := model.New(), 0.6*floats.Sum(most)
	var outputs, costs, emissions []model.Expr
	for i := range units {
		output := m.Continuous(fmt.Sprintf("output[%d]", i), least, most[i])
		valves := model.Abs(model.Sin(model.Polynomial(output, -least*frequency[i], frequency[i])))
		costs = append(costs, model.Polynomial(output, 0, fuel[i], fuelSquare[i]), valves.Times(ripple[i]))
		outputs, emissions = append(outputs, output), append(emissions, model.Polynomial(output, 0, emission[i], emissionSquare[i]))
	}
	m.Require("demand", model.Sum(outputs...).Equals(model.Const(demand)))
	m.Minimize("fuel", model.Sum(costs...))
	m.Minimize("emissions", model.Sum(emissions...))
	return instance{fmt.Sprintf("nonconvex dispatch, %d units", units), "Dispatch", m, data{
		"least": {least}, "most": most, "demand": {demand}, "ripple": ripple, "frequency": frequency,
		"fuel": fuel, "fuel_square": fuelSquare, "emission": emission, "emission_square": emissionSquare,
	}, finest}
}
