package program_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// Each limit is missed or met by a margin of any size, in rows of any size.
func TestTheCheckerAgreesWithTheProgram(t *testing.T) {
	r, accepted := rand.New(rand.NewPCG(1, 1)), 0
	anySize := func(from, to float64) float64 {
		return math.Copysign(math.Pow(10, from+(to-from)*r.Float64()), r.NormFloat64())
	}
	const trials = 5000
	for trial := range trials {
		m, x := model.New(), []float64{anySize(-4, 4), float64(r.IntN(3)), 1}
		a := m.Continuous("a", x[0]-math.Abs(anySize(-6, 3)), x[0]+anySize(-12, 0)+math.Abs(x[0])*float64(trial%2))
		n, on := m.Integer("n", 0, 2), m.Binary("on")
		body := a.Plus(n.Times(anySize(-3, 3))).Times(anySize(-8, 8)).Minus(on.Times(anySize(0, 7)))
		switch trial % 5 {
		case 0:
			body = n.Times(anySize(-8, 3))
		case 1:
			body = body.Plus(a.Pow(2))
		case 2:
			x[trial%3] += []float64{math.NaN(), math.Inf(1), 1e-9, 0}[r.IntN(4)]
		}
		if limit := body.Value(x) + anySize(-14, -2); !math.IsNaN(limit) && !math.IsInf(limit, 0) {
			m.Require("row", body.Equals(model.Const(limit)))
		}
		m.Minimize("f", a)
		p := (*program.Program)(m)
		_, want := p.Accept(x, program.Feasibility)
		if _, got := program.NewChecker(p).Accept(x, program.Feasibility); (got == nil) != (want == nil) {
			t.Fatalf("trial %d: got %v, want %v", trial, got, want)
		}
		if want == nil {
			accepted++
		}
	}
	if accepted < trials/10 || accepted > trials-trials/10 {
		t.Errorf("%d of %d solutions are accepted, which tells little", accepted, trials)
	}
}
