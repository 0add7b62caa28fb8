package program

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// Checker is Program.Accept for very many solutions. It holds the bounds and the linear constraints in flat
// lists, which pass those that plainly hold without a walk through expressions. It is not safe for concurrent use.
type Checker struct {
	program    *Program
	bounds     []flatBounds
	rows       []flatRow
	objectives []*expr.Tape
	indices    []int32
	coefs      []float64
}

type flatBounds struct {
	lower, upper float64
	integer      bool
}

// flatRow is a constraint whose entries end at end. One that is not linear has limits that nothing meets.
type flatRow struct {
	end            int
	lower, upper   float64
	leastYardstick float64
}

// NewChecker returns the checker of a program that will not change.
func NewChecker(p *Program) *Checker { return &Checker{program: p} }

func (c *Checker) flatten() {
	for _, o := range c.program.objectives {
		c.objectives = append(c.objectives, expr.NewTape(o.Body))
	}
	for _, v := range c.program.variables {
		c.bounds = append(c.bounds, flatBounds{max(v.Lower, -math.MaxFloat64), min(v.Upper, math.MaxFloat64), v.Integer})
	}
	for _, constraint := range c.program.constraints {
		row := flatRow{lower: math.NaN(), upper: math.NaN()}
		if constraint.Body.IsAffine() {
			flat := expr.Flatten(constraint.Body)
			row.lower, row.upper = max(constraint.Lower-flat.Constant, -math.MaxFloat64), min(constraint.Upper-flat.Constant, math.MaxFloat64)
			for _, e := range flat.Linear {
				c.indices, c.coefs = append(c.indices, int32(e.Index)), append(c.coefs, e.Value)
				if b := c.bounds[e.Index]; !b.integer {
					row.leastYardstick = min(row.leastYardstick+math.Abs(e.Value)*min(b.upper-b.lower, 1), 1)
				}
			}
		}
		row.end = len(c.indices)
		c.rows = append(c.rows, row)
	}
}

// Accept gives the answer of Program.Accept.
func (c *Checker) Accept(x []float64, allowed float64) (y []float64, err error) {
	if c.bounds == nil {
		c.flatten()
	}
	p := c.program
	if len(x) != len(c.bounds) {
		return p.Accept(x, allowed)
	}
	for j, b := range c.bounds {
		if value := x[j]; !(b.lower <= value && value <= b.upper) || b.integer && value != math.Round(value) {
			if err := checkVariable(p.variables[j], value, allowed); err != nil {
				return nil, err
			}
		}
	}
	k := 0
	for i, row := range c.rows {
		value := 0.0
		for ; k < row.end; k++ {
			value += c.coefs[k] * x[c.indices[k]]
		}
		// Half of the tolerance is left for the rounding in which the flat sum differs.
		if margin := allowed * row.leastYardstick / 2; !(row.lower-margin <= value && value <= row.upper+margin) {
			if err := p.constraints[i].check(x, allowed); err != nil {
				return nil, err
			}
		}
	}
	y = make([]float64, len(c.objectives))
	for k, tape := range c.objectives {
		y[k] = p.objectives[k].Sign() * tape.Eval(x)
	}
	return p.acceptObjectives(x, y, allowed)
}
