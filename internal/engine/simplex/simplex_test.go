package simplex

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

var inf = math.Inf(1)

// mirror is an unscaled copy of an LP, against which its answers are checked.
type mirror struct {
	lp                 *LP
	lower, upper, cost []float64
	rows               []sparse.Row
	unit               []float64 // of each column
	center             []float64 // a point that most rows admit
	random             *rand.Rand
}

func newMirror(seed uint64, n, m int, decades float64) *mirror {
	r := rand.New(rand.NewPCG(seed, 0))
	p := &mirror{random: r, cost: make([]float64, n), lower: make([]float64, n), upper: make([]float64, n)}
	for j := range n {
		p.unit = append(p.unit, math.Pow(10, decades*(r.Float64()-0.5)))
		p.center = append(p.center, float64(r.IntN(5)-2))
		p.lower[j], p.upper[j] = p.around(p.center[j], p.unit[j])
	}
	for range m {
		p.rows = append(p.rows, p.randomRow(decades))
	}
	p.lp = New(p.lower, p.upper, p.rows)
	p.changeCosts()
	return p
}

// around returns bounds near a value. Small whole numbers make ties common.
func (p *mirror) around(value, unit float64) (lower, upper float64) {
	lower, upper = value-float64(p.random.IntN(3)), value+float64(p.random.IntN(3))
	switch p.random.IntN(8) {
	case 0, 1:
		lower = -inf
	case 2, 3:
		upper = inf
	case 4:
		if p.random.IntN(3) == 0 {
			lower, upper = -inf, inf
		}
	}
	return lower * unit, upper * unit
}

func (p *mirror) randomRow(decades float64) sparse.Row {
	var row sparse.Row
	unit, activity := math.Pow(10, decades*(p.random.Float64()-0.5)), 0.0
	for j := range p.center {
		if a := float64(p.random.IntN(9) - 4); a != 0 && p.random.IntN(len(p.center)) < 4 {
			row.Entries = append(row.Entries, sparse.Entry{Index: j, Value: a * unit / p.unit[j]})
			activity += a * p.center[j]
		}
	}
	row.Lower, row.Upper = p.around(activity, unit)
	return row
}

func (p *mirror) changeCosts() {
	var costs sparse.Vector
	for j := range p.cost {
		p.cost[j] = float64(p.random.IntN(7)-3) / p.unit[j]
		costs = append(costs, sparse.Entry{Index: j, Value: p.cost[j]})
	}
	p.lp.SetCosts(costs)
}

func (p *mirror) change(decades float64) {
	switch j := p.random.IntN(len(p.cost)); p.random.IntN(8) {
	case 0:
		p.changeCosts()
	case 1, 2:
		p.rows = append(p.rows, p.randomRow(decades))
		p.lp.AddRow(p.rows[len(p.rows)-1])
	case 3:
		drop := make([]bool, len(p.rows))
		var kept []sparse.Row
		for i, row := range p.rows {
			if drop[i] = p.lp.Slack(i) && p.random.IntN(4) == 0; !drop[i] {
				kept = append(kept, row)
			}
		}
		p.rows = kept
		p.lp.RemoveRows(drop)
	case 4:
		if len(p.rows) > 0 {
			i := p.random.IntN(len(p.rows))
			p.rows[i].Upper = inf
			p.lp.SetRowBounds(i, p.rows[i].Lower, inf)
		}
	default:
		p.lower[j], p.upper[j] = p.around(p.center[j]+float64(p.random.IntN(5)-2), p.unit[j])
		p.lp.SetBounds(j, p.lower[j], p.upper[j])
	}
}

const slop = 1e-6

// dualBound is the Lagrangian bound of the multipliers y for the given costs.
func (p *mirror) dualBound(cost, y []float64) float64 {
	cheapest := func(rate, lower, upper, unit float64) float64 {
		switch {
		case math.Abs(rate*unit) < 1e-8:
			return 0
		case rate > 0:
			return rate * lower
		}
		return rate * upper
	}
	bound, reduced := 0.0, slices.Clone(cost)
	for i, row := range p.rows {
		row.Entries.AddTo(reduced, -y[i])
		bound += cheapest(y[i], row.Lower, row.Upper, 1/p.lp.rowScale[i])
	}
	for j, rate := range reduced {
		bound += cheapest(rate, p.lower[j], p.upper[j], p.unit[j])
	}
	return bound
}

