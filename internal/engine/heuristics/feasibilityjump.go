package heuristics

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
	"github.com/pareto-minlp/pareto/internal/engine/relaxation"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// A move is the best of about jumpCandidates, from violated rows that are drawn at random.
	jumpCandidates = 60
	// A variable does not move back for leastTenure moves, and up to moreTenure beyond that.
	leastTenure, moreTenure = 2, 6
	// entriesPerEffort is how many entries a walk visits for one unit of effort.
	entriesPerEffort = 2
)

// FeasibilityJump (Luteberget and Sartor 2023) moves one variable at a time to the value at which the weighted violations of the
// linear rows are least, and raises the weights of the violated rows where no move helps. It needs no LP. In a linear model the
// goal is among those rows. With one objective, or objectives in integers, it goes on to better points, and offers each one that it passes.
func FeasibilityJump(form *extended.Form) node.Heuristic {
	if !slices.Contains(form.Integer, true) || len(form.Sets) > 0 || len(form.Rows) == 0 {
		return nil
	}
	return &jump{random: rand.New(rand.NewPCG(1, 1))}
}

type jump struct {
	*walk
	random       *rand.Rand
	sumOf        []float64 // the weights that the walk was made for
	weight, unit []float64 // by row. A weight rises by its unit.
	lower, upper []float64
	barred       [][2]int // the move up to which each variable may not go down, and up
	moves, turns int
	kinks        []kink
}

// kink is a length of step at which the slope of the weighted violations rises.
type kink struct{ at, rise float64 }

func (f *jump) Find(ctx context.Context, n *node.Node) (best *front.Point) {
	goesOn := n.Form.Linear() && (n.Form.Discrete || len(n.Form.Objectives) == 1)
	if (!goesOn || n.Form.Partitioning && len(n.Form.Objectives) > 1) && len(n.Incumbents) > 0 {
		return nil
	}
	f.begin(n)
	defer func() { n.Spend(f.work / entriesPerEffort); f.work = 0 }()
	for end := n.Effort() + n.Budget; n.Effort()+f.work/entriesPerEffort < end && (f.moves%64 != 0 || ctx.Err() == nil); f.moves++ {
		if f.broken == 0 && (!n.Form.Linear() || n.Tree.Improves(f.objectives(0, 0))) {
			point := n.Local.Finish(slices.Clone(f.x))
			if !goesOn {
				point = n.Goal.Better(point, n.Local.Solve(ctx, &n.Goal, f.x))
			}
			if n.Tree.Offer(ctx, point) {
				best = point
			}
			if !goesOn {
				break
			}
		}
		if len(f.violated) == 0 {
			f.aim(n, f.objectives(0, 0))
		}
		if len(f.violated) == 0 {
			break
		}
		f.step()
	}
	return best
}

// begin starts by turns at an incumbent and at the rounded relaxation, or without either near zero.
func (f *jump) begin(n *node.Node) {
	if f.walk == nil || !slices.Equal(f.sumOf, n.Goal.Weights) {
		f.walk, f.sumOf, f.unit = newWalk(n.Form, n.Goal.Weights), slices.Clone(n.Goal.Weights), nil
		for _, row := range f.rows {
			size := 0.0
			for _, e := range row.Entries {
				size += math.Abs(e.Value)
			}
			f.unit = append(f.unit, float64(len(row.Entries))/cmp.Or(size, 1))
		}
		f.barred = make([][2]int, len(n.Form.Lower))
	}
	lower, upper := n.Form.Lower, n.Form.Upper
	if n.Root {
		lower, upper = n.Box.Lower, n.Box.Upper
	}
	f.lower, f.upper, f.weight = append(f.lower[:0], lower...), append(f.upper[:0], upper...), append(f.weight[:0], f.unit...)
	x := make([]float64, len(f.lower))
	var reached []float64
	if len(n.Incumbents) > 0 {
		p := n.Incumbents[f.random.IntN(len(n.Incumbents))]
		copy(x, p.Variables)
		reached = p.Objectives
	}
	if f.turns++; n.Outcome == relaxation.Solved && (reached == nil || f.turns%2 == 0) {
		if copy(x, n.Rounded()); reached != nil {
			f.keepToCore(n)
		}
	}
	for j := range x {
		x[j] = min(max(x[j], f.lower[j]), f.upper[j])
	}
	f.start(x)
	f.aim(n, reached)
}

// keepToCore fixes the integers whose reduced costs are more than a random share of the gap. Where
// the walk passes few solutions, this makes any of them a good one.
func (f *jump) keepToCore(n *node.Node) {
	const mostShare = 0.1
	most := mostShare * f.random.Float64() * (n.Cutoff - n.Bound)
	for j := range n.Integers {
		if rate := n.ReducedCost(j); rate > most {
			f.upper[j] = f.lower[j]
		} else if rate < -most {
			f.lower[j] = f.upper[j]
		}
	}
}

