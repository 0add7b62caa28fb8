package singleobj

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/projected"
	"github.com/pareto-minlp/pareto/internal/engine/simplex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// Relaxation is the linear outer approximation of a node of a search tree.
// Its rows are the objectives, then the rows of the extended form, then cuts.
// It is not safe for concurrent use.
type Relaxation struct {
	form       *extended.Form
	rounding   front.Rounding
	integer    []bool // by column of the LP
	bounded    []bool // the LP follows the box for these: the integers, the members of ordered sets, and the variables of parts
	branchable []bool // the integers, and the arguments of parts
	goal       goal
	constant   float64 // of the goal
	lp         *simplex.LP
	bound      float64

	box     *domain.Domain
	hulls   nonconvex.Hulls
	synced  int   // the length of the box's trail that the LP has seen
	undone  []int // variables whose bounds in the LP are too tight
	history []savedPath
	listed  []bool // false outside Save

	cuts        cutPool
	separation  Separation
	rounds      int // of tangents that Tighten may add at this node
	rebuilds    int
	newCuts     bool // since the last solve
	branches    pseudocosts
	divesUpward bool
	otherDives  Schedule
	polisher    *Polisher
	polished    []float64 // the last point polished for this goal
	x           []float64
	// A nonconvex form may have better points with the same integers. bestPolished is the goal to beat.
	repolishes   Schedule
	bestPolished float64
	shrinkings   [][2]Schedule // by variable and side
	suspects     []suspect     // by variable

	// solution stands in for that of the LP if adopted is set. If steered is too, it is not even the LP's.
	solution         []float64
	adopted, steered bool

	// projection, if set, bounds the nodes before the LP is asked. projected says that it has bounded this one.
	projection *projection
	projected  bool
	// assumed replaces the LP by local solves, and normal is what the last of them gave.
	assumed bool
	normal  []float64
}

// NewRelaxation returns the root relaxation. With a positive direction its
// goal is set by Aim, and with none by Weigh.
func (c *Core) NewRelaxation(direction []float64) *Relaxation {
	form := c.Form
	r := &Relaxation{
		form:        form,
		separation:  c.Separation,
		rounding:    form.Rounding(),
		integer:     append(slices.Clone(form.Integer), false),
		goal:        goal{form: form, direction: direction, caps: make([]float64, len(form.Objectives))},
		box:         form.Domain(),
		hulls:       nonconvex.NewHulls(form.Parts),
		divesUpward: form.Partitioning,
		assumed:     c.AssumeConvex,
		listed:      make([]bool, len(form.Lower)),
		branches:    newPseudocosts(form),
		polisher:    NewPolisher(form, direction),
		x:           make([]float64, len(form.Lower)),
		solution:    make([]float64, len(form.Lower)),
	}
	if c.Projection != nil {
		r.projection = &projection{solver: projected.NewSolver(form, c.Projection), x: make(vector, len(form.Lower))}
	}
	r.Enter(true)
	r.classifyVariables()
	r.cuts.begin(form, slices.Concat(r.goal.rows(), form.Rows))
	r.cuts.beginParts(r.hulls, r.box)
	r.cuts.shelve(slices.Concat(form.RLT, c.cuts))
	r.build(nil)
	return r
}

func (r *Relaxation) classifyVariables() {
	r.bounded, r.branchable = slices.Clone(r.integer), slices.Clone(r.integer)
	for _, set := range r.form.Sets {
		for _, j := range set.Members {
			r.bounded[j] = true
		}
	}
	for k := range r.form.Parts {
		part := &r.form.Parts[k]
		for _, j := range part.Args() {
			r.bounded[j], r.branchable[j] = true, true
		}
		r.bounded[part.Aux] = true
	}
	if !r.form.Convex() {
		r.suspects, r.shrinkings = make([]suspect, len(r.form.Lower)), make([][2]Schedule, len(r.form.Lower))
	}
}

