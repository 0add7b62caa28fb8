package singleobj

import (
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/simplex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

const (
	// leastShrinking is the share of its range by which a bound must be able to move to be worth an LP.
	leastShrinking = 0.1
	// shrinkRounds limits the rounds of cuts in one of those LPs.
	shrinkRounds = 1
	// mostEnclosings limits the rounds in which bounds that are found lead to others.
	mostEnclosings = 10
)

// Shrink narrows the arguments of the parts that the last solution leans on, by
// minimizing and maximizing each over the relaxation. It keeps only the points
// with y <= caps and normal.y <= limit. It returns the mean share that their
// ranges have lost, and false if nothing is left. The solution is spoilt, and so is the goal's target.
func (r *Relaxation) Shrink(ctx context.Context, caps, normal []float64, limit float64) (lost float64, feasible bool) {
	r.cuts.priceParts(r.lp, r.box)
	var variables []int
	for k := range r.cuts.parts {
		if part := &r.cuts.parts[k]; part.Confine(r.box) && (part.price > 0) {
			variables = append(variables, part.Args()...)
		}
	}
	slices.Sort(variables)
	variables = slices.DeleteFunc(slices.Compact(variables), func(j int) bool { return r.breadth(j) == 0 })
	if len(variables) == 0 {
		return 0, true
	}
	widths := make([]float64, len(variables))
	for k, j := range variables {
		widths[k] = boundsOf(r.box, j).Width()
	}
	r.Aim(caps)
	if limit < math.MaxFloat64 {
		entries, constant := weighted(r.form, normal)
		r.cuts.add(r.lp, cut{row: sparse.Row{Entries: entries, Lower: math.Inf(-1), Upper: limit - constant}, age: permanent, passing: true})
		defer func() { r.cuts.release(r.lp) }()
	}
	feasible = r.optimizeBounds(ctx, variables)
	for k, j := range variables {
		lost += (1 - boundsOf(r.box, j).Width()/widths[k]) / float64(len(variables))
	}
	return lost, feasible
}

// optimizeBounds moves the bounds of the variables as far as the relaxation proves.
// It skips a bound that some solution on the way has come near (Gleixner, Berthold, Mueller and Weltge 2017).
func (r *Relaxation) optimizeBounds(ctx context.Context, variables []int) (feasible bool) {
	defer func(rounds int) { r.rounds = rounds; r.detour(nil) }(r.rounds)
	r.rounds = shrinkRounds
	reached := make([][2]bool, len(variables))
	note := func() {
		for k, j := range variables {
			on, value := boundsOf(r.box, j), r.lp.Value(j)
			if margin := leastShrinking * on.Width(); on.Bounded() {
				reached[k] = [2]bool{reached[k][0] || value <= on.Lower+margin, reached[k][1] || value >= on.Upper-margin}
			}
		}
	}
	for side, sign := range [2]float64{1, -1} {
		for k, j := range variables {
			if reached[k][side] || r.box.Fixed(j) || ctx.Err() != nil {
				continue
			}
			before, history := boundsOf(r.box, j).Width(), &r.shrinkings[j][side]
			if before < math.MaxFloat64 && !history.Due() {
				continue
			}
			r.detour(sparse.Vector{{Index: j, Value: sign}})
			r.syncBounds()
			outcome := r.tightenLP(ctx, math.Inf(1), min(leastShrinking*boundsOf(r.box, j).Width(), extended.LargestBound))
			if outcome == Solved {
				note()
			}
			ends := [2]float64{math.Inf(-1), math.Inf(1)}
			ends[side] = sign * r.bound
			if outcome == CutOff || outcome != Unbounded && r.bound > -math.MaxFloat64 && (!r.box.Confine(j, ends[0], ends[1]) || !r.propagate()) {
				return false
			}
			history.Record(boundsOf(r.box, j).Width() < (1-leastShrinking)*before)
		}
	}
	return true
}

// detour makes the LP minimize other costs, with the caps as plain limits. Nil brings the goal back.
func (r *Relaxation) detour(costs sparse.Vector) {
	r.goal.detour = costs
	r.lp.SetBounds(r.goal.column(), -r.goal.freedom(), r.goal.freedom())
	r.setCosts()
}

// release takes the limits off the rows that were added for a while. They leave like any slack cut.
func (c *cutPool) release(lp *simplex.LP) {
	for k := range c.cuts {
		if cut := &c.cuts[k]; cut.passing && cut.age == permanent {
			cut.row.Lower, cut.row.Upper, cut.age = math.Inf(-1), math.Inf(1), retirementAge-1
			lp.SetRowBounds(c.first+k, cut.row.Lower, cut.row.Upper)
		}
	}
}

// Enclose looks for the finite bounds that the parts of a form lack, and gives them to the form.
func Enclose(ctx context.Context, form *extended.Form) *extended.Form {
	if form.Unbounded() == nil {
		return form
	}
	r := NewCore(form, 1).NewRelaxation(nil)
	r.Weigh(make([]float64, len(form.Objectives)), nil, nil)
	infeasible := !r.Restore(nil)
	for round, missing := 0, math.MaxInt; round < mostEnclosings && !infeasible; round++ {
		variables := slices.DeleteFunc(form.PartVariables(), func(j int) bool { return boundsOf(r.box, j).Bounded() })
		if len(variables) >= missing {
			break
		}
		missing = len(variables)
		slices.Sort(variables)
		infeasible = !r.optimizeBounds(ctx, slices.Compact(variables))
	}
	if infeasible {
		return form.Within(nil)
	}
	return form.Within(r.box)
}
