package problems_test

import (
	"fmt"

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
