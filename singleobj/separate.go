package singleobj

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/simplex"
)

const (
	// smallestViolation is the violation, relative to a cut's terms, that the LP can still act on.
	smallestViolation = 1e-9
	// hiddenViolation is how far, relative to its terms, a row must be violated in
	// truth to get cuts although the LP sees it as slack.
	hiddenViolation = 1e-3
	// worthwhileShare is the part of the mean gain that a cut must promise.
	worthwhileShare = 0.5
)

// measure finds the best cut of each term at the LP's solution.
func (c *cutPool) measure(lp *simplex.LP) {
	for k := range c.terms {
		term := &c.terms[k]
		violation, size := term.measure(lp)
		term.violation, term.detail, term.gain = 0, 0, 0
		switch resolved := lp.Resolves(term.aux, violation); {
		case resolved && violation > smallestViolation*size:
			term.violation = violation
		case violation > hiddenViolation*size && len(term.cut().Entries) > 1:
			term.detail = violation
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
			c.add(lp, cut{row: term.cut(), term: term})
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
			size += e.Value * math.Abs(lp.Value(term.aux)+term.violation)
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
			c.add(lp, cut{row: term.cut(), term: term})
		}
	}
	if len(c.cuts) > before {
		return true
	}
	for k := range c.terms {
		if term := &c.terms[k]; term.detail > 0 {
			c.add(lp, cut{row: term.cut(), term: term})
			c.lopsided = true
		}
	}
	return len(c.cuts) > before
}
