package pareto_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/model"
)

// A turbine is off, or runs between 10 and 42 m³/s on a concave power curve.
func ExampleSolve() {
	m := model.New()
	flow := m.Continuous("flow", 0, 42)
	on := m.Binary("on")
	m.Require("most", flow.AtMost(on.Times(42)))
	m.Require("least", flow.AtLeast(on.Times(10)))
	m.Maximize("power", model.Polynomial(flow, 0, 1.1, -0.009))
	m.Minimize("water", flow)

	result, err := pareto.Solve(context.Background(), m, pareto.Options{Tolerance: 1e-3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Gap <= 1e-3)
	for _, p := range []pareto.Point{result.Points[0], result.Points[1], result.Points[len(result.Points)-1]} {
		fmt.Printf("%.0f MW from %.0f m³/s\n", p.Objectives[0], flow.Value(p.Variables))
	}
	// Output:
	// complete true
	// 0 MW from 0 m³/s
	// 10 MW from 10 m³/s
	// 30 MW from 42 m³/s
}

// If the objectives depend on integer variables only, the front is exact.
func ExampleSolve_exact() {
	m := model.New()
	take := []model.Expr{m.Binary("tent"), m.Binary("stove"), m.Binary("book"), m.Binary("camera")}
	m.Require("weight", model.Dot([]float64{4, 3, 2, 2}, take).AtMost(model.Const(7)))
	m.Maximize("comfort", model.Dot([]float64{9, 6, 2, 1}, take))
	m.Maximize("fun", model.Dot([]float64{1, 2, 5, 7}, take))

	result, err := pareto.Solve(context.Background(), m, pareto.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range result.Points {
		fmt.Println(p.Objectives, p.Variables)
	}
	// Output:
	// [9 14] [0 1 1 1]
	// [10 8] [1 0 0 1]
	// [11 6] [1 0 1 0]
	// [15 3] [1 1 0 0]
}
