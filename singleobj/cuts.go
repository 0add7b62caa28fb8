package singleobj

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/simplex"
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

// solution is a value for each variable: that of the LP, or a vector.
type solution = nonconvex.Solution

type vector = nonconvex.Vector

// estimator makes the cuts aux >= linear of one nonlinear part of the form.
type estimator interface {
	// measure finds the best cut for x. It returns its violation, and the size of its terms.
	measure(x solution) (violation, size float64)
	// cut returns what measure has found.
	cut() sparse.Row
	// touch returns the cut that is exact at x, if it is fit for the LP.
	touch(x solution) (sparse.Row, bool)
	// farOut returns cuts at that distance along the unbounded directions.
	farOut(reach float64) []sparse.Row
}

// cutPool manages the rows of the LP that are cuts. They hold in the whole tree.
// A tangent that retires is forgotten, since it is cheap to find again.
// Other cuts go back to the shelf.
type cutPool struct {
	terms     []termState
	parts     []partState
	nonlinear []nonlinearRow
	shelf     []shelvedCut
	first     int // the row of the first cut
	cuts      []cut
	lopsided  bool // a cut has been added that the LP's scaling does not suit
	nodes     int
	reach     float64 // how far out tangents have been placed
	drop      []bool
	// journal, if set, is told of each cut that is added.
	journal func(sparse.Row)
}

type cut struct {
	row sparse.Row
	age int

	// A cut is a tangent of a term, an envelope of a part as of a version of its box,
	// a cut from the shelf, or a passing limit.
	term    *termState
	part    *partState
	version int
	shelved bool
	shelf   int
	passing bool
}

func (c cut) retired() bool { return c.age >= retirementAge }

type termState struct {
	estimator
	aux, indicator int     // the latter may be extended.None
	violation      float64 // zero unless the LP can act on it
	detail         float64 // a clear violation that is too fine for the LP, or zero
	gain           float64 // the most that cutting could add to the bound, at the present duals
}

// nonlinearRow is a row of the LP that has auxiliary variables.
type nonlinearRow struct {
	index  int
	weight float64       // in the goal, if it is an objective
	terms  sparse.Vector // the sizes of its coefficients, by term
}

// begin makes the first cuts for an LP with the given other rows.
func (c *cutPool) begin(form *extended.Form, rows []sparse.Row) {
	c.first, c.reach = len(rows), 1
	c.terms = make([]termState, len(form.Terms), len(form.Terms)+len(form.Quadratics))
	for k := range form.Terms {
		term := &form.Terms[k]
		e, lines := newTangents(form, term)
		c.terms[k] = termState{estimator: e, aux: term.Aux, indicator: extended.None}
		if term.Switch != nil {
			c.terms[k].indicator = term.Switch.Indicator
		}
		age := 0
		if math.IsInf(term.Domain.Width(), 1) || term.Over != extended.None {
			age = permanent // the LP may be unbounded without them
		}
		if last := len(lines) - 1; age != permanent && last > 1 {
			lines = []line{lines[1], lines[last]} // most of the others would only be slack rows
		}
		for _, l := range lines {
			c.cuts = append(c.cuts, cut{row: e.row(l), term: &c.terms[k], age: age})
		}
	}
	for k := range form.Quadratics {
		q := &form.Quadratics[k]
		c.terms = append(c.terms, termState{estimator: newGradients(form, q), aux: q.Aux, indicator: extended.None})
	}
	c.findNonlinearRows(rows)
}

func (c *cutPool) findNonlinearRows(rows []sparse.Row) {
	termOf := map[int]int{}
	for k := range c.terms {
		termOf[c.terms[k].aux] = k
	}
	for i, row := range rows {
		nonlinear := nonlinearRow{index: i}
		for _, e := range row.Entries {
			if k, ok := termOf[e.Index]; ok {
				nonlinear.terms = append(nonlinear.terms, sparse.Entry{Index: k, Value: math.Abs(e.Value)})
			}
		}
		if nonlinear.terms != nil {
			c.nonlinear = append(c.nonlinear, nonlinear)
		}
	}
}

