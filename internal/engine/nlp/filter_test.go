package nlp

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

var square, straight = polynomial{0, 0, 1}, polynomial{0, 1}

// equate adds the row that the sum of the entries is the value.
func (p *Problem) equate(value float64, entries ...sparse.Entry) {
	p.Rows = append(p.Rows, sparse.Row{Entries: sparse.Merge(entries), Lower: value, Upper: value})
}

// squares returns the sum of the squares of the first n variables.
func (p *Problem) squares(n int) (sum sparse.Vector) {
	for j := range n {
		sum = append(sum, sparse.Entry{Index: p.addTerm(square, j, None), Value: 1})
	}
	return sum
}

// randomStart returns a start whose first n variables are anywhere in their bounds.
func (p *Problem) randomStart(r *rand.Rand, n int) []float64 {
	x := make([]float64, len(p.Lower))
	for j := range n {
		x[j] = p.Lower[j] + r.Float64()*(p.Upper[j]-p.Lower[j])
	}
	return x
}

// On the unit sphere c.x has one local minimum, at -c/|c|. Copies of the row make the Jacobian singular everywhere.
func TestALinearCostOnASphereWithDependentRows(t *testing.T) {
	var solver Solver
	for seed := range uint64(90) {
		r, n, copies := rand.New(rand.NewPCG(seed, 3)), 2+int(seed%5), 1+int(seed%3)
		p, want := boxed(n), make([]float64, n)
		for j := range want {
			want[j] = r.NormFloat64()
			p.Costs = append(p.Costs, sparse.Entry{Index: j, Value: -want[j]})
		}
		floats.Scale(1/floats.Norm(want, 2), want)
		sum := p.squares(n)
		for k := range copies {
			factor := math.Pow(-30, float64(k))
			p.equate(factor, sum.Times(factor)...)
		}
		if x := p.randomStart(r, n); !solver.Solve(t.Context(), p, x) || !floats.EqualApprox(x[:n], want, 1e-5) {
			t.Errorf("seed %d, with %d rows: got %v, want %v", seed, copies, x[:n], want)
		}
	}
}

// Problem 6 of Hock and Schittkowski (1981): the least (1 - x)^2 on the parabola y = x^2.
func TestTheFilterFollowsACurvedEquality(t *testing.T) {
	p := boxed(2)
	p.Costs = sparse.Vector{{Index: p.addTerm(polynomial{1, -2, 1}, 0, None), Value: 1}}
	p.equate(0, sparse.Entry{Index: 1, Value: 10}, sparse.Entry{Index: p.addTerm(square, 0, None), Value: -10})
	var solver Solver
	r := rand.New(rand.NewPCG(1, 3))
	for k := range 40 {
		p.Warm = k%2 == 0
		if x := p.randomStart(r, 2); !solver.Solve(t.Context(), p, x) || !floats.EqualApprox(x[:2], []float64{1, 1}, 1e-4) {
			t.Errorf("start %d: got %v, want (1, 1)", k, x[:2])
		}
	}
}

// In the example of Waechter and Biegler (2000), Newton steps that keep within the bounds never become feasible from
// x < 0. It is to minimize x subject to x^2 - s = -a and x - u = b, with s, u >= 0. For a >= 0 the optimum is b.
func TestRestorationGetsPastBoundsThatJamNewtonSteps(t *testing.T) {
	var solver Solver
	for _, a := range []float64{0, 1} {
		for _, start := range []float64{-1.5, -2, -4, -8} {
			const b = 1.0
			p := &Problem{Lower: []float64{-inf, 0, 0}, Upper: []float64{inf, inf, inf}, Costs: sparse.Vector{{Index: 0, Value: 1}}, Nonconvex: true}
			p.equate(-a, sparse.Entry{Index: p.addTerm(square, 0, None), Value: 1}, sparse.Entry{Index: 1, Value: -1})
			p.equate(b, sparse.Entry{Index: 0, Value: 1}, sparse.Entry{Index: 2, Value: -1})
			if x := []float64{start, 1, 1, 0}; !solver.Solve(t.Context(), p, x) || math.Abs(x[0]-b) > 1e-6 {
				t.Errorf("with a = %g, from %g: got %v, want x = %g", a, start, x[:3], b)
			}
		}
	}
}

// On the unit circle x*y is at most a half.
func TestRestorationTellsFeasibleEqualitiesFromInfeasibleOnes(t *testing.T) {
	var solver Solver
	r := rand.New(rand.NewPCG(2, 3))
	for _, product := range []float64{0.1, 0.45, 0.51, 1, 3} {
		p := boxed(2)
		p.Costs = sparse.Vector{{Index: 0, Value: 1}}
		p.equate(1, p.squares(2)...)
		p.equate(product, sparse.Entry{Index: p.addTerm(straight, 0, 1), Value: 1})
		for range 15 {
			x := p.randomStart(r, 2)
			if solved := solver.Solve(t.Context(), p, x); solved != (product < 0.5) {
				t.Errorf("x*y = %g: solved is %t, at %v", product, solved, x[:2])
			} else if solved && math.Abs(math.Hypot(x[0], x[1])-1)+math.Abs(x[0]*x[1]-product) > 1e-6 {
				t.Errorf("x*y = %g: %v is infeasible", product, x[:2])
			}
		}
	}
}

func TestASolveIsRefusedBeyondItsEffort(t *testing.T) {
	p := boxed(3)
	p.Costs = sparse.Vector{{Index: 0, Value: 1}}
	p.equate(1, p.squares(3)...)
	for most, want := range map[int]bool{100: false, 1_000_000: true} {
		var solver Solver
		if p.MostEffort = most; solver.Solve(t.Context(), p, []float64{1, 1, 1, 0, 0, 0}) != want || want && solver.Effort() > most {
			t.Errorf("within %d, solved should be %t; the effort is %d", most, want, solver.Effort())
		}
	}
}
