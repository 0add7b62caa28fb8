package translate

import "github.com/pareto-minlp/pareto/internal/expr"

// accumulator collects the terms of the sums under way, the innermost last, so
// that a linear expression comes out as one flat sum however it was written.
type accumulator struct {
	constant float64
	coefs    []float64
	args     []*expr.Node
	// start is where the innermost sum's terms begin.
	start int
	// places has, for each variable, where its term was last put.
	places []int
}

// add adds coef*n. A multiple of a variable joins the last one, if that is in the same sum.
func (a *accumulator) add(coef float64, n *expr.Node) {
	switch n.Op {
	case expr.OpConst:
		a.constant += coef * n.Value
		return
	case expr.OpVar:
		place := &a.places[n.Var.Index]
		if *place >= a.start && *place < len(a.args) && a.args[*place] == n {
			a.coefs[*place] += coef
			return
		}
		*place = len(a.args)
	}
	a.coefs, a.args = append(a.coefs, coef), append(a.args, n)
}

// collect returns the sum of what add adds.
func (a *accumulator) collect(add func(scale float64)) *expr.Node {
	outerStart, outerConstant := a.start, a.constant
	a.start, a.constant = len(a.args), 0
	add(1)
	sum := expr.Sum(a.constant, a.coefs[a.start:], a.args[a.start:])
	a.coefs, a.args = a.coefs[:a.start], a.args[:a.start]
	a.start, a.constant = outerStart, outerConstant
	return sum
}
