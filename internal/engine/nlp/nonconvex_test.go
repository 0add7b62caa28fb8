package nlp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// polynomial has its coefficients in ascending order of degree.
type polynomial [5]float64

func (p polynomial) Value(x float64) float64 { return p[0] + x*(p[1]+x*(p[2]+x*(p[3]+x*p[4]))) }
func (p polynomial) Slope(x float64) float64 { return p[1] + x*(2*p[2]+x*(3*p[3]+x*4*p[4])) }
func (p polynomial) Bend(x float64) float64  { return 2*p[2] + x*(6*p[3]+x*12*p[4]) }

// boxed returns a problem whose first n variables are in [-2, 2], and that has none of its terms yet.
func boxed(n int) *Problem {
	return &Problem{Lower: slices.Repeat([]float64{-2}, n), Upper: slices.Repeat([]float64{2}, n), Nonconvex: true}
}

// addTerm adds f(x[arg]), times x[times] unless that is None, and returns its variable.
func (p *Problem) addTerm(f polynomial, arg, times int) int {
	aux := len(p.Lower)
	p.Lower, p.Upper = append(p.Lower, -inf), append(p.Upper, inf)
	p.Terms = append(p.Terms, Term{Arg: arg, Over: times, Aux: aux, Function: f, Product: true})
	return aux
}

// Double wells that products couple have many saddles. At a local minimum the gradient
// vanishes and the Hessian is positive semidefinite, both in the variables that no bound holds.
func TestIndefiniteProblemsEndInLocalMinima(t *testing.T) {
	const problems = 300
	var solver Solver
	failures := 0
	for seed := range uint64(problems) {
		r, n := rand.New(rand.NewPCG(seed, 2)), 2+int(seed%7)
		p := boxed(n)
		for j := range n {
			well := p.addTerm(polynomial{0, 0.1 * r.NormFloat64(), -1, 0, r.Float64()}, j, None)
			product := p.addTerm(polynomial{0, 1}, j, (j+1)%n)
			p.Costs = append(p.Costs, sparse.Entry{Index: well, Value: 1}, sparse.Entry{Index: product, Value: r.NormFloat64()})
		}
		x := make([]float64, len(p.Lower))
		for j := range n {
			x[j] = 0.1 * r.NormFloat64() // near the top between the wells
		}
		if !solver.Solve(t.Context(), p, x) {
			failures++
			continue
		}
		gradient, hessian := make([]float64, n), mat.NewSymDense(n, nil)
		for _, term := range p.Terms {
			i, j, cost := term.Arg, term.Over, p.Costs.At(term.Aux)
			if j == None {
				gradient[i] += term.Function.Slope(x[i])
				hessian.SetSym(i, i, term.Function.Bend(x[i]))
			} else {
				gradient[i], gradient[j] = gradient[i]+cost*x[j], gradient[j]+cost*x[i]
				hessian.SetSym(i, j, hessian.At(i, j)+cost)
			}
		}
		for j, g := range gradient {
			if math.Abs(x[j]) > 2-1e-4 && g*x[j] < 0 {
				hessian.SetSym(j, j, 1e9)
			} else if math.Abs(g) > 1e-4 {
				t.Errorf("seed %d: the slope in variable %d at %g is %g", seed, j, x[j], g)
			}
		}
		if !new(mat.Cholesky).Factorize(hessian) {
			t.Errorf("seed %d: %v is a saddle", seed, x[:n])
		}
	}
	if failures > problems/100 {
		t.Errorf("%d of %d problems were not solved", failures, problems)
	}
}

// On the unit circle x*y is stationary at its maxima too, which Newton's method alone would go to.
func TestAProductOnACircleIsMinimized(t *testing.T) {
	p := boxed(2)
	p.Costs = sparse.Vector{{Index: p.addTerm(polynomial{0, 1}, 0, 1), Value: 1}}
	circle := sparse.Vector{{Index: p.addTerm(square, 0, None), Value: 1}, {Index: p.addTerm(square, 1, None), Value: 1}}
	p.Rows = []sparse.Row{{Entries: circle, Lower: 1, Upper: 1}}
	var solver Solver
	for angle := 0.0; angle < 2*math.Pi; angle += 0.1 {
		x := []float64{math.Cos(angle), math.Sin(angle), 0, 0, 0}
		if !solver.Solve(t.Context(), p, x) || math.Abs(x[0]*x[1]+0.5) > 1e-6 {
			t.Errorf("from the angle %.1f the solver ends at %v", angle, x[:2])
		}
	}
}
