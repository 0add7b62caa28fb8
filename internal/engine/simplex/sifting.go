package simplex

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// A working set holds siftedPerRow columns for each row and leastSifted more. It pays if that leaves out all but one in siftingRatio.
	siftedPerRow, leastSifted, siftingRatio = 2, 200, 3
	// It takes a few passes over all columns, so it is for solves that have lately needed siftingPivots.
	siftingPivots = 8
	// mostSiftings limits the working sets of one solve.
	mostSiftings = 5
)

// parked is a column that is fixed for a while, with its own bounds.
type parked struct {
	column       int
	lower, upper float64
	state        state
}

// sift brings the basis of a program with many more columns than rows near the optimum, by solving
// for the columns whose reduced costs are least (Bixby et al. 1992). It proves nothing.
func (lp *LP) sift(ctx context.Context, cutoff float64) {
	kept := siftedPerRow*len(lp.rows) + leastSifted
	if len(lp.active.list) < siftingRatio*kept || lp.recentPivots < siftingPivots {
		return
	}
	for range mostSiftings {
		lp.prepare()
		others := lp.park(kept)
		status := lp.optimize(ctx, cutoff)
		for _, p := range others {
			lp.activate(p.column)
			lp.lower[p.column], lp.upper[p.column] = p.lower, p.upper
			lp.place(p.column, p.state)
		}
		lp.infeasibility, lp.effort = 0, lp.effort+len(others)
		lp.costsChanged = slices.ContainsFunc(others, func(p parked) bool { return lp.dualInfeasibility(p.column) > tolerance.Dual })
		if !lp.costsChanged || status == Unfinished {
			return
		}
		if status != Optimal {
			kept *= 2
		}
	}
}

// park fixes the nonbasic columns that are least likely to move, so that about the given number are left.
func (lp *LP) park(kept int) []parked {
	const samples = 400
	list := lp.active.list
	var sample []float64
	for k := 0; k < len(list); k += 1 + len(list)/samples {
		sample = append(sample, -lp.dualInfeasibility(list[k]))
	}
	slices.Sort(sample)
	threshold, others := max(sample[min(len(sample)*kept/len(list), len(sample)-1)], tolerance.Dual), lp.work.parked[:0]
	for _, j := range list {
		if -lp.dualInfeasibility(j) > threshold {
			others = append(others, parked{j, lp.lower[j], lp.upper[j], lp.state[j]})
		}
	}
	for _, p := range others {
		lp.setBounds(p.column, lp.value[p.column], lp.value[p.column])
		lp.deactivate(p.column)
	}
	lp.work.parked = others
	return others
}
