package mobb

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

// commitment returns a plan for a turbine with a least flow, a start cost and a small pond. It also
// returns the objectives of all plans whose flows are whole, among which each weighted sum has an optimum.
func commitment(r *rand.Rand) (m *model.Model, feasible [][]float64) {
	const periods, leastFlow, mostFlow, inflow, pond = 7, 3, 5, 2, 4
	m = model.New()
	var costs, flows []model.Expr
	before := model.Const(0)
	for t := range periods {
		on, flow := m.Binary(fmt.Sprint("on", t)), m.Continuous(fmt.Sprint("flow", t), 0, mostFlow)
		start := m.Continuous(fmt.Sprint("start", t), 0, 1)
		m.Require("least", flow.AtLeast(on.Times(leastFlow)))
		m.Require("most", flow.AtMost(on.Times(mostFlow)))
		m.Require("start", start.AtLeast(on.Minus(before)))
		before, flows, costs = on, append(flows, flow), append(costs, flow.Times(-1-4*r.Float64()), start.Times(3))
		m.Require("pond", model.Sum(flows...).AtMost(model.Const(float64(pond+inflow*t))))
	}
	cost, water := model.Sum(costs...), model.Sum(flows...)
	m.Minimize("cost", cost)
	m.Minimize("water", water)
	for code := range 1 << (2 * periods) {
		var x []float64
		for t, wasOn := 0, 0.0; t < periods; t++ {
			flow := []float64{0, 3, 4, 5}[code>>(2*t)&3]
			on := min(flow, 1)
			x, wasOn = append(x, on, flow, max(on-wasOn, 0)), on
		}
		if m.Check(x) == nil {
			feasible = append(feasible, []float64{cost.Value(x), water.Value(x)})
		}
	}
	return m, feasible
}

func TestTheHullIsValidAndTightAndLeavesTheProofIntact(t *testing.T) {
	const tolerance, noise = 0.004, 1e-7
	searched := 0
	for seed := range uint64(12) {
		m, feasible := commitment(rand.New(rand.NewPCG(seed, 0)))
		form, err := reform.Extend(t.Context(), m, reform.Options{})
		if err != nil {
			t.Fatal(err)
		}
		solver, err := singleobj.New(t.Context(), form, singleobj.Settings{Threads: 1 + int(seed%2)})
		if err != nil {
			t.Fatal(err)
		}
		r, err := newRun(solver, Settings{Tolerance: tolerance})
		if err != nil {
			t.Fatal(err)
		}
		outline := r.outline(t.Context(), nil)
		known := r.core.Unproven(outline.Points)
		start := archive.Start{Points: known.Points, Ideal: outline.Ideal, Supports: outline.Supports, Scale: known.Scale, Tolerance: core.Headroom * tolerance}
		h := newHull(solver, start, leastRoot)
		if r.kept.hull = h; h == nil {
			continue
		}
		result := r.prove(t.Context(), start, state{Result: known})
		searched += len(h.start.Supports) - len(start.Supports)
		for _, y := range feasible {
			for _, s := range h.start.Supports {
				if floats.Dot(s.Weights, y) < s.Bound-noise {
					t.Fatalf("seed %d: %v is below the support %v", seed, y, s)
				}
			}
			allowed := floats.AddScaledTo(make([]float64, 2), y, result.Gap+noise, result.Scale)
			if result.Gap > tolerance || !slices.ContainsFunc(result.Points, func(p *front.Point) bool { return front.Below(p.Objectives, allowed) }) {
				t.Fatalf("seed %d: %v is not covered, with the gap %g", seed, y, result.Gap)
			}
		}
		for mix := 0.0; mix <= 1 && len(h.start.Supports) > len(start.Supports); mix += 1.0 / 64 {
			least := math.Inf(1)
			for _, y := range feasible {
				least = min(least, floats.Dot(h.weights(mix), y))
			}
			if _, best := h.best(mix); best-h.gap(mix) > least+noise || h.gap(mix) > stubbornGap*tolerance {
				t.Fatalf("seed %d: at the mix %g the hull has %g with the gap %g, and the least is %g", seed, mix, best, h.gap(mix), least)
			}
		}
	}
	if searched < 10 {
		t.Errorf("only %d sums were searched", searched)
	}
}
