package scalarize_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

// pumps chooses among three pumps. The middle one alone is efficient, yet no weighted sum prefers it.
func pumps() *model.Model {
	m := model.New()
	on := []model.Expr{m.Binary("small"), m.Binary("middle"), m.Binary("large")}
	m.Require("one", model.Sum(on...).Equals(model.Const(1)))
	m.Minimize("cost", model.Dot([]float64{1, 6, 9}, on))
	m.Maximize("flow", model.Dot([]float64{2, 4, 8}, on))
	return m
}

func ExampleWeightedSum() {
	ctx := context.Background()
	form, err := reform.Extend(ctx, pumps(), reform.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solver, err := singleobj.New(ctx, form, singleobj.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := scalarize.WeightedSum(ctx, solver, scalarize.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(form.Front(result.Points).Values, result.Gap)
	// Output: [[1 2] [9 8]] +Inf
}

func ExampleEpsilonConstraint() {
	ctx := context.Background()
	form, err := reform.Extend(ctx, pumps(), reform.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solver, err := singleobj.New(ctx, form, singleobj.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := scalarize.EpsilonConstraint(ctx, solver, scalarize.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(form.Front(result.Points).Values, result.Gap)
	// Output: [[1 2] [6 4] [9 8]] 0
}
