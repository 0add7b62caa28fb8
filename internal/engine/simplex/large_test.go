package simplex

import (
	"math"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// A working set must not make the whole program pass for optimal, cut off or infeasible.
func TestSiftingLeavesCertificatesForAllColumns(t *testing.T) {
	const n, m = 900, 12
	seen := map[Status]int{}
	for seed := range uint64(6) {
		p := boxedMirror(seed, n, m, n/2)
		p.solve(t, inf)
		for step := range 12 {
			cutoff, row := inf, &p.rows[step]
			before := *row
			switch step % 4 {
			case 0:
				p.drawCosts()
			case 1:
				cutoff = p.lp.Bound() + 1
				fallthrough
			case 2:
				row.Lower, row.Upper = row.Lower+200, row.Upper+200
			case 3:
				row.Lower, row.Upper = 4*n, inf
			}
			p.lp.SetRowBounds(step, row.Lower, row.Upper)
			p.lp.recentPivots, p.lp.work.parked = siftingPivots, nil
			if status, _ := p.solve(t, cutoff); p.lp.work.parked != nil {
				seen[status]++
			}
			if len(p.lp.Unfixed()) != n {
				t.Fatalf("seed %d, step %d: %d columns stay fixed", seed, step, n-len(p.lp.Unfixed()))
			}
			*row = before
			p.lp.SetRowBounds(step, row.Lower, row.Upper)
			p.solve(t, inf)
		}
	}
	for _, status := range []Status{Optimal, CutOff, Infeasible} {
		if seen[status] < 5 {
			t.Errorf("status %d came up only %d times with sifting", status, seen[status])
		}
	}
}

func TestASolveThatRunsOutOfEffortHasAValidBoundAndGoesOn(t *testing.T) {
	for seed := range uint64(6) {
		whole, p := boxedMirror(seed, 900, 12, 450), boxedMirror(seed, 900, 12, 450)
		whole.solve(t, inf)
		stops, status := -1, Unfinished
		for turn := 1000; status == Unfinished; turn *= 2 {
			p.lp.LastEffort, p.lp.recentPivots = p.lp.Effort()+turn, siftingPivots*int(seed%2)
			if status, stops = p.lp.Solve(t.Context(), inf), stops+1; p.lp.Bound() > whole.lp.Bound()+slop {
				t.Fatalf("seed %d: the bound %g is above the optimum %g", seed, p.lp.Bound(), whole.lp.Bound())
			}
		}
		if p.certify(t, status, inf); stops == 0 {
			t.Errorf("seed %d: the limit has stopped no solve", seed)
		}
	}
}

func TestIndexedRowOperationsLeaveCertificates(t *testing.T) {
	p, indexed := boxedMirror(1, 3000, fewestIndexed+200, 3), 0
	p.solve(t, inf)
	for step := range 150 {
		for range 3 {
			j := p.random.IntN(len(p.center))
			p.setBounds(j, p.center[j], p.center[j])
		}
		if step%3 == 0 {
			p.addRow(p.bandRow(3))
		}
		if status, _ := p.solve(t, inf); status != Optimal {
			t.Fatalf("step %d: status %d", step, status)
		}
		operations := &p.lp.factor.operations
		if len(operations.latest) == 0 || len(operations.list) == 0 {
			continue
		}
		// A failed solve would be mended by a new factorization, so the lookup is also held against the plain loop.
		indexed++
		var got, want vector
		read := operations.list[p.random.IntN(len(operations.list))].entries[0].Index
		for _, v := range []*vector{&got, &want} {
			v.resize(len(p.rows))
			v.add(read, 1)
		}
		got.density = 0
		operations.apply(&got)
		for k := range operations.list {
			operations.list[k].subtractFrom(&want)
		}
		if !slices.Equal(got.x, want.x) {
			t.Fatalf("step %d: the lookup misses an operation on index %d", step, read)
		}
	}
	if indexed < 50 {
		t.Errorf("only %d solves had indexed operations", indexed)
	}
}

// The relaxation of a knapsack has a breakpoint for each item, and one long step reaches the greedy solution.
func TestOneLongStepPassesManyBreakpoints(t *testing.T) {
	const n = 8 * manyBreakpoints
	for seed := range uint64(30) {
		p, row, total := boxedMirror(seed, n, 0, 0), sparse.Row{Upper: inf}, 0.0
		var costs sparse.Vector
		for j := range n {
			weight := float64(1 + p.random.IntN(9))
			if p.cost[j] = math.Exp(3 * p.random.NormFloat64()); seed%2 == 0 {
				p.cost[j] = weight * float64(1+p.random.IntN(4)) // ties
			}
			row.Entries, costs = append(row.Entries, sparse.Entry{Index: j, Value: weight}), append(costs, sparse.Entry{Index: j, Value: p.cost[j]})
			total += weight
		}
		row.Lower = 1.2 * total * p.random.Float64()
		p.addRow(row)
		p.lp.SetCosts(costs)
		if status, pivots := p.solve(t, inf); (status == Infeasible) != (row.Lower > total) || seed%2 == 1 && pivots > 2 {
			t.Errorf("seed %d: status %d after %d pivots, for %g of %g", seed, status, pivots, row.Lower, total)
		}
	}
}

// A warm start that has failed once must not make all later ones cold.
func TestWarmStartsReturnAfterColdOnes(t *testing.T) {
	p := boxedMirror(1, 900, 12, 450)
	p.solve(t, inf)
	p.lp.coldEffort, p.lp.tooWrong, p.lp.warmFailures, p.lp.coldStarts = math.MaxInt32, 0, 1, 1
	var pivots []int
	for range 3 {
		var costs sparse.Vector
		for j := range p.cost {
			p.cost[j] *= 1 + 1e-4*p.random.Float64()
			costs = append(costs, sparse.Entry{Index: j, Value: p.cost[j]})
		}
		p.lp.SetCosts(costs)
		_, taken := p.solve(t, inf)
		pivots = append(pivots, taken)
	}
	if 2*max(pivots[1], pivots[2]) >= pivots[0] {
		t.Errorf("the pivots are %v, want one cold solve and two warm ones", pivots)
	}
}

// The certificate of a node is used in other boxes, so what it forgives towards a distant bound must not count as a slope.
func TestSensitivityAgreesWithTheBoundUnderDistantBounds(t *testing.T) {
	for seed := range uint64(40) {
		p := boxedMirror(seed, 30, 12, 10)
		if status, _ := p.solve(t, inf); status != Optimal {
			continue
		}
		var basics []int
		for j := range p.center {
			if p.lp.state[j] == basic {
				basics = append(basics, j)
				p.setBounds(j, -2e12, 2e12)
			}
		}
		p.lp.Solve(t.Context(), inf)
		_, slopes := p.lp.Sensitivity(basics)
		for _, e := range slopes {
			if e.Value != 0 {
				t.Fatalf("seed %d: the basic column %d has the slope %g", seed, e.Index, e.Value)
			}
		}
	}
}
