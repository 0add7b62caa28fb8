package output

import (
	"encoding/json"
	"io"
	"math"

	"github.com/pareto-minlp/pareto"
)

// summaryFormat changes when a key of the summary changes its meaning.
const summaryFormat = 1

// summary is the layout of the summary file.
type summary struct {
	Format     int               `json:"format"`
	Status     pareto.Status     `json:"status"`
	Gap        *float64          `json:"gap"`
	Tolerance  float64           `json:"tolerance"`
	Points     int               `json:"points"`
	Nodes      int64             `json:"nodes"`
	Seconds    float64           `json:"seconds"`
	Objectives []scaledObjective `json:"objectives"`
}

type scaledObjective struct {
	Objective
	Scale float64 `json:"scale"`
}

// WriteSummary writes the summary file.
func WriteSummary(w io.Writer, result *pareto.Result) error {
	s := summary{
		Format:    summaryFormat,
		Status:    result.Status,
		Tolerance: result.Tolerance,
		Points:    len(result.Points),
		Nodes:     result.Nodes,
		Seconds:   float64(result.Elapsed.Microseconds()) / 1e6,
	}
	if gap := max(result.Gap, 0); gap < math.Inf(1) {
		s.Gap = &gap
	}
	for _, o := range result.Objectives {
		s.Objectives = append(s.Objectives, scaledObjective{ObjectiveOf(o), o.Scale})
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(s)
}
