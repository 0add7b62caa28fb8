package nlp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

var inf = math.Inf(1)

// shape is one of three convex functions of x/unit.
type shape struct {
	kind int
	unit float64
}

func (f shape) derivatives(x float64) [3]float64 {
	x /= f.unit
	return [][3]float64{{x * x, 2 * x, 2}, {math.Exp(x), math.Exp(x), math.Exp(x)}, {-math.Log(x), -1 / x, 1 / (x * x)}}[f.kind]
}

func (f shape) Value(x float64) float64 { return f.derivatives(x)[0] }
func (f shape) Slope(x float64) float64 { return f.derivatives(x)[1] / f.unit }
func (f shape) Bend(x float64) float64  { return f.derivatives(x)[2] / (f.unit * f.unit) }

// planted returns a problem and its optimum. It picks the optimum and the
// multipliers first, and then the linear costs that satisfy the KKT conditions.
func planted(r *rand.Rand, n int) (p *Problem, optimum []float64) {
	p = &Problem{Lower: make([]float64, 2*n), Upper: make([]float64, 2*n)}
	optimum = make([]float64, 2*n)
	gradient := make([]float64, n) // of the Lagrangian, without the linear costs
	functions := make([]shape, n)
	for j := range n {
		f := shape{r.IntN(3), math.Pow(10, float64(r.IntN(7)-2))}
		x := (0.5 + 2*r.Float64()) * f.unit
		functions[j], optimum[j], optimum[n+j] = f, x, f.Value(x)
		p.Terms = append(p.Terms, Term{Arg: j, Over: None, Aux: n + j, Function: f})
		p.Costs = append(p.Costs, sparse.Entry{Index: n + j, Value: 1})
		p.Lower[j], p.Upper[j], gradient[j] = 0, 5*f.unit, f.Slope(x)
		switch r.IntN(5) {
		case 0:
			p.Lower[j], gradient[j] = x, gradient[j]-1/f.unit
		case 1:
			p.Upper[j], gradient[j] = x, gradient[j]+1/f.unit
		case 2:
			p.Lower[j], p.Upper[j] = x, x
		}
	}
	for range n / 2 {
		var row sparse.Row
		kind, multiplier := r.IntN(3), 0.5+r.Float64() // an equality, a binding row or a slack one
		if kind == 2 {
			multiplier = 0
		}
		for _, j := range r.Perm(n)[:min(n, 3)] {
			e, slope := sparse.Entry{Index: j, Value: r.NormFloat64() / functions[j].unit}, 1.0
			if kind > 0 && r.IntN(2) == 0 {
				e, slope = sparse.Entry{Index: n + j, Value: r.Float64()}, functions[j].Slope(optimum[j])
			}
			row.Entries = append(row.Entries, e)
			gradient[j] += multiplier * e.Value * slope
		}
		activity := row.Entries.Dot(optimum)
		row.Lower, row.Upper = []float64{activity, -inf, -inf}[kind], []float64{activity, activity, activity + 1}[kind]
		p.Rows = append(p.Rows, row)
	}
	for j, g := range gradient {
		p.Costs = append(p.Costs, sparse.Entry{Index: j, Value: -g})
	}
	return p, optimum
}

func TestPlantedOptimaAreFound(t *testing.T) {
	const problems = 600
	var solver Solver
	failures := 0
	for seed := range uint64(problems) {
		r := rand.New(rand.NewPCG(seed, 0))
		p, optimum := planted(r, 1+int(seed%60))
		x := make([]float64, len(optimum))
		for j := range x {
			x[j] = r.Float64() * p.Upper[j]
		}
		if !solver.Solve(t.Context(), p, x) {
			failures++
			continue
		}
		if got, want := p.Costs.Dot(x), p.Costs.Dot(optimum); math.Abs(got-want) > 1e-5*(1+math.Abs(want)) {
			t.Errorf("seed %d: value %g, want %g", seed, got, want)
		}
		for i, row := range p.Rows {
			if a := row.Entries.Dot(x); a < row.Lower-1e-5 || a > row.Upper+1e-5 {
				t.Errorf("seed %d: row %d is %g, outside [%g, %g]", seed, i, a, row.Lower, row.Upper)
			}
		}
	}
	if failures > 0 {
		t.Errorf("%d of %d problems were not solved", failures, problems)
	}
}

