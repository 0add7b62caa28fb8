package core

import (
	"errors"
	"fmt"
	"math"
	"slices"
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

// CheckPolyhedral refuses a form whose front need not lie in the convex hull of finitely many vertices.
func (c *Core) CheckPolyhedral() error {
	const refusal = "only a linear model without integers has a front of vertices, and %s; method weighted-sum finds the extreme supported points of any model"
	variables := c.Form.Source.Variables()
	for _, v := range variables {
		if v.Integer {
			return fmt.Errorf(refusal, fmt.Sprintf("variable %q is integer", v.Name))
		}
	}
	switch {
	case !c.Form.Linear():
		return fmt.Errorf(refusal, "this one is nonlinear")
	case len(c.Form.Sets) > 0 || slices.Contains(c.Form.Integer[len(variables):], true):
		return fmt.Errorf(refusal, "this one has discrete choices, such as logic, ordered sets or semi-continuous variables")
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
