package promise

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// plain is a random model in natural units: amounts x in [0, 4], some switched by binaries, and an integer.
type plain struct {
	rows       [][]float64 // the coefficients of x and n, and the upper limit
	switched   []bool
	objectives [][]float64 // the coefficients of x, n and the binaries, and of one nonlinear term
	term       int
}

const amounts = 3

func newPlain(seed uint64) *plain {
	r := rand.New(rand.NewPCG(seed, 14))
	draw := func(count int) (values []float64) {
		for range count {
			values = append(values, float64(r.IntN(15)-7))
		}
		return values
	}
	p := &plain{term: int(seed % 4)}
	for range amounts {
		p.switched = append(p.switched, r.IntN(3) > 0)
	}
	for range 2 {
		p.rows = append(p.rows, append(draw(amounts+1), 0.5+float64(r.IntN(9))))
	}
	for range 1 + seed%8/4 {
		p.objectives = append(p.objectives, append(draw(2*amounts+1), float64(1+r.IntN(3))))
	}
	return p
}

// spelling is a way to write a plain model that does not change its front.
type spelling struct {
	bigM, rowFactor, objectiveFactor, constant, shift float64
	// bound, unless it is zero, is that of each amount. Only rows then keep the amounts in their range.
	bound float64
}

var natural = spelling{bigM: 4, rowFactor: 1, objectiveFactor: 1}

func (p *plain) write(s spelling) *model.Model {
	m := model.New()
	var x, on []model.Expr
	require := func(body model.Expr, limit float64) {
		m.Require("row", body.Times(s.rowFactor).AtMost(num(limit*s.rowFactor)))
	}
	for j := range amounts {
		lower, upper := s.shift, s.shift+4
		if s.bound > 0 {
			lower, upper = -s.bound, s.bound
		}
		x = append(x, m.Continuous(fmt.Sprint("x", j), lower, upper).Minus(num(s.shift)))
	}
	for j := range amounts {
		on = append(on, m.Binary(fmt.Sprint("on", j)))
		if p.switched[j] {
			require(x[j].Minus(on[j].Times(s.bigM)), 0)
		}
		require(x[j].Plus(x[(j+1)%amounts]), 4)
		require(x[j].Minus(x[(j+1)%amounts]), 3)
		require(x[j].Times(-1), 0)
	}
	variables := append(slices.Clone(x), m.Integer("n", -1, 2))
	for _, row := range p.rows {
		require(model.Dot(row[:amounts+1], variables), row[amounts+1])
	}
	for k, o := range p.objectives {
		term := []model.Expr{num(0), x[k].Minus(num(2)).Pow(2), model.Exp(x[k].Times(0.5)), x[k].Mul(x[k+1]).Times(-1)}[p.term]
		m.Minimize(fmt.Sprint("f", k), model.Dot(o, slices.Concat(variables, on, []model.Expr{term})).Times(s.objectiveFactor).Plus(num(s.constant)))
	}
	return m
}

// Each front must be feasible in natural units, and cover the other to within its own gap.
func TestTheSpellingOfAModelDoesNotChangeItsFront(t *testing.T) {
	spellings := map[string]func(*spelling){
		"big-M of 1e6": func(s *spelling) { s.bigM = 1e6 }, "big-M of 1e10 without bounds": func(s *spelling) { s.bigM, s.bound = 1e10, inf },
		"small rows": func(s *spelling) { s.rowFactor = 1e-8 }, "large rows": func(s *spelling) { s.rowFactor = 1e8 },
		"small objectives": func(s *spelling) { s.objectiveFactor = 1e-9 }, "large objectives": func(s *spelling) { s.objectiveFactor = 1e9 },
		"a constant": func(s *spelling) { s.constant = 1e9 }, "a shift": func(s *spelling) { s.shift = 1e5 },
		"bounds of 1e9": func(s *spelling) { s.bound = 1e9 }, "no bounds": func(s *spelling) { s.bound = inf },
		"a shift without bounds": func(s *spelling) { s.shift, s.bound = 1e5, inf },
	}
	forSeeds(t, 24, func(t *testing.T, seed uint64) {
		p := newPlain(seed)
		truth, options := p.write(natural), pareto.Options{Threads: 1, Tolerance: []float64{1e-4, 0.02}[len(p.objectives)-1], TimeLimit: endless}
		want := solve(t, truth, options)
		for name, respell := range spellings {
			s := natural
			respell(&s)
			got := solve(t, p.write(s), options)
			if got.Status != want.Status {
				t.Errorf("with %s the status is %s, not %s: %s", name, got.Status, want.Status, got.Obstacle)
				continue
			}
			if err := sameFront(truth, want, got, s.shift); err != nil {
				t.Errorf("with %s: %v", name, err)
			}
		}
	})
}

func sameFront(truth *model.Model, want, got *pareto.Result, shift float64) error {
	var found [][]float64
	for _, point := range got.Points {
		x := slices.Clone(point.Variables)
		floats.AddConst(-shift, x[:amounts])
		if err := truth.Check(x); err != nil {
			return err
		}
		found = append(found, (*program.Program)(truth).Minimized(x))
	}
	for _, point := range want.Points {
		allowed := slices.Clone(point.Objectives)
		for k, o := range want.Objectives {
			allowed[k] += 1.2*want.Tolerance*o.Scale + 1e-5
		}
		if !slices.ContainsFunc(found, func(y []float64) bool { return front.Below(y, allowed) }) {
			return fmt.Errorf("%v is not covered by %d points such as %v", point.Objectives, len(found), found[0])
		}
	}
	return nil
}