// feasibleValue checks the solution and returns its cost.
func (p *mirror) feasibleValue(t *testing.T, tolerance float64) float64 {
	t.Helper()
	x, value := make([]float64, len(p.cost)), 0.0
	for j := range x {
		x[j] = p.lp.Value(j)
		value += p.cost[j] * x[j]
		if room := tolerance * p.unit[j]; x[j] < p.lower[j]-room || x[j] > p.upper[j]+room {
			t.Fatalf("column %d is %g, outside [%g, %g]", j, x[j], p.lower[j], p.upper[j])
		}
	}
	for i, row := range p.rows {
		if a, room := row.Entries.Dot(x), tolerance/p.lp.rowScale[i]; a < row.Lower-room || a > row.Upper+room {
			t.Fatalf("row %d is %g, outside [%g, %g]", i, a, row.Lower, row.Upper)
		}
	}
	return value
}

// certify checks the certificate that goes with a status.
func (p *mirror) certify(t *testing.T, status Status, cutoff float64) {
	t.Helper()
	y := make([]float64, len(p.rows))
	for i := range y {
		y[i] = p.lp.Dual(i)
	}
	switch status {
	case Optimal:
		value, bound := p.feasibleValue(t, slop), p.dualBound(p.cost, y)
		if room := slop * (1 + math.Abs(value)); !(math.Abs(value-bound) <= room && math.Abs(value-p.lp.Bound()) <= room) {
			t.Fatalf("value %g, but the duals prove %g and Bound is %g", value, bound, p.lp.Bound())
		}
	case CutOff:
		if bound := p.dualBound(p.cost, y); !(bound > cutoff-slop) {
			t.Fatalf("cut off at %g, but the duals prove only %g", cutoff, bound)
		}
	case Infeasible:
		zero, opposite := make([]float64, len(p.cost)), make([]float64, len(y))
		for i := range y {
			y[i] = p.lp.work.row.x[i] * p.lp.rowScale[i]
			opposite[i] = -y[i]
		}
		if !(p.dualBound(zero, y) > 0 || p.dualBound(zero, opposite) > 0) {
			t.Fatal("infeasible without a Farkas ray")
		}
	case Unbounded:
		p.certifyRay(t)
	case Unfinished:
		t.Fatal("unfinished")
	}
}

// certifyRay checks that the rows are feasible and admit a direction of falling costs.
func (p *mirror) certifyRay(t *testing.T) {
	t.Helper()
	recede := func(lower, upper, limit float64) (float64, float64) {
		low, high := 0.0, 0.0
		if lower == -inf {
			low = -limit
		}
		if upper == inf {
			high = limit
		}
		return low, high
	}
	cone := &mirror{cost: p.cost, unit: p.unit, lower: slices.Clone(p.lower), upper: slices.Clone(p.upper), rows: slices.Clone(p.rows)}
	var costs sparse.Vector
	for j := range p.cost {
		cone.lower[j], cone.upper[j] = recede(p.lower[j], p.upper[j], p.unit[j])
		costs = append(costs, sparse.Entry{Index: j, Value: p.cost[j]})
	}
	for i, row := range p.rows {
		cone.rows[i].Lower, cone.rows[i].Upper = recede(row.Lower, row.Upper, inf)
	}
	cone.lp = New(cone.lower, cone.upper, cone.rows)
	cone.lp.SetCosts(costs)
	cone.lp.Solve(context.Background(), inf)
	if slope := cone.feasibleValue(t, slop); slope > -slop {
		t.Fatalf("unbounded, but the best ray has slope %g", slope)
	}
	start := *p
	start.lp = New(p.lower, p.upper, p.rows)
	start.lp.Solve(context.Background(), inf)
	start.feasibleValue(t, slop)
}

func TestEveryAnswerHasACertificate(t *testing.T) {
	seen := map[Status]int{}
	for seed := range uint64(1500) {
		n, decades := 1+int(seed%12), float64(seed%3)*4
		if seed%25 == 0 {
			n = 80
		}
		p := newMirror(seed, n, int(seed/12%4)*n/2, decades)
		for step := range 25 {
			cutoff := inf
			if step%5 == 4 {
				cutoff = p.lp.Bound()
			}
			status := p.lp.Solve(context.Background(), cutoff)
			seen[status]++
			p.certify(t, status, cutoff)
			p.change(decades)
		}
	}
	for _, status := range []Status{Optimal, CutOff, Infeasible, Unbounded} {
		if seen[status] < 100 {
			t.Errorf("status %d came up only %d times", status, seen[status])
		}
	}
}

