package front_test

import (
	"context"
	"fmt"

	"github.com/pareto-minlp/pareto/front"
)

func ExampleHypervolume() {
	f := front.Front{
		Objectives: []front.Objective{{Name: "cost"}, {Name: "flow", Maximize: true}},
		Values:     [][]float64{{1, 2}, {6, 4}, {9, 8}},
	}
	// The points have the flow negated, and so has the reference point.
	fmt.Println(front.Hypervolume(context.Background(), f.Points(), []float64{10, 0}))
	// Output: 30 <nil>
}
