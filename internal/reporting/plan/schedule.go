package plan

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/reading/results"
	"github.com/pareto-minlp/pareto/internal/reporting/figure"
)

// usualStrips is the most quantities that a schedule shows unless all are asked for.
const usualStrips = 6

// Schedule gives each name in a solution a strip: all of them, or those that tell most.
func (p Plan) Schedule(solution results.Row, all bool) (s figure.Schedule, err error) {
	if s.Periods = numbersOf(p.Rows); len(s.Periods) < 2 {
		return s, errors.New("--plot: the plan has no periods, which are two or more numbers in an index, as in volume[3]; " +
			"choose such variables with --variables, or leave out --solutions to draw the point")
	}
	s.Strips, s.Times = p.strips(solution), p.plant.Timeline(solution.Values)
	switch {
	case all && len(s.Strips) > figure.MaxStrips:
		return s, fmt.Errorf("--variables: a plot shows at most %d", figure.MaxStrips)
	case all:
	case p.plant != nil && p.plant.Reservoirs != nil:
		s.Strips, s.Columns = valleyStrips(s.Strips, p.plant.Reservoirs), 2
	case p.plant != nil:
		s.Strips = plantStrips(s.Strips)
	default:
		if telling := slices.DeleteFunc(slices.Clone(s.Strips), isSwitchOrFlat); len(telling) > 0 {
			s.Strips = telling
		}
		s.Strips = s.Strips[:min(len(s.Strips), usualStrips)]
	}
	return s, nil
}

func (p Plan) strips(solution results.Row) (strips []figure.Strip) {
	for _, column := range p.Columns {
		if column.Constant {
			continue
		}
		curve := figure.Curve{Name: strings.Join(column.Indices, ", ")}
		for row := range p.Rows {
			curve.Values = append(curve.Values, column.Value(solution, row))
		}
		if len(strips) == 0 || strips[len(strips)-1].Name != column.Name {
			strips = append(strips, figure.Strip{Name: column.Name, Unit: p.plant.UnitOf(column.Name, p.Currency)})
		}
		strips[len(strips)-1].Curves = append(strips[len(strips)-1].Curves, curve)
	}
	return strips
}

// isSwitchOrFlat reports whether a strip has only zeros and ones, or never changes.
func isSwitchOrFlat(s figure.Strip) bool {
	binary, flat := true, true
	for _, curve := range s.Curves {
		values := slices.DeleteFunc(slices.Clone(curve.Values), math.IsNaN)
		binary = binary && !slices.ContainsFunc(values, func(v float64) bool { return min(math.Abs(v), math.Abs(v-1)) > tolerance.Feasibility })
		flat = flat && slices.Min(values) == slices.Max(values)
	}
	return binary || flat
}
