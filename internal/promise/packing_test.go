package promise

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/model"
)

// Weights and profits have either sign, and the row either sense.
func TestEnumeratedKnapsacksEqualTheGeneralSearch(t *testing.T) {
	forSeeds(t, 40, func(t *testing.T, seed uint64) {
		r, m := rand.New(rand.NewPCG(seed, 4)), model.New()
		var items []model.Expr
		for j := range 6 + r.IntN(9) {
			items = append(items, m.Binary(fmt.Sprint("x", j)))
		}
		sum := func(unit float64) model.Expr {
			coefs := make([]float64, len(items))
			for j := range coefs {
				coefs[j] = unit * float64(r.IntN(400)-int(seed%3)*40)
			}
			return model.Dot(coefs, items)
		}
		if limit := num(70.5 * float64(len(items))); seed%4 == 0 {
			m.Require("least", sum(1).AtLeast(limit))
		} else {
			m.Require("most", sum(1).AtMost(limit))
		}
		m.Minimize("cost", sum([]float64{1, -0.01}[seed%2]))
		for k := range 2 + r.IntN(3) {
			m.Maximize(fmt.Sprint("f", k), sum(1))
		}
		got, want := solve(t, m, pareto.Options{Threads: 1 + int(seed%3)}), solve(t, m, pareto.Options{NoStructure: true})
		if diff := cmp.Diff(want.Points, got.Points, cmpopts.IgnoreFields(pareto.Point{}, "Variables")); diff != "" || got.Status != want.Status {
			t.Fatalf("%s, want %s: %s", got.Status, want.Status, diff)
		}
		for _, p := range got.Points {
			if err := m.Check(p.Variables); err != nil {
				t.Fatal(err)
			}
		}
		if len(got.Points) > 20 && got.Subproblems >= want.Subproblems {
			t.Errorf("%d subproblems against %d: the structure has not been used", got.Subproblems, want.Subproblems)
		}
	})
}