// build makes the LP from scratch, and scales it for the cuts that there are.
func (r *Relaxation) build(details sparse.Vector) {
	lower, upper := r.goal.bounds()
	r.lp = simplex.New(lower, upper, slices.Concat(r.goal.rows(), r.form.Rows, r.cuts.rows()), details...)
	r.synced, r.undone = 0, r.undone[:0]
	r.syncBounds()
	r.setCosts()
	r.Aim(r.goal.caps)
}

func (r *Relaxation) setCosts() {
	costs, constant := r.goal.costs()
	r.lp.SetCosts(costs)
	r.constant = constant
}

// Aim sets the goal to: minimize t subject to y <= target + t*direction.
// So the node has no point at or below the target if Bound is positive.
func (r *Relaxation) Aim(target []float64) {
	if !slices.Equal(target, r.goal.caps) {
		r.polished = r.polished[:0]
	}
	copy(r.goal.caps, target)
	for k := range target {
		r.lp.SetRowBounds(k, math.Inf(-1), r.goal.rowLimit(k))
	}
}

// Weigh sets the goal to: minimize weights.y subject to y <= caps. A point may
// exceed the caps by leeway. Nil stands for no caps and no leeway.
func (r *Relaxation) Weigh(weights, caps, leeway []float64) {
	if caps == nil {
		caps = slices.Repeat([]float64{math.Inf(1)}, len(weights))
	}
	r.Aim(caps)
	r.goal.leeway, r.polished = leeway, r.polished[:0]
	if !slices.Equal(weights, r.goal.weights) {
		r.goal.weights = append(r.goal.weights[:0], weights...)
		r.setCosts()
		r.cuts.setWeights(weights)
	}
}

// adopt makes x the solution of the node.
func (r *Relaxation) adopt(x solution) {
	for j := range r.solution {
		r.solution[j] = x.Value(j)
	}
	r.setSelectors(r.solution)
	r.adopted = true
}

// value returns variable j in the solution of the node.
func (r *Relaxation) value(j int) float64 {
	if r.adopted {
		return r.solution[j]
	}
	return r.lp.Value(j)
}

// Bound returns the lower bound on the goal that the last Tighten proved.
func (r *Relaxation) Bound() float64 { return r.bound }

// Value returns the goal at a point, or +Inf for nil.
func (r *Relaxation) Value(p *front.Point) float64 { return r.goal.value(p) }

// Normal returns the duals w of the objective rows: each point y of the node
// has w.(y - target) >= Bound, where w >= 0 and w.direction = 1.
func (r *Relaxation) Normal() []float64 {
	if r.projected {
		return slices.Clone(r.projection.normal)
	}
	if r.assumed {
		return r.normal
	}
	w := make([]float64, len(r.goal.caps))
	for k, target := range r.goal.caps {
		if dual := -r.lp.Dual(k); dual > 0 && target < math.MaxFloat64 {
			w[k] = dual
		}
	}
	return w
}

// reducedCost returns the rate at which Bound rises as a variable that is
// not fixed leaves its lower bound (if positive) or its upper bound (if negative).
func (r *Relaxation) reducedCost(j int) float64 {
	if r.projected {
		return r.projection.best.Rates[j]
	}
	if r.assumed {
		return 0
	}
	return r.lp.ReducedCost(j)
}

// syncBounds hands the bounds of the bounded variables to the LP. The bounds
// that propagation finds for the others would only make it degenerate.
func (r *Relaxation) syncBounds() {
	trail := r.box.Trail()
	for _, change := range trail[r.synced:] {
		r.undone = append(r.undone, change.Variable)
	}
	for _, j := range r.undone {
		if r.bounded[j] {
			r.lp.SetBounds(j, r.box.Lower[j], r.box.Upper[j])
		}
	}
	r.undone, r.synced = r.undone[:0], len(trail)
	r.cuts.refit(r.lp, r.box)
}