// rows returns the cuts as rows.
func (c *cutPool) rows() (rows []sparse.Row) {
	for _, cut := range c.cuts {
		rows = append(rows, cut.row)
	}
	return rows
}

func (c *cutPool) add(lp *simplex.LP, added cut) {
	lp.AddRow(added.row)
	if c.cuts = append(c.cuts, added); c.journal != nil {
		c.journal(added.row)
	}
	if term := added.term; term != nil {
		c.lopsided = c.lopsided || slices.ContainsFunc(added.row.Entries, func(e sparse.Entry) bool {
			return e.Index != term.indicator && math.Abs(e.Value)*lp.Scale(e.Index) > lopsidedness*lp.Scale(term.aux)
		})
	}
}

// keepLatest forgets all cuts but the last of each term, which is where the search is now.
// It returns the violations that were too fine for the LP.
func (c *cutPool) keepLatest() (details sparse.Vector) {
	seen := map[*termState]bool{}
	for k := range slices.Backward(c.cuts) {
		cut := &c.cuts[k]
		if cut.age != permanent && (seen[cut.term] || cut.term == nil) {
			cut.age = retirementAge
		}
		seen[cut.term] = true
	}
	c.forgetRetired()
	for _, term := range c.terms {
		if term.detail > 0 {
			details = append(details, sparse.Entry{Index: term.aux, Value: term.detail})
		}
	}
	c.lopsided = false
	return details
}

// linearizeAt adds the tangents at the extended point x.
func (c *cutPool) linearizeAt(lp *simplex.LP, x vector) {
	for k := range c.terms {
		if row, ok := c.terms[k].touch(x); ok {
			c.add(lp, cut{row: row, term: &c.terms[k]})
		}
	}
}

// age counts a node, and from time to time removes the cuts that have long been slack.
func (c *cutPool) age(lp *simplex.LP) {
	if c.nodes++; c.nodes%agingPeriod != 0 || len(c.cuts) == 0 {
		return
	}
	retiring := 0
	for k := range c.cuts {
		switch cut := &c.cuts[k]; {
		case cut.age == permanent:
		case !lp.Slack(c.first + k):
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
		c.removeRetired(lp)
	}
}

// thin removes the slack ones among the first cuts if tangents crowd the LP, as rounds of them do at one node.
func (c *cutPool) thin(lp *simplex.LP, first int) {
	const fewest, perTerm = 50, 3
	if len(c.cuts) > fewest+perTerm*(len(c.terms)+len(c.parts))+len(c.shelf) {
		c.removeSlack(lp, func(k int) bool { return k < first && !c.cuts[k].shelved })
	}
}

// removeSlack removes those of the selected cuts that are slack, and no others.
func (c *cutPool) removeSlack(lp *simplex.LP, selected func(k int) bool) {
	for k := range c.cuts {
		if cut := &c.cuts[k]; cut.age != permanent && lp.Slack(c.first+k) && selected(k) {
			cut.age = retirementAge
		} else {
			cut.age = min(cut.age, retirementAge-1)
		}
	}
	c.removeRetired(lp)
}

func (c *cutPool) removeRetired(lp *simplex.LP) {
	c.drop = append(c.drop[:0], make([]bool, c.first)...)
	for _, cut := range c.cuts {
		c.drop = append(c.drop, cut.retired())
	}
	lp.RemoveRows(c.drop)
	c.forgetRetired()
}

func (c *cutPool) forgetRetired() {
	for _, cut := range c.cuts {
		if cut.retired() && cut.shelved {
			c.shelf[cut.shelf].inUse = false
		}
	}
	c.cuts = slices.DeleteFunc(c.cuts, cut.retired)
}
