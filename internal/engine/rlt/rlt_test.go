package rlt_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/rlt"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

func TestRowsKeepEverySample(t *testing.T) {
	const factors = 3
	tested := 0
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 0))
		m := model.New()
		var variables, products []model.Expr
		for j := range factors + 1 {
			lower := float64(r.IntN(7) - 4)
			variables = append(variables, m.Continuous(fmt.Sprint("x", j), lower, lower+float64(1+r.IntN(4))))
		}
		sample := func() (x []float64) {
			for _, v := range variables {
				lower, upper := v.Bounds()
				x = append(x, min(max(lower+(1.4*r.Float64()-0.2)*(upper-lower), lower), upper)) // often at a bound
			}
			return x
		}
		var coefs []float64
		for _, x := range variables[:factors] {
			coefs, products = append(coefs, r.NormFloat64()), append(products, x.Mul(variables[factors]))
		}
		row := model.Dot(coefs, variables[:factors])
		at := row.Value(sample())
		sides := [][2]float64{{math.Inf(-1), at}, {at, math.Inf(1)}, {at - 0.5, at + 0.5}}[seed%3]
		m.Require("row", row.Between(sides[0], sides[1]))
		m.Minimize("f", model.Sum(products...))

		public, err := reform.Extend(t.Context(), m, reform.Options{KeepIntegers: true}) // without dual fixing, which may remove solutions
		if err != nil {
			t.Fatal(err)
		}
		form := extended.Of(public)
		rows := rlt.Rows(form)
		for range 200 {
			solution := sample()
			if m.Check(solution) != nil {
				continue
			}
			x := form.Embed(solution)
			for _, product := range rows {
				if tested++; !(product.Entries.Dot(x) <= product.Upper+1e-9) {
					t.Fatalf("seed %d: %v removes %v", seed, product, solution)
				}
			}
		}
	}
	if tested < 3000 {
		t.Errorf("only %d pairs of a row and a sample were tested", tested)
	}
}
