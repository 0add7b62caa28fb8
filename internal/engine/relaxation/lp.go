package relaxation

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
	"github.com/pareto-minlp/pareto/internal/engine/simplex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

const (
	// mostRebuilds limits how often the LP starts afresh because the search has
	// moved to where its terms have another order of magnitude.
	mostRebuilds = 20
	// CloseCall is how much more precise a Solve gets when the cutoff is in reach.
	CloseCall = 8
)

// LP is the linear outer approximation. Its rows are the objectives, then the rows of the form, then cuts.
type LP struct {
	*simplex.LP
	cutRows
	Form *extended.Form
	Box  *domain.Domain
	// Goal is what the LP is set up for, and Constant what that exceeds the LP's costs by.
	Goal     goal.Goal
	Constant float64

	separators []*schedule.Method[Separator]
	followed   []bool // the variables whose bounds follow the box
	synced     int    // the length of the box's trail that the LP has seen
	undone     []int  // variables whose bounds in the LP are too tight
	rebuilds   int
	detailed   bool // the LP is scaled for a fine violation
	// localAt, if positive, is one more than the mark of the box that the LP is built for. outgrown says that the search has left that.
	localAt  int
	outgrown bool
	refined  bool      // since the last solve
	resumed  *Snapshot // until the first solve for a target
	// otherEffort is that of the separators and of the programs before the last build, and lastEffort, if positive, the Effort at which solves stop.
	otherEffort, lastEffort int
	x                       []float64
}

// NewLP returns the LP of a box for goals with the direction of g. The pool holds valid cuts with an upper limit, and start may be nil.
func NewLP(g *goal.Goal, box *domain.Domain, separators []*schedule.Method[Separator], pool []sparse.Row, start *Snapshot) *LP {
	form := g.Form
	lp := &LP{Form: form, Box: box, Goal: *g, separators: separators, followed: slices.Clone(form.Integer)}
	lp.Goal.Caps = slices.Clone(g.Caps)
	// The bounds that propagation finds for other variables would only make the LP degenerate.
	for _, j := range form.PartVariables() {
		lp.followed[j] = true
	}
	for _, set := range form.Sets {
		for _, j := range set.Members {
			lp.followed[j] = true
		}
	}
	lp.FirstCut = len(form.Objectives) + len(form.Rows)
	lp.beginTerms()
	lp.beginParts()
	if lp.Store(pool); start != nil {
		lp.Resume(start)
	} else {
		lp.build(nil)
	}
	return lp
}

// AllRows returns the rows of the LP, those of the objectives without their bounds.
func (lp *LP) AllRows() []sparse.Row {
	return slices.Concat(lp.Goal.Rows(), lp.Form.Rows, lp.CutRows())
}

// build makes the LP from scratch, and scales it for the cuts that there are.
func (lp *LP) build(details sparse.Vector) {
	lower, upper := lp.Goal.Bounds()
	rows := lp.AllRows()
	if lp.outgrown = false; lp.localAt > 0 {
		copy(lower, lp.Box.Lower)
		copy(upper, lp.Box.Upper)
		for i := len(lp.Form.Objectives); i < lp.FirstCut; i++ {
			rows[i] = withoutFixed(rows[i], lp.Box)
		}
	}
	if lp.resumed = nil; lp.LP != nil {
		lp.otherEffort = lp.Effort()
	}
	lp.LP = simplex.New(lower, upper, rows, details...)
	lp.synced, lp.undone, lp.detailed = 0, lp.undone[:0], details != nil
	lp.follow()
	lp.setCosts()
	lp.setCaps()
}

// withoutFixed moves the fixed variables of a row into its limits, where a big-M cancels. It leaves a row that has no others.
func withoutFixed(row sparse.Row, box *domain.Domain) sparse.Row {
	free := sparse.Row{Lower: row.Lower, Upper: row.Upper}
	for _, e := range row.Entries {
		if term := e.Value * box.Lower[e.Index]; box.Fixed(e.Index) {
			free.Lower, free.Upper = free.Lower-term, free.Upper-term
		} else {
			free.Entries = append(free.Entries, e)
		}
	}
	if free.Entries == nil {
		return row
	}
	return free
}

// Localize builds and scales the LP for the present box alone, until the search leaves that. It is the last resort
// where a big-M or a wide range has made the tolerances too coarse. It returns false if that has been done already.
func (lp *LP) Localize() bool {
	if lp.localAt == len(lp.Box.Trail())+1 {
		return false
	}
	lp.localAt = len(lp.Box.Trail()) + 1
	lp.build(nil)
	lp.refined = true
	return true
}

// pose sets the LP up for a goal.
func (lp *LP) pose(g *goal.Goal) {
	if !slices.Equal(g.Caps, lp.Goal.Caps) {
		copy(lp.Goal.Caps, g.Caps)
		lp.setCaps()
	}
	if g.Substitute != nil || lp.Goal.Substitute != nil || !slices.Equal(g.Weights, lp.Goal.Weights) {
		lp.Goal.Weights, lp.Goal.Substitute = slices.Clone(g.Weights), g.Substitute
		lp.SetBounds(g.Column(), -g.Freedom(), g.Freedom())
		lp.setCosts()
	}
}

func (lp *LP) setCosts() {
	var costs sparse.Vector
	costs, lp.Constant = lp.Goal.Costs()
	lp.SetCosts(costs)
}

