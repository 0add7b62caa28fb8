package relaxation

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

const (
	// lopsidedness is the ratio of a cut's scaled entries at which the LP must be scaled anew.
	lopsidedness = 1e5
	// Cuts are inspected every agingPeriod nodes, and retire if they were slack retirementAge times in a row.
	agingPeriod, retirementAge = 4, 4
	// permanent is the age of a cut that never retires.
	permanent = -1
)

// cutRows are the rows of the LP that are cuts, and where those come from. A tangent that
// retires is forgotten, since it is cheap to find again. Other cuts go back to the pool.
type cutRows struct {
	Terms []Term
	Parts []Part
	Hulls nonconvex.Hulls // of the Parts
	Pool  []*PooledCut
	// FirstCut is the row of the first cut, and Added counts the calls of Add.
	FirstCut, Added int
	// Journal, if set, is told of each cut that is added.
	Journal func(sparse.Row)

	cuts      []Cut
	sets      []*[]sparse.Row // in the pool
	separator string          // the one at work
	lopsided  bool            // a cut has been added that the LP's scaling does not suit
	solves    int
	bookmarks int     // that keep all rows in place
	reach     float64 // how far out tangents have been placed
	drop      []bool
}

// Cut is a row that holds in the whole tree. At most one of Term, Part and Pooled is set.
type Cut struct {
	Row sparse.Row
	// Term is what the cut is a tangent of.
	Term *Term
	// Part is what the cut is an envelope of. Its right side then follows the box.
	Part *Part
	// Pooled is the cut's place in the pool.
	Pooled *PooledCut

	age       int
	version   int // of the part's box that the right side is for
	temporary bool
}

func (c Cut) retired() bool { return c.age >= retirementAge }

// PooledCut is a cut with an upper limit that is kept for when it is violated.
type PooledCut struct {
	Row              sparse.Row
	InUse, Discarded bool
	// Set, if not nil, is the set of cuts that this one comes and goes with.
	Set *[]sparse.Row
}

// Store puts cuts into the pool.
func (lp *LP) Store(rows []sparse.Row) {
	for _, row := range rows {
		lp.Pool = append(lp.Pool, &PooledCut{Row: row})
	}
}

// StoreSets makes the given sets the only ones in the pool, unless it has them all, and reports whether it did. Rows of other sets leave once they are slack.
func (lp *LP) StoreSets(sets []*[]sparse.Row) (changed bool) {
	if !slices.ContainsFunc(sets, func(set *[]sparse.Row) bool { return !slices.Contains(lp.sets, set) }) {
		return false
	}
	lp.Pool = slices.DeleteFunc(lp.Pool, func(cut *PooledCut) bool {
		return cut.Set != nil && (!slices.Contains(sets, cut.Set) || !slices.Contains(lp.sets, cut.Set))
	})
	for _, set := range sets {
		for k := 0; k < len(*set) && !slices.Contains(lp.sets, set); k++ {
			lp.Pool = append(lp.Pool, &PooledCut{Row: (*set)[k], Set: set})
		}
	}
	lp.sets = sets
	return true
}

// CutRows returns the cuts as rows.
func (lp *LP) CutRows() (rows []sparse.Row) {
	for _, cut := range lp.cuts {
		rows = append(rows, cut.Row)
	}
	return rows
}

// Binding returns the cuts from the pool that are not slack.
func (lp *LP) Binding() map[*PooledCut]bool {
	binding := map[*PooledCut]bool{}
	for k, cut := range lp.cuts {
		binding[cut.Pooled] = !lp.Slack(lp.FirstCut + k)
	}
	return binding
}

// Add makes a cut a row of the LP.
func (lp *LP) Add(cut Cut) {
	lp.AddRow(cut.Row)
	lp.Added++
	if lp.record(cut); lp.Journal != nil {
		lp.Journal(cut.Row)
	}
	if term := cut.Term; term != nil {
		lp.lopsided = lp.lopsided || term.Detail > 0 && lp.separator != "" || slices.ContainsFunc(cut.Row.Entries, func(e sparse.Entry) bool {
			return e.Index != term.indicator && math.Abs(e.Value)*lp.Scale(e.Index) > lopsidedness*lp.Scale(term.Aux)
		})
	}
}

func (lp *LP) record(cut Cut) {
	if cut.Part != nil {
		cut.version = cut.Part.Version
	}
	if cut.Pooled != nil {
		cut.Pooled.InUse = true
	}
	lp.cuts = append(lp.cuts, cut)
	lp.check(cut)
}