// aim sets the limits of the goal's rows just beyond the objectives that have been reached, which may be nil.
func (f *jump) aim(n *node.Node, reached []float64) {
	if !n.Form.Linear() {
		return
	}
	g, sum, beyond := &n.Goal, math.Inf(1), 0.0
	if reached != nil {
		value := g.Value(&front.Point{Objectives: reached})
		sum, beyond = min(n.Cutoff, value-tolerance.Feasibility*(1+math.Abs(value))), min(0, value-tolerance.Feasibility)
	}
	for k, o := range n.Form.Objectives {
		if f.rows[k].Upper = g.RowLimit(k); g.Direction != nil {
			f.rows[k].Upper += beyond * g.Direction[k]
		} else {
			sum -= g.Weights[k] * o.Constant
		}
		f.review(k)
	}
	if g.Direction == nil {
		f.rows[f.goals-1].Upper = sum
		f.review(f.goals - 1)
	}
}

// step makes the best move that it finds, even one for the worse.
func (f *jump) step() {
	best, bestStep, bestGain := -1, 0.0, math.Inf(-1)
	for left, draws := jumpCandidates, len(f.violated); left > 0 && draws > 0; draws-- {
		i := f.violated[f.random.IntN(len(f.violated))]
		for i < f.goals && f.broken > 0 {
			i = f.violated[f.random.IntN(len(f.violated))]
		}
		entries, excess := f.rows[i].Entries, f.excess(i, f.activity[i])
		for k, first := 0, f.random.IntN(max(1, len(entries))); k < len(entries) && left > 0; k++ {
			e := entries[(first+k)%len(entries)]
			j, direction, room, side := e.Index, 1.0, f.upper[e.Index]-f.x[e.Index], 1
			if e.Value*excess > 0 {
				direction, room, side = -1, f.x[j]-f.lower[j], 0
			}
			if f.work++; room <= 0 || f.barred[j][side] > f.moves {
				continue
			}
			left--
			step := direction * f.jumpLength(j, direction, room)
			if gain := f.gain(j, step); gain > bestGain {
				best, bestStep, bestGain = j, step, gain
			}
		}
	}
	if f.work += len(f.violated) + jumpCandidates; bestGain <= 0 {
		// The goal weighs more only at feasible solutions, or it would keep the walk from them.
		for _, i := range f.violated {
			if i >= f.goals || f.broken == 0 {
				f.weight[i] += f.unit[i]
			}
		}
	}
	if best >= 0 {
		f.move(best, bestStep)
		f.barred[best][int(1-math.Copysign(1, bestStep))/2] = f.moves + leastTenure + f.random.IntN(moreTenure)
	}
}

// jumpLength returns how far a variable should go in a direction. The weighted violations are convex along it,
// so that is the first kink after which they no longer fall.
func (f *jump) jumpLength(j int, direction, room float64) float64 {
	if f.form.Integer[j] && room <= 1 {
		return room
	}
	kinks, slope := f.kinks[:0], 0.0
	for _, e := range f.columns[j] {
		i, rate := e.Index, direction*e.Value
		rise := f.weight[i] * math.Abs(rate)
		slope -= rise
		for _, limit := range [2]float64{f.rows[i].Lower, f.rows[i].Upper} {
			if at := (limit - f.activity[i]) / rate; at <= tolerance.IntegerFeasibility {
				slope += rise
			} else if at < math.MaxFloat64 {
				kinks = append(kinks, kink{at, rise})
			}
		}
	}
	slices.SortFunc(kinks, func(a, b kink) int { return cmp.Compare(a.at, b.at) })
	f.kinks, f.work = kinks, f.work+4*len(f.columns[j])
	length := min(room, 1)
	for _, k := range kinks {
		if length, slope = min(k.at, room), slope+k.rise; slope >= 0 {
			break
		}
	}
	if f.form.Integer[j] {
		return max(1, math.Ceil(length-tolerance.Integrality))
	}
	return length
}

// gain returns by how much a step lowers the weighted violations.
func (f *jump) gain(j int, step float64) (gain float64) {
	for _, e := range f.columns[j] {
		row, before := &f.rows[e.Index], f.activity[e.Index]
		after := before + step*e.Value
		gain += f.weight[e.Index] * (violation(row, before) - violation(row, after))
	}
	f.work += len(f.columns[j])
	return gain
}

func violation(row *sparse.Row, activity float64) float64 {
	if activity > row.Upper {
		return activity - row.Upper
	}
	if activity < row.Lower {
		return row.Lower - activity
	}
	return 0
}
