package core

import (
	"errors"
	"fmt"
	"math"
)

// CheckTolerance refuses what is no gap.
func CheckTolerance(gap float64) error {
	if !(gap >= 0) || math.IsInf(gap, 1) {
		return fmt.Errorf("the tolerance is %g; it must be a number that is not negative", gap)
	}
	return nil
}

// CheckFront refuses a form, or a gap, that a method for fronts cannot work with.
func (c *Core) CheckFront(gap float64) error {
	if len(c.Form.Objectives) < 2 {
		return errors.New("the method needs two or more objectives")
	}
	return CheckTolerance(gap)
}

// CheckEnumerable refuses a form whose integers the classic method cannot try value by value.
func (c *Core) CheckEnumerable() error {
	switch {
	case len(c.Form.Sets) > 0:
		return errors.New("method classic takes neither ordered sets nor semi-continuous variables without bounds")
	case c.Projection != nil:
		return errors.New("the perspective form p2r is a relaxation of its own, so it does not go with method classic")
	}
	for j, v := range c.Form.Source.Variables() {
		if v.Integer && math.IsInf(c.Form.Upper[j]-c.Form.Lower[j], 1) && !c.Form.Infeasible {
			return fmt.Errorf("method classic tries each value of an integer variable, so %q needs finite bounds", v.Name)
		}
	}
	return nil
}

// CheckResumable refuses a checkpoint for a run that proves nothing.
func (c *Core) CheckResumable() error {
	if c.AssumeConvex {
		return errors.New("a checkpoint keeps proofs, and assuming convexity gives none; use one or the other")
	}
	return nil
}
