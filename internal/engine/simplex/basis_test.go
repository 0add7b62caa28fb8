package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// boxedMirror returns a feasible and bounded program whose rows have up to the given number of neighbouring columns.
func boxedMirror(seed uint64, n, m, width int) *mirror {
	r := rand.New(rand.NewPCG(seed, 1))
	p := &mirror{
		random: r, cost: make([]float64, n), lower: make([]float64, n),
		upper: slices.Repeat([]float64{1}, n), unit: slices.Repeat([]float64{1}, n),
	}
	for range n {
		p.center = append(p.center, r.Float64())
	}
	for range m {
		p.rows = append(p.rows, p.bandRow(width))
	}
	p.lp = New(p.lower, p.upper, p.rows)
	p.drawCosts()
	return p
}

// bandRow returns a row of neighbouring columns that admits the center and little more.
func (p *mirror) bandRow(width int) (row sparse.Row) {
	first := p.random.IntN(len(p.center) - width + 1)
	for j := first; j < first+width; j++ {
		row.Entries = append(row.Entries, sparse.Entry{Index: j, Value: float64((1 + p.random.IntN(4)) * (2*p.random.IntN(2) - 1))})
	}
	activity := row.Entries.Dot(p.center)
	row.Lower, row.Upper = activity-p.random.Float64(), activity+p.random.Float64()
	return row
}

// drawCosts sets costs without ties.
func (p *mirror) drawCosts() {
	var costs sparse.Vector
	for j := range p.cost {
		p.cost[j] = p.random.NormFloat64()
		costs = append(costs, sparse.Entry{Index: j, Value: p.cost[j]})
	}
	p.lp.SetCosts(costs)
}

func (p *mirror) setBounds(j int, lower, upper float64) {
	p.lower[j], p.upper[j] = lower, upper
	p.lp.SetBounds(j, lower, upper)
}

func (p *mirror) addRow(row sparse.Row) {
	p.rows = append(p.rows, row)
	p.lp.AddRow(row)
}

// solve certifies a solve, and returns its status and its pivots.
func (p *mirror) solve(t *testing.T, cutoff float64) (status Status, pivots int) {
	t.Helper()
	before := p.lp.iterations
	status = p.lp.Solve(t.Context(), cutoff)
	p.certify(t, status, cutoff)
	return status, p.lp.iterations - before
}

func TestAnOptimalBasisCarriesOverWithoutItsSlackRows(t *testing.T) {
	for seed := range uint64(20) {
		p := boxedMirror(seed, 40, 40, 5)
		p.solve(t, inf)
		solved := p.lp
		binds := func(i int) bool { return !solved.Slack(i) }
		var rows []sparse.Row
		for i, row := range p.rows {
			if binds(i) {
				rows = append(rows, row)
			}
		}
		var costs sparse.Vector
		for j, cost := range p.cost {
			costs = append(costs, sparse.Entry{Index: j, Value: cost})
		}
		p.rows, p.lp = rows, New(p.lower, p.upper, rows)
		p.lp.SetCosts(costs)
		p.lp.SetBasis(solved.Basis(binds))
		if _, pivots := p.solve(t, inf); pivots > 0 || math.Abs(p.lp.Bound()-solved.Bound()) > slop {
			t.Errorf("seed %d: %d pivots lead to %g, want none and %g", seed, pivots, p.lp.Bound(), solved.Bound())
		}
	}
}

// The basis of another program may be singular, and may put a column at a bound that it does not have.
func TestAnyBasisLeadsToACertificate(t *testing.T) {
	for seed := range uint64(300) {
		p, other := newMirror(seed, 10, 8, 2), newMirror(seed+1000, 10, 8, 2)
		other.lp.Solve(t.Context(), inf)
		p.lp.SetBasis(other.lp.Basis(func(int) bool { return true }))
		p.solve(t, inf)
		for range 4 {
			j, i := p.random.IntN(len(p.cost)), p.random.IntN(len(p.rows))
			wasBasic, wasSlack := p.lp.state[j] == basic, p.lp.Slack(i)
			p.lp.Exchange(j, i)
			if (p.lp.state[j] == basic) != (wasBasic || wasSlack) || p.lp.Slack(i) != (wasBasic && wasSlack) {
				t.Fatalf("seed %d: column %d has not changed places with row %d as it should", seed, j, i)
			}
			p.solve(t, inf)
		}
	}
}

func TestABookmarkComesBackFromADiveWithoutAPivot(t *testing.T) {
	for seed := range uint64(5) {
		p := boxedMirror(seed, 150, 100, 6)
		p.solve(t, inf)
		optimum, comeBack := p.lp.Bound(), p.lp.Bookmark()
		for j, value := range p.center {
			if p.setBounds(j, value, value); j%10 == 0 {
				p.addRow(p.bandRow(6))
				p.solve(t, inf)
			}
		}
		for j := range p.center {
			p.setBounds(j, 0, 1)
		}
		for i := 100; i < len(p.rows); i++ {
			p.rows[i].Lower, p.rows[i].Upper = -inf, inf
			p.lp.SetRowBounds(i, -inf, inf)
		}
		comeBack()
		if _, pivots := p.solve(t, inf); pivots > 0 || math.Abs(p.lp.Bound()-optimum) > slop {
			t.Errorf("seed %d: %d pivots lead to %g, want none and %g", seed, pivots, p.lp.Bound(), optimum)
		}
	}
}
