package singleobj

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reform"
	"github.com/pareto-minlp/pareto/internal/singleobj/internal/simplex"
	"github.com/pareto-minlp/pareto/internal/sparse"
)

const (
	// lopsidedness is the ratio of a cut's scaled entries at which the LP must be scaled anew.
	lopsidedness = 1e5
	// farthestTangent is where the search for a cut that bounds the LP ends.
	farthestTangent = 1e12
	// Cuts are inspected every agingPeriod nodes, and retire if they were slack retirementAge times in a row.
	agingPeriod, retirementAge = 4, 4
	// permanent is the age of a cut that never retires.
	permanent = -1
)

// cutPool manages the rows of the LP that approximate the terms. Cuts hold in
// the whole tree. One that retires is forgotten, since it is cheap to find again.
type cutPool struct {
	terms     []termState
	nonlinear []nonlinearRow
	first     int // the row of the first cut
	cuts      []cut
	lopsided  bool // a cut has been added that the LP's scaling does not suit
	nodes     int
	reach     float64 // how far out tangents have been placed
	drop      []bool
}

type cut struct {
	term *termState
	line line
	age  int
}

func (c cut) retired() bool { return c.age >= retirementAge }

type termState struct {
	estimator
	point     termPoint // at which line and violation were computed
	line      line
	violation float64
	tooFine   bool    // the term is clearly violated, but by less than the LP resolves
	gain      float64 // the most that cutting could add to the bound, at the present duals
}

// nonlinearRow is a row of the LP that has auxiliary variables.
type nonlinearRow struct {
	index  int
	weight float64       // in the goal, if it is an objective
	terms  sparse.Vector // the sizes of its coefficients, by term
}

// begin makes the first cuts for an LP with the given other rows.
func (c *cutPool) begin(form *reform.Extended, rows []sparse.Row) {
	c.first, c.reach = len(rows), 1
	termOf := map[int]int{}
	for k := range form.Terms {
		termOf[form.Terms[k].Aux] = k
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
	c.terms = make([]termState, len(form.Terms))
	for k := range form.Terms {
		term := &form.Terms[k]
		e, lines := newEstimator(term, form.Integer[term.Arg])
		c.terms[k] = termState{estimator: e, point: termPoint{arg: math.NaN()}}
		age := 0
		if math.IsInf(term.Domain.Upper-term.Domain.Lower, 1) {
			age = permanent // the LP may be unbounded without them
		}
		for _, l := range lines {
			c.cuts = append(c.cuts, cut{&c.terms[k], l, age})
		}
	}
}

// rows returns the cuts as rows.
func (c *cutPool) rows() (rows []sparse.Row) {
	for _, cut := range c.cuts {
		rows = append(rows, cut.term.row(cut.line))
	}
	return rows
}

func (c *cutPool) add(lp *simplex.LP, term *termState, l line, age int) {
	lp.AddRow(term.row(l))
	c.cuts = append(c.cuts, cut{term, l, age})
	if ratio := math.Abs(l.slope) * lp.Scale(term.Arg) / lp.Scale(term.Aux); ratio > lopsidedness {
		c.lopsided = true
	}
}

// keepLatest forgets all cuts but the last of each term, which is where the search is now.
// It returns the violations that were too fine for the LP.
func (c *cutPool) keepLatest() (details sparse.Vector) {
	seen := map[*termState]bool{}
	slices.Reverse(c.cuts)
	c.cuts = slices.DeleteFunc(c.cuts, func(cut cut) bool {
		older := seen[cut.term]
		seen[cut.term] = true
		return older && cut.age != permanent
	})
	slices.Reverse(c.cuts)
	for k := range c.terms {
		term := &c.terms[k]
		if term.tooFine {
			details = append(details, sparse.Entry{Index: term.Aux, Value: term.estimator.violation(term.line, term.point)})
		}
		term.point.arg = math.NaN()
	}
	c.lopsided = false
	return details
}

// linearizeAt adds the tangents at the extended point x.
func (c *cutPool) linearizeAt(lp *simplex.LP, x []float64) {
	for k := range c.terms {
		term := &c.terms[k]
		if s := term.Switch; s != nil && s.Share(x[s.Indicator]) == 0 {
			continue
		}
		if l := term.support(term.Domain.Clamp(x[term.Arg])); l.finite() && math.Abs(l.slope) <= term.steepest {
			c.add(lp, term, l, 0)
		}
	}
}

// reachFarther answers an unbounded LP with tangents farther out along the
// unbounded arguments. It returns false when there are none left to try.
func (c *cutPool) reachFarther(lp *simplex.LP) bool {
	const stride = 4
	before := len(c.cuts)
	for len(c.cuts) == before && c.reach < farthestTangent {
		c.reach *= stride
		for k := range c.terms {
			term := &c.terms[k]
			for _, end := range [2]float64{term.Domain.Lower, term.Domain.Upper} {
				if l := term.support(term.anchor + math.Copysign(c.reach, end)); math.IsInf(end, 0) && l.finite() {
					c.add(lp, term, l, permanent)
				}
			}
		}
	}
	return len(c.cuts) > before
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
	if retiring < leastRetiring+lp.Rows()/leastShare {
		return
	}
	c.drop = append(c.drop[:0], make([]bool, c.first)...)
	for _, cut := range c.cuts {
		c.drop = append(c.drop, cut.retired())
	}
	lp.RemoveRows(c.drop)
	c.cuts = slices.DeleteFunc(c.cuts, cut.retired)
}
