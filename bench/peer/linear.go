package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/pareto-minlp/pareto/model"
)

// This file builds classic linear problems of one objective, on which the
// peers have been tuned for decades.

// dice draws the whole numbers of an instance, the same ones for the same sizes.
type dice struct{ *rand.Rand }

func newDice(m, n int) dice { return dice{rand.New(rand.NewPCG(uint64(m), uint64(n)))} }

func (d dice) roll(least, most int) float64 { return float64(least + d.IntN(most-least+1)) }

// setCover chooses the cheapest sets that cover all elements. Each element is in 5% of the sets.
func setCover(elements, sets int) *model.Model {
	m, d := model.New(), newDice(elements, sets)
	chosen, costs := make([]model.Expr, sets), make([]float64, sets)
	for j := range sets {
		chosen[j], costs[j] = m.Binary(fmt.Sprintf("chosen[%d]", j)), d.roll(1, 100)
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
	m, d := model.New(), newDice(machines, jobs)
	var costs []model.Expr
	places := make([][]model.Expr, jobs)
	for i := range machines {
		var load []model.Expr
		total := 0.0
		for j := range jobs {
			placed, size := m.Binary(fmt.Sprintf("placed[%d,%d]", i, j)), d.roll(5, 25)
			places[j], load, total = append(places[j], placed), append(load, placed.Times(size)), total+size
			costs = append(costs, placed.Times(d.roll(10, 50)))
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
	m, d := model.New(), newDice(items, periods)
	capacity := float64(mostDemand * items)
	var costs []model.Expr
	production := make([][]model.Expr, periods)
	for i := range items {
		before, setupCost, stockCost := model.Const(0), d.roll(200, 800), d.roll(1, 4)
		for t := range periods {
			index := fmt.Sprintf("[%d,%d]", i, t)
			made, stock, setup := m.Continuous("made"+index, 0, capacity), m.Continuous("stock"+index, 0, math.Inf(1)), m.Binary("setup"+index)
			m.Require("balance"+index, before.Plus(made).Minus(stock).Equals(model.Const(d.roll(leastDemand, mostDemand))))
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
