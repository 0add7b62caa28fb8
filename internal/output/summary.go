package output

import (
	"cmp"
	"encoding/json"
	"io"
	"math"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/reform"
)

// summaryFormat changes when a key of the summary changes its meaning.
const summaryFormat = 1

// summary is the layout of the summary file.
type summary struct {
	Format      int               `json:"format"`
	Method      pareto.Method     `json:"method"`
	Status      pareto.Status     `json:"status"`
	Gap         *float64          `json:"gap"`
	Tolerance   float64           `json:"tolerance"`
	Points      int               `json:"points"`
	Subproblems int64             `json:"subproblems"`
	Nodes       int64             `json:"nodes"`
	Tree        *treeCounts       `json:"tree,omitempty"`
	Seconds     float64           `json:"seconds"`
	Objectives  []scaledObjective `json:"objectives"`
	Where       []string          `json:"where,omitempty"`
	Conflict    []string          `json:"conflict,omitempty"`

	Approximation *approximation `json:"approximation,omitempty"`
	AssumedConvex bool           `json:"assumed_convex,omitempty"`
}

type approximation struct {
	Method      pareto.Approximation `json:"method"`
	Breakpoints [2]int               `json:"breakpoints"`
}

type treeCounts struct {
	Nodes     int64 `json:"nodes"`
	Dominated int64 `json:"dominated"`
	Leaves    int64 `json:"leaves"`
}

type scaledObjective struct {
	Objective
	Scale     float64 `json:"scale"`
	Unbounded bool    `json:"unbounded,omitempty"`
}

// WriteSummary writes the summary file of a run with the options.
func WriteSummary(w io.Writer, options pareto.Options, result *pareto.Result) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(summaryOf(options, result))
}

func summaryOf(options pareto.Options, result *pareto.Result) summary {
	s := summary{
		Format:      summaryFormat,
		Status:      result.Status,
		Tolerance:   result.Tolerance,
		Points:      len(result.Points),
		Method:      options.Method,
		Subproblems: result.Subproblems,
		Nodes:       result.Nodes,
		Tree:        (*treeCounts)(result.Tree),
		Conflict:    result.Conflict,
		Seconds:     seconds(result),

		AssumedConvex: options.AssumeConvex,
	}
	if options.Approximate != "" {
		x := cmp.Or(options.Breakpoints[0], reform.DefaultBreakpoints)
		s.Approximation = &approximation{options.Approximate, [2]int{x, cmp.Or(options.Breakpoints[1], x)}}
	}
	if gap := max(result.Gap, 0); gap < math.Inf(1) {
		s.Gap = &gap
	}
	for _, o := range result.Objectives {
		s.Objectives = append(s.Objectives, scaledObjective{ObjectiveOf(o), o.Scale, o.Unbounded})
	}
	for _, limit := range options.Where {
		s.Where = append(s.Where, limit.String())
	}
	return s
}

// seconds returns the time that a run took, to the microsecond.
func seconds(result *pareto.Result) float64 { return float64(result.Elapsed.Microseconds()) / 1e6 }