func TestActiveBoundsAreMetExactly(t *testing.T) {
	p := &Problem{
		Lower: []float64{0, 0.3, -inf}, Upper: []float64{0.7, 9, inf},
		Costs: sparse.Vector{{Index: 0, Value: -1}, {Index: 1, Value: 1}},
		Rows:  []sparse.Row{{Entries: sparse.Vector{{Index: 0, Value: 3600}, {Index: 1, Value: 3600}, {Index: 2, Value: -1}}}},
	}
	x := []float64{0.1, 5, 0}
	if !new(Solver).Solve(t.Context(), p, x) || x[0] != 0.7 || x[1] != 0.3 || math.Abs(x[2]-3600) > 1e-9 {
		t.Errorf("got %v, want [0.7 0.3 3600]", x)
	}
}

func TestNoSolutionIsReported(t *testing.T) {
	square := []Term{{Arg: 0, Over: None, Aux: 2, Function: shape{0, 1}}}
	for name, p := range map[string]*Problem{
		"infeasible": {Terms: square, Rows: []sparse.Row{{Entries: sparse.Vector{{Index: 1, Value: 1}, {Index: 2, Value: 1}}, Lower: -inf, Upper: -1}}},
		"unbounded":  {Terms: square, Costs: sparse.Vector{{Index: 1, Value: -1}, {Index: 2, Value: 1}}},
	} {
		p.Lower, p.Upper = []float64{-3, 0, 0}, []float64{3, inf, 0}
		if x := []float64{1, 1, 0}; new(Solver).Solve(t.Context(), p, x) {
			t.Errorf("the %s problem has the solution %v", name, x)
		}
	}
}

// The least of x^2/s + s over x >= 3 is 6, at s = 3.
func TestPerspectiveTerm(t *testing.T) {
	p := &Problem{
		Lower: []float64{3, 0, 0}, Upper: []float64{inf, inf, 0},
		Costs: sparse.Vector{{Index: 1, Value: 1}, {Index: 2, Value: 1}},
		Terms: []Term{{Arg: 0, Over: 1, Aux: 2, Function: shape{0, 1}}},
	}
	if x := []float64{9, 0.1, 0}; !new(Solver).Solve(t.Context(), p, x) || math.Abs(x[1]-3) > 1e-6 || math.Abs(x[2]-3) > 1e-6 {
		t.Errorf("got %v, want [3 3 3]", x)
	}
}

// The optimum is planted on the simplex with few nonzeros, and the start is at another vertex.
func TestWorkingSetFindsTheSupport(t *testing.T) {
	const n = 40
	var solver Solver
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 1))
		factor, q := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
		factor.Apply(func(int, int, float64) float64 { return r.NormFloat64() / n }, factor)
		q.Mul(factor.T(), factor)
		optimum := make([]float64, n+1)
		for _, j := range r.Perm(n)[:8] {
			optimum[j] = 1.0 / 8
		}
		p := &Problem{Lower: make([]float64, n+1), Upper: slices.Repeat([]float64{1}, n+1), Rows: []sparse.Row{{Lower: 1, Upper: 1}}}
		p.Quadratics = []Quadratic{{Aux: n, Q: q}}
		for j := range n {
			cost := 1 - 2*floats.Dot(q.RawRowView(j), optimum[:n])
			if optimum[j] == 0 {
				cost += 0.01 * r.Float64()
			}
			p.Costs, p.Quadratics[0].Args = append(p.Costs, sparse.Entry{Index: j, Value: cost}), append(p.Quadratics[0].Args, j)
			p.Rows[0].Entries = append(p.Rows[0].Entries, sparse.Entry{Index: j, Value: 1})
		}
		p.Costs = append(p.Costs, sparse.Entry{Index: n, Value: 1})
		x := make([]float64, n+1)
		if x[r.IntN(n)] = 1; !solver.Solve(t.Context(), p, x) || floats.Distance(x[:n], optimum[:n], inf) > 1e-4 {
			t.Errorf("seed %d: got %v, want %v", seed, x, optimum)
		}
	}
}
