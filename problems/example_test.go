package problems_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/problems"
)

func ExampleExample() {
	// The first day of the embedded week. Pass instance.Model to pareto.Solve.
	instance, err := problems.Example("hydro", problems.Options{Periods: 24})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(instance.Kind)

	_, err = problems.Example("hydro", problems.Options{Periods: 200})
	fmt.Println(err)
	// Output:
	// hydro
	// hydro-series.csv:169: the series ends after 168 periods, but --periods asks for 200
}

// A model file is read and solved.
func ExampleLoad() {
	instance, err := problems.Load("testdata/crew.mod", problems.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pareto.Solve(context.Background(), instance.Model, pareto.Options{})
	if err != nil {
		log.Fatal(instance.Explain(err))
	}
	fmt.Println(instance.Kind, result.Status, result.Front().Values)
	// Output: ampl complete [[100 30] [200 60] [300 90]]
}
