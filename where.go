package pareto

import (
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Limit keeps an objective at most at Value, or at least there if AtLeast is set.
type Limit struct {
	Objective string
	AtLeast   bool
	Value     float64
}

// String returns the limit as in "cost <= 1500".
func (l Limit) String() string {
	relation := " <= "
	if l.AtLeast {
		relation = " >= "
	}
	return l.Objective + relation + input.FormatNumber(l.Value)
}

// shortfall is positive by as much as a value breaks the limit.
func (l Limit) shortfall(value float64) float64 {
	if l.AtLeast {
		return l.Value - value
	}
	return value - l.Value
}

// constraint returns the limit in a unit that makes its tolerance relative to
// front.ScaleOfValue. That of a plain constraint is absolute below 1, and can be
// much of the range of a variance.
func (l Limit) constraint(o program.Objective) program.Constraint {
	factor := 1 / min(front.ScaleOfValue(l.Value), 1)
	c := program.Constraint{Name: l.String(), Body: expr.Scale(factor, o.Body), Lower: math.Inf(-1), Upper: factor * l.Value, Line: o.Line}
	if l.AtLeast {
		c.Lower, c.Upper = c.Upper, math.Inf(1)
	}
	return c
}

// restrict returns a view of p that has the objectives in use, and a constraint
// for each limit on how bad an objective may be. Whatever dominates a solution
// within such limits is within them too, so the front of the view is a part of p's.
func (o *Options) restrict(p *program.Program) (*program.Program, error) {
	view, err := p.Select(o.Objectives)
	if err != nil || len(o.Where) == 0 {
		return view, err
	}
	constraints := slices.Clone(p.Constraints())
	for _, limit := range o.Where {
		only, err := p.Select([]string{limit.Objective})
		if err != nil {
			return nil, fmt.Errorf("limit %s: %w", limit, err)
		}
		objective := only.Objectives()[0]
		switch {
		case !(math.Abs(limit.Value) < math.Inf(1)):
			return nil, fmt.Errorf("limit %s: the value must be a finite number", limit)
		case limit.AtLeast == objective.Maximize:
			constraints = append(constraints, limit.constraint(objective))
		case len(view.Objectives()) != 2 || !slices.Contains(view.Objectives(), objective):
			return nil, fmt.Errorf("limit %s caps how good the objective may be, which needs it to be one of exactly two: "+
				"as a constraint it would put dominated points on the front; limit how bad the others may be instead", limit)
		case o.Checkpoint != "": // The limit that it turns into differs from run to run.
			return nil, fmt.Errorf("limit %s caps how good the objective may be, which a checkpoint cannot resume; "+
				"limit how bad the other may be instead", limit)
		}
	}
	return view.WithConstraints(constraints), nil
}
