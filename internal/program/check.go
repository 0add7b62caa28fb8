package program

import (
	"errors"
	"fmt"
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// Feasibility is the promised tolerance on bounds and constraints.
const Feasibility = tolerance.Feasibility

// ErrUndefined is wrapped by the error for a solution at which an objective has no value.
var ErrUndefined = errors.New("undefined")

// Check returns an error that names the first thing x violates: a bound or a
// constraint by more than the tolerance times its yardstick, integrality by anything,
// the domain of an objective, a semi-continuous range or an ordered set.
func (p *Program) Check(x []float64, tolerance float64) error {
	_, err := p.Accept(x, tolerance)
	return err
}

// Accept is Check that also returns what Minimized does.
func (p *Program) Accept(x []float64, tolerance float64) (y []float64, err error) {
	if err := p.checkConstraints(x, tolerance); err != nil {
		return nil, err
	}
	return p.acceptObjectives(x, p.Minimized(x), tolerance)
}

// acceptObjectives is the rest of Accept for a solution that meets the bounds and the constraints.
func (p *Program) acceptObjectives(x, y []float64, tolerance float64) ([]float64, error) {
	for k, o := range p.objectives {
		if !expr.Finite(y[k]) {
			return nil, fmt.Errorf("objective %q is %w", o.Name, ErrUndefined)
		}
	}
	return y, p.checkDisjunctions(x, tolerance)
}

func (p *Program) checkConstraints(x []float64, allowed float64) error {
	if len(x) != len(p.variables) {
		return fmt.Errorf("the solution has %d values for %d variables", len(x), len(p.variables))
	}
	for j, v := range p.variables {
		if err := checkVariable(v, x[j], allowed); err != nil {
			return err
		}
	}
	for i := range p.constraints {
		if err := p.constraints[i].check(x, allowed); err != nil {
			return err
		}
	}
	return nil
}

func checkVariable(v *expr.Variable, value, allowed float64) error {
	if outside(v, value, expr.Interval{Lower: v.Lower, Upper: v.Upper}, allowed) {
		return fmt.Errorf("variable %q is %g, outside [%g, %g]", v.Name, value, v.Lower, v.Upper)
	}
	if v.Integer && value != math.Round(value) {
		return fmt.Errorf("variable %q is %g, not a whole number", v.Name, value)
	}
	return nil
}

func (c *Constraint) check(x []float64, allowed float64) error {
	if c.IsLogical() {
		if !Satisfied(c.Body, x, allowed) {
			return fmt.Errorf("logical constraint %q does not hold", c.Name)
		}
	} else if value := c.Body.Eval(x); !c.Holds(value, x, allowed) {
		return fmt.Errorf("constraint %q is %g, outside [%g, %g]", c.Name, value, c.Lower, c.Upper)
	}
	return nil
}

// Minimized returns the objective vector of x, with maximized objectives negated.
func (p *Program) Minimized(x []float64) []float64 {
	y := make([]float64, len(p.objectives))
	for k, o := range p.objectives {
		y[k] = o.Sign() * o.Body.Eval(x)
	}
	return y
}
