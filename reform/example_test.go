package reform_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

// generator is a unit that costs 4 to run, and then the square of its power.
func generator() *model.Model {
	m := model.New()
	power, on := m.Continuous("power", 0, 10), m.Binary("on")
	m.Require("running", power.AtMost(on.Times(10)))
	m.Minimize("cost", power.Pow(2).Plus(on.Times(4)))
	m.Maximize("output", power)
	return m
}

func ExampleExtend() {
	form, err := reform.Extend(context.Background(), generator(), reform.Options{})
	if err != nil {
		log.Fatal(err)
	}
	points := form.Front([]*front.Point{form.Point([]float64{3, 1}), form.Point([]float64{0, 0})})
	fmt.Println(points.Values, points.Solutions)
	// Output: [[0 0] [13 3]] [[0 0] [3 1]]
}

func ExampleForm_AP2R() {
	form, err := reform.Extend(context.Background(), generator(), reform.Options{})
	if err != nil {
		log.Fatal(err)
	}
	// A third variable equals the power while the unit is on, and otherwise 2, where power is cheapest.
	lifted := form.AP2R([]float64{1, 1})
	fmt.Println(lifted.Check([]float64{3, 1, 3}), lifted.Check([]float64{0, 0, 2}))
	// Output: <nil> <nil>
}

func ExampleApproximate() {
	linear, err := reform.Approximate(generator(), "triangle", [2]int{3})
	if err != nil {
		log.Fatal(err)
	}
	// The square is now exact at 0, 5 and 10, and 5*power up to 5.
	result, err := pareto.Solve(context.Background(), linear, pareto.Options{
		Objectives: []string{"cost"}, Where: []pareto.Limit{{Objective: "output", AtLeast: true, Value: 2}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", result.Points[0].Objectives[0])
	// Output: 14.000
}