// check holds a cut against the debug solution.
func (lp *LP) check(cut Cut) {
	switch known := lp.Form.Debug; {
	case known == nil || cut.temporary:
	case cut.Part != nil:
		known.CheckRow("an envelope", cut.Row, lp.Box.Lower, lp.Box.Upper)
	case lp.separator != "":
		known.CheckRow("the separator "+lp.separator, cut.Row, nil, nil)
	default:
		known.CheckRow("a tangent", cut.Row, nil, nil)
	}
}

// Restrict adds a row that need not be valid, until Release is called.
func (lp *LP) Restrict(row sparse.Row) { lp.Add(Cut{Row: row, age: permanent, temporary: true}) }

// Release takes the limits off the rows of Restrict. They leave like any slack cut.
func (lp *LP) Release() {
	for k := range lp.cuts {
		if cut := &lp.cuts[k]; cut.temporary && cut.age == permanent {
			cut.Row.Lower, cut.Row.Upper, cut.age = math.Inf(-1), math.Inf(1), retirementAge-1
			lp.SetRowBounds(lp.FirstCut+k, cut.Row.Lower, cut.Row.Upper)
		}
	}
}

// Global reports whether nothing in the LP but the bounds of the integers depends on the box or on Restrict.
func (lp *LP) Global() bool {
	restricts := func(cut Cut) bool { return cut.temporary && cut.age == permanent }
	return lp.Form.Convex() && len(lp.Form.Sets) == 0 && lp.localAt == 0 && !slices.ContainsFunc(lp.cuts, restricts)
}

// Bookmark returns a function that comes back to the present basis, as after a dive. The box must be as it is now by then.
func (lp *LP) Bookmark() (comeBack func()) {
	program, back := lp.LP, lp.LP.Bookmark()
	lp.bookmarks++
	return func() {
		lp.bookmarks--
		if lp.follow(); lp.LP == program {
			back()
		}
	}
}

// keepLatest forgets all cuts but the last of each term, which is where the search is now.
// It returns the violations that were too fine for the LP.
func (lp *LP) keepLatest() (details sparse.Vector) {
	seen := map[*Term]bool{}
	for k := range slices.Backward(lp.cuts) {
		cut := &lp.cuts[k]
		if cut.age != permanent && (seen[cut.Term] || cut.Term == nil) {
			cut.age = retirementAge
		}
		seen[cut.Term] = true
	}
	lp.forgetRetired()
	for _, term := range lp.Terms {
		if term.Detail > 0 {
			details = append(details, sparse.Entry{Index: term.Aux, Value: term.Detail})
		}
	}
	lp.lopsided = false
	return details
}

// age counts a solve, and from time to time removes the cuts that have long been slack.
func (lp *LP) age() {
	if lp.solves++; lp.solves%agingPeriod != 0 || len(lp.cuts) == 0 || lp.bookmarks > 0 {
		return
	}
	retiring := 0
	for k := range lp.cuts {
		switch cut := &lp.cuts[k]; {
		case cut.age == permanent:
		case !lp.Slack(lp.FirstCut + k):
			cut.age = 0
		default:
			if cut.age++; cut.retired() {
				retiring++
			}
		}
	}
	// Removing rows costs a factorization, so it waits until it pays.
	const leastRetiring, leastShare = 8, 16
	if retiring >= leastRetiring+lp.Rows()/leastShare {
		lp.removeRetired()
	}
}

// thin removes the slack ones among the first cuts if tangents crowd the LP, as rounds of them do at one node.
func (lp *LP) thin(first int) {
	const fewest, perTerm = 50, 3
	if len(lp.cuts) <= fewest+perTerm*(len(lp.Terms)+len(lp.Parts))+len(lp.Pool) || lp.bookmarks > 0 {
		return
	}
	for k := range lp.cuts {
		if cut := &lp.cuts[k]; cut.age != permanent && lp.Slack(lp.FirstCut+k) && k < first && cut.Pooled == nil {
			cut.age = retirementAge
		} else {
			cut.age = min(cut.age, retirementAge-1)
		}
	}
	lp.removeRetired()
}

func (lp *LP) removeRetired() {
	lp.drop = append(lp.drop[:0], make([]bool, lp.FirstCut)...)
	for _, cut := range lp.cuts {
		lp.drop = append(lp.drop, cut.retired())
	}
	lp.RemoveRows(lp.drop)
	lp.forgetRetired()
}

func (lp *LP) forgetRetired() {
	for _, cut := range lp.cuts {
		if cut.retired() && cut.Pooled != nil {
			cut.Pooled.InUse = false
		}
	}
	lp.cuts = slices.DeleteFunc(lp.cuts, Cut.retired)
}
