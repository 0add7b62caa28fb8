package main

import (
	"math"

	"github.com/pareto-minlp/pareto/model"
)

// This file builds networks with bilinear balances.

// powerFlow is the AC optimal power flow in rectangular form, in per-unit
// values and from a flat start. The grid is a random tree with some more lines.
// With the voltages e + jf and a line's admittance g - js, the power that leaves
// bus i for bus k is P = g*u + s*v and Q = s*u - g*v, where
// u = e_i^2 + f_i^2 - e_i*e_k - f_i*f_k and v = f_i*e_k - e_i*f_k.
func powerFlow(b *builder, buses int) {
	e, f := make([]model.Expr, buses), make([]model.Expr, buses)
	active, reactive := make([][]model.Expr, buses), make([][]model.Expr, buses)
	var costs []model.Expr
	for i := range buses {
		e[i], f[i] = b.variable(-1.1, 1.1, 1), b.variable(-1.1, 1.1, 0)
		b.require(e[i].Pow(2).Plus(f[i].Pow(2)).Between(0.94*0.94, 1.06*1.06))
		if i%4 == 0 {
			p, q := b.variable(0, 2.5, 0), b.variable(-1.5, 1.5, 0)
			active[i], reactive[i] = append(active[i], p.Times(-1)), append(reactive[i], q.Times(-1))
			costs = append(costs, model.Polynomial(p, 0, b.Uniform(10, 40), b.Uniform(1, 10)))
		}
	}
	line := func(from, to int) {
		reactance := b.Uniform(0.02, 0.1)
		resistance, rating := reactance*b.Uniform(0.1, 0.4), b.Uniform(1.5, 3)
		square := resistance*resistance + reactance*reactance
		g, s := resistance/square, reactance/square
		for _, end := range [][2]int{{from, to}, {to, from}} {
			i, k := end[0], end[1]
			u := e[i].Pow(2).Plus(f[i].Pow(2)).Minus(e[i].Mul(e[k])).Minus(f[i].Mul(f[k]))
			v := f[i].Mul(e[k]).Minus(e[i].Mul(f[k]))
			p, q := b.free(0), b.free(0)
			b.require(p.Equals(u.Times(g).Plus(v.Times(s))))
			b.require(q.Equals(u.Times(s).Minus(v.Times(g))))
			b.require(p.Pow(2).Plus(q.Pow(2)).AtMost(model.Const(rating * rating)))
			active[i], reactive[i] = append(active[i], p), append(reactive[i], q)
		}
	}
	for i := 1; i < buses; i++ {
		if line(b.IntN(i), i); i%2 == 0 {
			line(b.IntN(i), i)
		}
	}
	for i := range buses {
		load := b.Uniform(0.1, 0.5)
		b.require(model.Sum(active[i]...).Equals(model.Const(-load)))
		b.require(model.Sum(reactive[i]...).Equals(model.Const(-load * b.Uniform(0.1, 0.4))))
	}
	b.require(f[0].Equals(model.Const(0)))
	b.Minimize("cost", model.Sum(costs...))
}

// pooling blends sources in pools, and pools into products with limits on two
// impurities, in the formulation with the pools' qualities (Haverly 1978).
// Cleaner sources cost more. Each product has a least demand, so that doing
// nothing is not feasible, and one clean source could meet all of those.
func pooling(b *builder, pools int) {
	const impurities, mostFlow = 2, 100
	sources, products := 2*pools+1, pools+1
	qualities := make([][]float64, sources)
	for i := range qualities {
		qualities[i] = b.Uniforms(impurities, 1, 5)
	}
	qualities[0] = b.Uniforms(impurities, 0.5, 1.5)
	var profit []model.Expr
	delivered, carried := make([][]model.Expr, products), make([][impurities][]model.Expr, products)
	for range pools {
		var in, out []model.Expr
		var load [impurities][]model.Expr
		for i, quality := range qualities {
			if i > 0 && b.IntN(2) == 0 {
				continue
			}
			flow := b.somewhere(0, mostFlow)
			in, profit = append(in, flow), append(profit, flow.Times(1.5*(quality[0]+quality[1])-b.Uniform(18, 20)))
			for k := range impurities {
				load[k] = append(load[k], flow.Times(quality[k]))
			}
		}
		for j := range products {
			out = append(out, b.somewhere(0, mostFlow))
			delivered[j] = append(delivered[j], out[j])
		}
		b.require(model.Sum(in...).Equals(model.Sum(out...)))
		for k := range impurities {
			quality := b.somewhere(0.5, 5)
			b.require(model.Sum(load[k]...).Equals(quality.Mul(model.Sum(out...))))
			for j := range products {
				carried[j][k] = append(carried[j][k], quality.Mul(out[j]))
			}
		}
	}
	for j := range products {
		amount, limits := model.Sum(delivered[j]...), b.Uniforms(impurities, 1.5, 4)
		b.require(amount.Between(10, b.Uniform(50, 150)))
		for k, limit := range limits {
			b.require(model.Sum(carried[j][k]...).AtMost(amount.Times(limit)))
		}
		profit = append(profit, amount.Times(b.Uniform(20, 24)-1.5*(limits[0]+limits[1])))
	}
	b.Maximize("profit", model.Sum(profit...))
}

// waterNetwork reuses water among processes, for the least fresh water. Each
// adds fixed loads of three contaminants, and limits their concentrations at
// its inlet and its outlet. Fresh water for all of them is always feasible.
func waterNetwork(b *builder, processes int) {
	const contaminants, mostFlow = 3, 500
	reused, outlet := make([][]model.Expr, processes), make([][]model.Expr, processes)
	inletLimits := make([][]float64, processes)
	for i := range processes {
		reused[i], inletLimits[i] = make([]model.Expr, processes), b.Uniforms(contaminants, 0, 200)
		for j := range processes {
			if j != i {
				reused[i][j] = b.variable(0, mostFlow, b.Uniform(0, 10))
			}
		}
		for _, limit := range inletLimits[i] {
			outlet[i] = append(outlet[i], b.somewhere(0, limit+b.Uniform(50, 500)))
		}
	}
	var fresh []model.Expr
	for j := range processes {
		fresh = append(fresh, b.variable(0, mostFlow, b.Uniform(0, 100)))
		flow, waste := fresh[j], b.variable(0, mostFlow, b.Uniform(0, 100))
		for i := range processes {
			flow = flow.Plus(reused[i][j])
		}
		b.require(flow.Equals(model.Sum(reused[j]...).Plus(waste)))
		for k := range contaminants {
			var arriving model.Expr
			for i := range processes {
				arriving = arriving.Plus(reused[i][j].Mul(outlet[i][k]))
			}
			b.require(arriving.AtMost(flow.Times(inletLimits[j][k])))
			b.require(arriving.Plus(model.Const(math.Round(b.Uniform(1000, 20000)))).Equals(flow.Mul(outlet[j][k])))
		}
	}
	b.Minimize("fresh_water", model.Sum(fresh...))
}
