package model_test

import (
	"fmt"

	"github.com/pareto-minlp/pareto/model"
)

func Example() {
	m := model.New()
	flow := m.Continuous("flow", 0, 42)
	on := m.Binary("on")
	m.Require("running", flow.AtMost(on.Times(42)))
	m.Maximize("power", model.Polynomial(flow, 0, 1.1, -0.009))
	m.Minimize("water", flow)

	fmt.Println(m.Check([]float64{30, 1}))
	fmt.Println(m.Check([]float64{30, 0}))
	// Output:
	// <nil>
	// constraint "running" is 30, outside [-Inf, 0]
}

func ExampleExpr_Derivative() {
	x := model.New().Continuous("x", 0, 4)
	slope := model.Power(model.Const(2), x).Plus(x.Pow(3)).Derivative(x)
	fmt.Printf("%.4f\n", slope.Value([]float64{1}))
	// Output: 4.3863
}

func ExampleExpr_Bounds() {
	m := model.New()
	x, y := m.Continuous("x", -1, 3), m.Continuous("y", 1, 4)
	e := x.Pow(2).Minus(model.Sqrt(y))
	fmt.Println(e)
	fmt.Println(e.Bounds())
	// Output:
	// x^2 - sqrt(y)
	// -2 8
}
