package extended

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// Projection is an extended form in which each indicator only switches one
// variable, so that a relaxation can minimize over it in closed form (Frangioni,
// Gentile, Grande and Pacifici 2011). What is left is separable but for Rows.
type Projection struct {
	Blocks []Block
	// Rows hold no indicator and no term.
	Rows []sparse.Row
}

// Block is a variable with its terms, and with its switch if it has one.
type Block struct {
	Variable int
	Switch   *Switch
	Terms    []*Term
}

// Project returns the projection of e, or says why it has none.
func (e *Form) Project() (*Projection, error) {
	if !e.Convex() {
		return nil, errors.New("the model is not convex")
	}
	blocks, owner, err := e.findBlocks()
	if err != nil {
		return nil, err
	}
	p, box := &Projection{}, e.Domain()
	box.Propagate()
	for j, block := range blocks {
		if _, owned := owner[j]; owned {
			continue
		}
		if !expr.Finite(box.Upper[j] - box.Lower[j]) {
			return nil, fmt.Errorf("%s has no finite bounds", e.name(j))
		}
		p.Blocks = append(p.Blocks, block)
	}
	for _, row := range e.Rows {
		k := slices.IndexFunc(row.Entries, func(e sparse.Entry) bool { _, owned := owner[e.Index]; return owned })
		if k < 0 {
			p.Rows = append(p.Rows, row)
			continue
		}
		j := row.Entries[k].Index
		if !e.Integer[j] {
			return nil, errors.New("a nonlinear term is in a constraint or in another term, and they must all be in the objectives")
		}
		if other := slices.IndexFunc(row.Entries, func(e sparse.Entry) bool { return e.Index != j && e.Index != owner[j] }); other >= 0 {
			return nil, fmt.Errorf("the indicator %s shares a constraint with %s, and it may only be in the bounds of %s",
				e.name(j), e.name(row.Entries[other].Index), e.name(owner[j]))
		}
	}
	return p, nil
}

// findBlocks returns a block for each variable, and the variable that each indicator and each Aux belongs to.
func (e *Form) findBlocks() (blocks []Block, owner map[int]int, err error) {
	switch {
	case len(e.Quadratics) > 0 || slices.ContainsFunc(e.Terms, func(t Term) bool { return t.Over != None }):
		return nil, nil, errors.New("a nonlinear term has several variables")
	case len(e.Sets) > 0:
		return nil, nil, errors.New("the model has ordered sets")
	case !slices.ContainsFunc(e.Terms, func(t Term) bool { return t.Switch != nil }):
		return nil, nil, errors.New("no nonlinear term is switched by a binary")
	}
	blocks, owner = make([]Block, len(e.Lower)), map[int]int{}
	for j := range blocks {
		blocks[j].Variable = j
	}
	for k := range e.Terms {
		term := &e.Terms[k]
		block, s := &blocks[term.Arg], term.Switch
		block.Terms, owner[term.Aux] = append(block.Terms, term), term.Arg
		if s == nil {
			continue
		}
		if other, taken := owner[s.Indicator]; taken && other != term.Arg || len(blocks[s.Indicator].Terms) > 0 {
			return nil, nil, fmt.Errorf("the indicator %s switches more than one variable", e.name(s.Indicator))
		}
		if s.Off != 0 || s.On.Lower < 0 || e.Integer[term.Arg] {
			return nil, nil, fmt.Errorf("%s is not a continuous variable that is 0 when off and not negative when on", e.name(term.Arg))
		}
		block.Switch, owner[s.Indicator] = s, term.Arg
	}
	for _, block := range blocks {
		if _, owned := owner[block.Variable]; owned && block.Terms != nil ||
			block.Switch != nil && slices.ContainsFunc(block.Terms, func(t *Term) bool { return t.Switch == nil }) {
			return nil, nil, fmt.Errorf("%s is in a term that cannot be switched off", e.name(block.Variable))
		}
	}
	return blocks, owner, nil
}

func (e *Form) name(j int) string {
	if variables := e.Source.Variables(); j < len(variables) {
		return variables[j].Name
	}
	return "an auxiliary variable"
}

// Breakpoint returns where on the interval, which is not negative, the convex
// cost g of being on is least per unit: g(p)/p. Up to there the envelope of an
// on/off term is a line through the origin, and from there on it is g (Frangioni,
// Furini and Gentile 2016). The sign of p*g'(p) - g(p), which rises, tells the side.
func Breakpoint(value, slope func(p float64) float64, on expr.Interval) float64 {
	return on.Bisect(func(p float64) bool {
		if p == 0 {
			return value(0) <= 0
		}
		return !(p*slope(p) < value(p))
	})
}
