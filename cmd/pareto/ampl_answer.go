package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/pick"
	"github.com/pareto-minlp/pareto/internal/running/destination"
)

// The values of AMPL's solve_result_num. Each hundred has a meaning: solved,
// solved with a doubt, infeasible, unbounded, stopped by a limit, and failed.
var statusCodes = map[pareto.Status]int{
	pareto.Complete: 0, pareto.Heuristic: 100, pareto.Infeasible: 200, pareto.Unbounded: 300,
	pareto.TimeLimit: 400, pareto.MemoryLimit: 400, pareto.Interrupted: 401, pareto.Stalled: 402,
}

const (
	// codeWithoutPoint is added to a limit that came before the first point.
	codeWithoutPoint = 70
	codeFailure      = 500
	codeNoSuchPoint  = 501
)

// answer writes the .sol file, which has room for one point of the front.
type answer struct {
	header *nl.Header
	// objectives are those of the .nl file that are in play, in its order.
	objectives []program.Objective
	// point is the number of the point that the user wants, or zero.
	point int
	// assumed is set if the run assumes convexity.
	assumed bool
}

// addTo puts the .sol file in the place of the front on standard output.
func (a *answer) addTo(outputs []writer[*pareto.Result], path string) ([]writer[*pareto.Result], error) {
	outputs = slices.DeleteFunc(outputs, func(o writer[*pareto.Result]) bool { return o.flag == "" })
	for _, o := range outputs {
		if o.file.Replaces(path) {
			return nil, fmt.Errorf("%s: option %s would overwrite the solution file", path, o.flag)
		}
	}
	file, err := destination.Check(path)
	return append(outputs, writer[*pareto.Result]{write: a.write, file: file}), err
}

func (a *answer) write(w io.Writer, result *pareto.Result) error {
	solution := nl.Solution{
		Message:   "pareto " + version() + ": " + closingLine(result, a.assumed),
		Objective: slices.IndexFunc(a.objectives, func(o program.Objective) bool { return o.Name == result.Objectives[0].Name }),
		Code:      resultCode(result),
	}
	switch chosen := a.point - 1; {
	case len(result.Points) == 0:
	case chosen >= len(result.Points):
		solution.Message += fmt.Sprintf("\nthere is no point %d", a.point)
		solution.Code = codeNoSuchPoint
	default:
		front := reporting.NewFront("", result.Front())
		if a.point == 0 {
			chosen = pick.New(front).Balanced()
		}
		solution.Message += "\n" + describePoint(front, chosen)
		solution.Values = result.Points[chosen].Variables
	}
	return a.header.WriteSolution(w, solution)
}

func resultCode(result *pareto.Result) int {
	code, known := statusCodes[result.Status]
	switch {
	case !known:
		return codeFailure
	case len(result.Points) > 0 || hasNoFront(result.Status):
		return code
	case finished(result.Status):
		return codeFailure
	}
	return code + codeWithoutPoint
}

func describePoint(front reporting.Front, index int) string {
	values := front.Describe(index, reporting.ValueDigits)
	if len(front.Points) == 1 {
		return values
	}
	return fmt.Sprintf("point %d of %d has %s", index+1, len(front.Points), values)
}