func TestPhaseOneFindsDualFeasibleBasesOfBoundedPrograms(t *testing.T) {
	tried := 0
	for seed := range uint64(300) {
		if newMirror(seed, 8, 12, 2).lp.Solve(t.Context(), inf) != Optimal {
			continue
		}
		lp := newMirror(seed, 8, 12, 2).lp
		if lp.prepare(); !lp.needsPhaseOne() {
			continue
		}
		lp.dualPhaseOne(t.Context())
		if lp.makeDualFeasible(); lp.shifted {
			t.Errorf("seed %d: costs still have to be shifted", seed)
		}
		tried++
	}
	if tried < 50 {
		t.Errorf("only %d programs needed the phase", tried)
	}
}

// assignment is a highly degenerate LP whose optimum puts each i on column i.
func assignment(size int) *LP {
	rows := make([]sparse.Row, 2*size)
	var costs sparse.Vector
	for v := range size * size {
		i, j := v/size, v%size
		for _, row := range []*sparse.Row{&rows[i], &rows[size+j]} {
			row.Entries, row.Lower, row.Upper = append(row.Entries, sparse.Entry{Index: v, Value: 1}), 1, 1
		}
		costs = append(costs, sparse.Entry{Index: v, Value: -float64(i * j)})
	}
	lp := New(make([]float64, size*size), slices.Repeat([]float64{inf}, size*size), rows)
	lp.SetCosts(costs)
	return lp
}

func TestDegenerateAssignment(t *testing.T) {
	const size = 40
	lp := assignment(size)
	want := -float64((size - 1) * size * (2*size - 1) / 6)
	if status := lp.Solve(context.Background(), inf); status != Optimal || math.Abs(lp.Bound()-want) > slop {
		t.Errorf("status %d with bound %g, want the optimum %g", status, lp.Bound(), want)
	}
}

func TestSmallCostBesideALargeOne(t *testing.T) {
	row := sparse.Row{Entries: sparse.Vector{{Index: 0, Value: 1}, {Index: 1, Value: 1}}, Lower: 0, Upper: inf}
	lp := New([]float64{0, 0}, []float64{1, inf}, []sparse.Row{row})
	lp.SetCosts(sparse.Vector{{Index: 0, Value: 1e10}, {Index: 1, Value: -1e-3}})
	if status := lp.Solve(context.Background(), inf); status != Unbounded {
		t.Errorf("status %d, want Unbounded", status)
	}
}

func TestCancelledSolveIsUnfinished(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if status := assignment(60).Solve(ctx, inf); status != Unfinished {
		t.Errorf("status %d, want Unfinished", status)
	}
}

func TestSingularBasisIsRepaired(t *testing.T) {
	twice := sparse.Row{Entries: sparse.Vector{{Index: 0, Value: 1}, {Index: 1, Value: 1}}, Lower: 1, Upper: inf}
	lp := New([]float64{0, 0}, []float64{5, 5}, []sparse.Row{twice, twice})
	lp.SetCosts(sparse.Vector{{Index: 0, Value: 2}, {Index: 1, Value: 3}})
	for j := range 2 {
		lp.basis[j].variable, lp.state[j] = j, basic
		lp.place(2+j, atUpper)
	}
	if status := lp.Solve(context.Background(), inf); status != Optimal || math.Abs(lp.Bound()-2) > slop {
		t.Errorf("status %d with bound %g, want the optimum 2", status, lp.Bound())
	}
}

// BenchmarkResolve does what a node does: tighten one bound, solve, and relax it again.
func BenchmarkResolve(b *testing.B) {
	const n = 400
	p := newMirror(7, n, 300, 0)
	for j := range n {
		p.lower[j], p.upper[j] = p.center[j]-2, p.center[j]+2
		p.lp.SetBounds(j, p.lower[j], p.upper[j])
	}
	if status := p.lp.Solve(context.Background(), inf); status != Optimal {
		b.Fatalf("status %d", status)
	}
	b.ReportAllocs()
	before, j := p.lp.iterations, 0
	for b.Loop() {
		p.lp.SetBounds(j, p.center[j], p.center[j])
		p.lp.Solve(context.Background(), inf)
		p.lp.SetBounds(j, p.lower[j], p.upper[j])
		j = (j + 1) % n
	}
	b.ReportMetric(float64(p.lp.iterations-before)/float64(b.N), "pivots/op")
}
