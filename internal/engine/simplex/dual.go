package simplex

import (
	"context"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// dualSimplex pivots from a dual feasible basis until it is primal feasible.
// It prices by dual steepest edge (Forrest and Goldfarb 1992).
func (lp *LP) dualSimplex(ctx context.Context, cutoff float64) Status {
	for stalled := 0; !lp.mustStop(ctx); {
		if lp.objective > cutoff && !lp.shifted {
			if lp.computeDuals(); lp.bound > cutoff {
				return CutOff
			}
			cutoff = math.Inf(1)
		}
		position := lp.chooseLeaving()
		if position < 0 {
			return Optimal
		}
		if lp.factor.worn() {
			lp.restartDual()
			continue
		}
		excess := lp.basis[position].excess()
		lp.computePivotRow(position)
		entering, flips := lp.dualRatioTest(excess)
		if entering.variable < 0 {
			if lp.provesInfeasible(math.Copysign(1, excess)) {
				return Infeasible
			}
			if !lp.recoverWithoutPivot(position) {
				return Unfinished
			}
			continue
		}
		lp.computePivotColumn(entering.variable)
		if !lp.pivotAgrees(entering, position) {
			if lp.factor.updates > 0 {
				lp.restartDual()
				continue
			}
			if math.Abs(lp.work.column.x[position]) < tolerance.Singular {
				return Unfinished
			}
		}
		lp.dualPivot(entering, position, flips)

		if stalled++; entering.slack > tolerance.Dual {
			stalled = 0
		} else if stalled == stallingPivots {
			lp.perturbCosts()
			stalled = 0
		}
	}
	return Unfinished
}

// pivotAgrees reports whether the pivot is the same in its row and in its column.
func (lp *LP) pivotAgrees(entering breakpoint, position int) bool {
	pivot := math.Abs(lp.work.column.x[position])
	return math.Abs(pivot-entering.size) <= tolerance.PivotAgreement*pivot
}

// excess is how far b is above its upper bound, or (negative) below its lower bound.
func (b *basicVariable) excess() float64 {
	if b.value > b.upper {
		return b.value - b.upper
	}
	return min(b.value-b.lower, 0)
}

func (b *basicVariable) infeasible() bool {
	return b.value > b.upper+tolerance.Primal || b.value < b.lower-tolerance.Primal
}

// recoverWithoutPivot deals with an infeasibility that neither a pivot nor a
// ray explains, and so must be a rounding error.
func (lp *LP) recoverWithoutPivot(position int) bool {
	b := &lp.basis[position]
	switch {
	case lp.factor.updates > 0:
		lp.restartDual()
	case math.Abs(b.excess()) <= tolerance.LoosePrimal:
		b.lower, b.upper = min(b.lower, b.value), max(b.upper, b.value)
	default:
		return false
	}
	return true
}

// restartDual recomputes everything from fresh factors.
func (lp *LP) restartDual() {
	lp.refactor()
	if !lp.computeDuals() {
		lp.makeDualFeasible()
	}
	lp.computePrimal()
}

// breakpoint is where a reduced cost reaches zero along the dual ray: at slack/size.
type breakpoint struct {
	variable    int
	slack, size float64
}

// limit shortens a dual step so that p's reduced cost stays within the
// tolerance. It rounds up, so that the step always reaches p itself.
func (p breakpoint) limit(step float64) float64 {
	if room := p.slack + tolerance.Dual; room < step*p.size {
		return room / p.size * (1 + tolerance.Roundoff)
	}
	return step
}

// dualRatioTest chooses the entering variable by the bound-flipping rule: it
// passes breakpoints, whose variables flip to their other bound, for as long as
// the leaving variable stays infeasible. Breakpoints within the dual tolerance
// of each other form a group, of which the largest pivot enters (Harris 1973).
// The variable is -1 if the dual ray never ends.
func (lp *LP) dualRatioTest(excess float64) (entering breakpoint, flips []breakpoint) {
	points, reach := lp.breakpoints(math.Copysign(1, excess))
	slope := math.Abs(excess)
	if len(points) > manyBreakpoints {
		points = lp.nearBreakpoints(points, reach, slope)
	}
	var previous breakpoint
	for passed, previousPassed := 0, 0; passed < len(points); {
		end, nextReach := passed, math.Inf(1)
		entering = breakpoint{}
		for k := passed; k < len(points); k++ {
			p := points[k]
			if p.slack > reach*p.size {
				nextReach = p.limit(nextReach)
				continue
			}
			points[k], points[end] = points[end], p
			end++
			slope -= p.size * (lp.upper[p.variable] - lp.lower[p.variable])
			if p.size > entering.size {
				entering = p
			}
		}
		if slope <= tolerance.Primal {
			if entering.size < tolerance.SmallPivot*previous.size {
				return previous, points[:previousPassed]
			}
			return entering, points[:passed]
		}
		previous, previousPassed, passed, reach = entering, passed, end, nextReach
	}
	return breakpoint{variable: -1}, nil
}

// manyBreakpoints is the number from which it pays to set aside those that a step cannot reach.
const manyBreakpoints = 64

// nearBreakpoints returns the points up to the first of some ever longer steps that uses up the slope, or else all.
func (lp *LP) nearBreakpoints(points []breakpoint, step, slope float64) []breakpoint {
	const growth = 8
	near := 0
	for step = max(step, tolerance.Dual); near < len(points) && slope > tolerance.Primal/2; {
		next := math.Inf(1)
		for k := near; k < len(points); k++ {
			if p := points[k]; p.slack <= step*p.size {
				points[k], points[near] = points[near], p
				near++
				slope -= p.size * (lp.upper[p.variable] - lp.lower[p.variable])
			} else if p.slack < next*p.size {
				next = p.slack / p.size
			}
		}
		step = growth * next
	}
	// Those within the tolerance of the last ones may belong to their group.
	reach := 0.0
	for _, p := range points[:near] {
		reach = max(reach, p.limit(math.Inf(1)))
	}
	for k := near; k < len(points); k++ {
		if p := points[k]; p.slack <= reach*p.size {
			points[k], points[near] = points[near], p
			near++
		}
	}
	return points[:near]
}

// breakpoints lists the variables whose move would reduce the infeasibility of
// the given sign, and the longest step that stays within the dual tolerance.
func (lp *LP) breakpoints(sign float64) (points []breakpoint, reach float64) {
	points, reach = lp.work.breakpoints[:0], math.Inf(1)
	for _, e := range lp.work.pivotRow {
		direction := float64(lp.state[e.Index])
		if lp.state[e.Index] == free {
			direction = math.Copysign(1, sign*e.Value)
		}
		size := sign * direction * e.Value
		if size <= tolerance.Pivot {
			continue
		}
		slack := direction * lp.reducedCost[e.Index]
		if slack < -tolerance.Dual {
			slack = -tolerance.Dual // rounding has spoilt its sign
		}
		p := breakpoint{e.Index, slack, size}
		points, reach = append(points, p), p.limit(reach)
	}
	lp.work.breakpoints = points
	return points, reach
}

func (lp *LP) dualPivot(entering breakpoint, position int, flips []breakpoint) {
	b := &lp.basis[position]
	target, side := b.lower, atLower
	if b.value > b.upper {
		target, side = b.upper, atUpper
	}
	if entering.slack < 0 {
		// A step backwards would spoil other reduced costs.
		lp.reducedCost[entering.variable] = 0
	}
	lp.flip(flips)
	lp.updateEdgeWeights(position)
	leaving := lp.exchange(entering.variable, position, (b.value-target)/lp.work.column.x[position])
	lp.place(leaving, side)
}

// flip moves each variable to its other bound.
func (lp *LP) flip(flips []breakpoint) {
	if len(flips) == 0 {
		return
	}
	change := &lp.work.flips
	change.clear()
	for _, p := range flips {
		v := p.variable
		before := lp.value[v]
		lp.place(v, -lp.state[v])
		lp.addColumn(change, v, lp.value[v]-before)
		lp.objective += lp.reducedCost[v] * (lp.value[v] - before)
	}
	lp.factor.solve(change, nil)
	lp.moveBasis(change.entries, 1)
}

// updateEdgeWeights applies w_i += r*(r*w_p - 2*t_i), where r is the ratio of
// entries i and p of the pivot column and t solves B t = row p of the inverse.
func (lp *LP) updateEdgeWeights(position int) {
	w := &lp.work
	weight := w.row.entries.Dot(w.row.x)
	w.edge.clear()
	w.edge.entries = append(w.edge.entries, w.row.entries...)
	w.row.entries.AddTo(w.edge.x, 1)
	lp.factor.solve(&w.edge, nil)
	inverse := 1 / w.column.x[position]
	for _, e := range w.column.entries {
		ratio, b := e.Value*inverse, &lp.basis[e.Index]
		if b.weight += ratio * (ratio*weight - 2*w.edge.x[e.Index]); b.weight < tolerance.EdgeWeight {
			b.weight = tolerance.EdgeWeight
		}
	}
	lp.basis[position].weight = max(weight*inverse*inverse, tolerance.EdgeWeight)
}

// makeDualFeasible flips each variable whose reduced cost has the wrong sign,
// or shifts its cost if it has no other bound.
func (lp *LP) makeDualFeasible() {
	for _, j := range lp.active.list {
		if lp.dualInfeasibility(j) > tolerance.Dual {
			lp.repairSign(j)
		}
	}
	for v := lp.n; v < len(lp.state); v++ {
		if lp.dualInfeasibility(v) > tolerance.Dual {
			lp.repairSign(v)
		}
	}
}

// flipsAreQuicker reports whether so many columns want their other bound that
// the primal method, which moves one at a time, would take longer than the dual one.
func (lp *LP) flipsAreQuicker() bool {
	const fewest = 100
	wanting := 0
	for _, j := range lp.active.list {
		if lp.dualInfeasibility(j) > tolerance.Dual {
			if wanting++; lp.upper[j]-lp.lower[j] > math.MaxFloat64 {
				return false
			}
		}
	}
	return wanting > fewest
}

func (lp *LP) repairSign(v int) {
	if lp.upper[v]-lp.lower[v] < math.MaxFloat64 {
		lp.place(v, -lp.state[v])
		return
	}
	lp.shiftCost(v, -lp.reducedCost[v])
	if lp.state[v] != free {
		lp.shiftCost(v, float64(lp.state[v])*lp.randomShift(lp.cost[v]))
	}
}

// dualInfeasibility is the rate at which moving v would lower the costs.
func (lp *LP) dualInfeasibility(v int) float64 {
	switch s := lp.state[v]; s {
	case basic:
		return 0
	case free:
		return math.Abs(lp.reducedCost[v])
	default:
		return -float64(s) * lp.reducedCost[v]
	}
}

func (lp *LP) shiftCost(v int, amount float64) {
	lp.shift[v] += amount
	lp.reducedCost[v] += amount
	lp.shifted = true
}

// perturbCosts moves the reduced costs apart, so that ties end.
func (lp *LP) perturbCosts() {
	for v, s := range lp.state {
		if s == atLower || s == atUpper {
			lp.shiftCost(v, float64(s)*lp.randomShift(lp.cost[v]))
		}
	}
}

func (lp *LP) removeShifts() {
	if lp.shifted {
		clear(lp.shift)
		lp.shifted = false
	}
}
