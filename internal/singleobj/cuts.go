package singleobj

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reform"
	"github.com/pareto-minlp/pareto/internal/singleobj/internal/simplex"
	"github.com/pareto-minlp/pareto/internal/sparse"
)

const (
	// smallestViolation is the violation, relative to a cut's terms, that the LP can still act on.
	smallestViolation = 1e-9
	// hiddenViolation is how far, relative to its terms, a row must be violated in
	// truth to get cuts although the LP sees it as slack.
	hiddenViolation = 1e-3
	// worthwhileShare is the part of the mean gain that a cut must promise.
	worthwhileShare = 0.5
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

// measure finds the best cut of each term at the LP's solution.
func (c *cutPool) measure(lp *simplex.LP) {
	for k := range c.terms {
		term := &c.terms[k]
		p := termPoint{arg: lp.Value(term.Arg), aux: lp.Value(term.Aux), share: 1}
		if s := term.Switch; s != nil {
			p.share = s.Share(lp.Value(s.Indicator))
		}
		term.gain = 0
		if p == term.point {
			continue
		}
		term.point, term.line = p, term.best(p)
		term.violation = term.estimator.violation(term.line, p)
		size := math.Abs(term.line.slope*p.arg) + math.Abs(term.line.intercept) + math.Abs(p.aux)
		resolved := lp.Resolves(term.Aux, term.violation)
		term.tooFine = !resolved && term.violation > hiddenViolation*size && term.line.slope != 0
		if !(term.violation > smallestViolation*size) || !resolved {
			term.violation = 0
		}
	}
}

// separate adds the cuts that promise most, if all together could raise the
// bound by more than precision. It reports whether it added any.
func (c *cutPool) separate(lp *simplex.LP, precision float64) bool {
	if len(c.terms) == 0 {
		return false
	}
	c.measure(lp)
	for i := range c.nonlinear {
		c.price(lp, &c.nonlinear[i])
	}
	total, violated := 0.0, 0
	for k := range c.terms {
		if gain := c.terms[k].gain; gain > 0 {
			total += gain
			violated++
		}
	}
	if total <= precision {
		return false
	}
	// If the total is infinite, this selects the terms that make it so.
	worthwhile := worthwhileShare * total / float64(violated)
	for k := range c.terms {
		if term := &c.terms[k]; term.gain >= worthwhile {
			c.add(lp, term, term.line, 0)
		}
	}
	return true
}

// price adds to the gain of each term what its violation is worth in this row.
// A row that is slack only because its terms are underestimated has no price
// yet, so its terms are urgent.
func (c *cutPool) price(lp *simplex.LP, row *nonlinearRow) {
	price := math.Abs(lp.Dual(row.index)) + row.weight
	if price == 0 {
		hidden, size := 0.0, 0.0
		for _, e := range row.terms {
			term := &c.terms[e.Index]
			hidden += e.Value * term.violation
			size += e.Value * math.Abs(term.point.aux+term.violation)
		}
		if hidden-lp.Room(row.index) <= hiddenViolation*size {
			return
		}
		price = math.Inf(1)
	}
	for _, e := range row.terms {
		if term := &c.terms[e.Index]; term.violation > 0 {
			term.gain += price * e.Value * term.violation
		}
	}
}

// setWeights tells the pool what each objective costs directly.
func (c *cutPool) setWeights(weights []float64) {
	for i := range c.nonlinear {
		if row := &c.nonlinear[i]; row.index < len(weights) {
			row.weight = weights[row.index]
		}
	}
}

// separateAll adds a cut for each violated term and reports whether there was one.
func (c *cutPool) separateAll(lp *simplex.LP) bool {
	c.measure(lp)
	before := len(c.cuts)
	for k := range c.terms {
		if term := &c.terms[k]; term.violation > 0 {
			c.add(lp, term, term.line, 0)
		}
	}
	if len(c.cuts) > before {
		return true
	}
	for k := range c.terms {
		if term := &c.terms[k]; term.tooFine {
			c.add(lp, term, term.line, 0)
			c.lopsided = true
		}
	}
	return len(c.cuts) > before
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
