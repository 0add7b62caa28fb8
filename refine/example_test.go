package refine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/refine"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/singleobj"
)

// A plan that spills water and runs the wrong turbine is improved in two steps.
func Example() {
	m := model.New()
	flow, spill, modern := m.Continuous("flow", 0, 4), m.Continuous("spill", 0, 4), m.Binary("modern")
	m.Minimize("water", flow.Plus(spill))
	m.Maximize("power", flow.Plus(modern))

	ctx := context.Background()
	form, err := reform.Extend(ctx, m, reform.Options{KeepIntegers: true})
	if err != nil {
		log.Fatal(err)
	}
	solver, err := singleobj.New(ctx, form, singleobj.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	plans, settings := []*front.Point{form.Point([]float64{1, 2, 0})}, refine.Settings{Scale: []float64{1, 1}}
	fmt.Printf("%.2f\n", form.Front(plans).Values)
	plans = refine.Local(ctx, solver, plans, settings)
	fmt.Printf("%.2f\n", form.Front(plans).Values)
	plans = refine.Global(ctx, solver, plans, settings)
	fmt.Printf("%.2f\n", form.Front(plans).Values)
	// Output:
	// [[3.00 1.00]]
	// [[2.00 2.00]]
	// [[1.00 2.00]]
}
