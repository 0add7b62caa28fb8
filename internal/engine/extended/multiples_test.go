package extended

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

func TestProductsOfRowsKeepEverySample(t *testing.T) {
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

		form := Extend((*program.Program)(m), Options{KeepIntegers: true}) // without dominance, which may remove solutions
		for range 200 {
			solution := sample()
			if m.Check(solution) != nil {
				continue
			}
			x := form.Embed(solution)
			for _, multiple := range form.RLT {
				if tested++; !(multiple.Entries.Dot(x) <= multiple.Upper+1e-9) {
					t.Fatalf("seed %d: %v removes %v", seed, multiple, solution)
				}
			}
		}
	}
	if tested < 3000 {
		t.Errorf("only %d pairs of a row and a sample were tested", tested)
	}
}