func (lp *LP) setCaps() {
	for k := range lp.Goal.Caps {
		lp.SetRowBounds(k, math.Inf(-1), lp.Goal.RowLimit(k))
	}
}

// Undo takes back the changes of the box since a mark on its trail.
func (lp *LP) Undo(mark int) {
	if mark+1 < lp.localAt {
		lp.localAt, lp.outgrown = 0, true
	}
	if mark < lp.synced {
		for _, change := range lp.Box.Trail()[mark:lp.synced] {
			lp.undone = append(lp.undone, change.Variable)
		}
		lp.synced = mark
	}
	lp.Box.Undo(mark)
}

// Unseen returns the changes of the box since the last solve of any back end.
func (lp *LP) Unseen() []domain.Change { return lp.Box.Trail()[lp.synced:] }

// follow hands the changes of the box to the LP.
func (lp *LP) follow() {
	if lp.outgrown {
		lp.build(nil)
	}
	for _, change := range lp.Unseen() {
		lp.undone = append(lp.undone, change.Variable)
	}
	for _, j := range lp.undone {
		if lp.followed[j] {
			lp.SetBounds(j, lp.Box.Lower[j], lp.Box.Upper[j])
		}
	}
	lp.undone, lp.synced = lp.undone[:0], len(lp.Box.Trail())
	lp.refit()
}

// Solve solves the LP and adds cuts in turn.
func (lp *LP) Solve(ctx context.Context, r Request) Solution {
	lp.pose(r.Goal)
	lp.follow()
	lp.age()
	if lp.refined = false; lp.resumed != nil {
		lp.approach(ctx)
	}
	s := Solution{Source: lp, duals: lp}
	for round := 0; ; round++ {
		if lp.lopsided && lp.rebuilds < mostRebuilds {
			lp.rebuilds++
			lp.build(lp.keepLatest())
		}
		lp.LastEffort = cmp.Or(lp.lastEffort, math.MaxInt) - lp.otherEffort
		status := lp.LP.Solve(ctx, r.Cutoff-lp.Constant)
		switch s.Bound = lp.Bound() + lp.Constant; {
		case status == simplex.Infeasible:
			s.Outcome, s.Bound = CutOff, math.Inf(1)
		case status == simplex.Unbounded:
			var cut bool
			if s.Outcome, cut = lp.followRay(round); cut {
				continue
			}
		case s.Bound > r.Cutoff:
			s.Outcome = CutOff
		case status != simplex.Optimal && lp.detailed && !lp.Spent() && ctx.Err() == nil:
			lp.build(nil) // that scale suits one node, and may be far too fine for the others
			continue
		case status != simplex.Optimal:
		case round < MostRounds && lp.cutFurther(min(r.Precision, max(r.Cutoff-s.Bound, r.Precision/CloseCall)), round < r.Rounds && r.Precision < math.MaxFloat64):
			continue
		default:
			s.Outcome, s.x = Solved, lp.withSelectors()
		}
		return s
	}
}

// Effort measures the work so far, as simplex.LP.Effort does.
func (lp *LP) Effort() int { return lp.otherEffort + lp.LP.Effort() }

// Limit stops the solves after so much more effort, if that is positive, until the returned function is called.
func (lp *LP) Limit(effort int) (lift func()) {
	before := lp.lastEffort
	if effort > 0 {
		lp.lastEffort = min(lp.Effort()+effort, cmp.Or(before, math.MaxInt))
	}
	return func() { lp.lastEffort = before }
}

// Spent reports whether the effort of Limit is used up.
func (lp *LP) Spent() bool { return lp.lastEffort > 0 && lp.Effort() >= lp.lastEffort }

// withSelectors returns the solution with values for the selectors of the ordered sets, or nil if there are none.
func (lp *LP) withSelectors() []float64 {
	if len(lp.Form.Sets) == 0 {
		return nil
	}
	lp.x = lp.x[:0]
	for j := range lp.Form.Lower {
		lp.x = append(lp.x, lp.Value(j))
	}
	return setSelectors(lp.Form, lp.Box, lp.x)
}

// cutFurther runs one round of the separators, with tangents if they are wanted and may gain more than precision.
func (lp *LP) cutFurther(precision float64, tangents bool) (added bool) {
	const perTerm, perPart = 5, 200
	before, when := len(lp.cuts), schedule.EveryRound
	if lp.otherEffort += len(lp.Pool); tangents {
		lp.otherEffort += perTerm*len(lp.Terms) + perPart*len(lp.Parts)
		when |= schedule.TangentRound
	}
	if added = lp.separate(when, Round{Precision: precision}); added {
		lp.thin(before)
	}
	return added
}

// Refine adds every tangent and envelope that the solution violates.
func (lp *LP) Refine() bool {
	lp.refined = lp.refined || lp.separate(schedule.TangentRound, Round{All: true})
	return lp.refined
}

// Learn adds the tangents at x.
func (lp *LP) Learn(x []float64) {
	for k := range lp.Terms {
		if row, ok := lp.Terms[k].touch(nonconvex.Vector(x)); ok {
			lp.Add(Cut{Row: row, Term: &lp.Terms[k]})
		}
	}
	lp.refined = lp.refined || len(lp.Terms) > 0 || lp.Form.Convex()
}

func (lp *LP) normal() []float64 {
	w := make([]float64, len(lp.Goal.Caps))
	for k, limit := range lp.Goal.Caps {
		if dual := -lp.Dual(k); dual > 0 && limit < math.MaxFloat64 {
			w[k] = dual
		}
	}
	return w
}
