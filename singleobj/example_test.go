package singleobj_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

// One solver answers question after question, each from the basis and the cuts of the last.
func Example() {
	m := model.New()
	x, n := m.Continuous("x", 0, 10), m.Integer("n", 0, 5)
	m.Require("capacity", x.AtMost(n.Times(2)))
	m.Minimize("cost", x.Pow(2).Plus(n.Times(3)))
	m.Maximize("output", x)

	ctx := context.Background()
	form, err := reform.Extend(ctx, m, reform.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solver, err := singleobj.New(ctx, form, singleobj.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	for _, demand := range []float64{2, 5} {
		// The output is maximized, so the solver sees its negative.
		result := solver.Minimize(ctx, singleobj.Problem{Weights: []float64{1, 0}, Caps: []float64{math.Inf(1), -demand}, Gap: 1e-6})
		fmt.Printf("%g costs %.2f, and no less than %.2f\n", demand, result.Point.Objectives[0], result.Bound)
	}
	// Output:
	// 2 costs 7.00, and no less than 7.00
	// 5 costs 34.00, and no less than 34.00
}
