package output

import (
	"encoding/json"
	"io"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// Summary says how a run ended and what it has proven. The fields mean what those of
// pareto.Result and pareto.Options do.
type Summary struct {
	Method string `json:"method"`
	Status string `json:"status"`
	// Gap is nil if nothing is proven.
	Gap         *float64    `json:"gap"`
	Tolerance   float64     `json:"tolerance"`
	Points      int         `json:"points"`
	Subproblems int64       `json:"subproblems"`
	Nodes       int64       `json:"nodes"`
	HandOvers   int64       `json:"hand_overs"`
	Tree        *Tree       `json:"tree,omitempty"`
	Seconds     float64     `json:"seconds"`
	Objectives  []Objective `json:"objectives"`
	Where       []string    `json:"where,omitempty"`
	Conflict    []string    `json:"conflict,omitempty"`
	// Obstacle is the text of MissingBound, or else Obstacle.
	Obstacle string `json:"obstacle,omitempty"`

	Approximation *Approximation `json:"approximation,omitempty"`
	AssumedConvex bool           `json:"assumed_convex,omitempty"`
	Vertices      bool           `json:"vertices,omitempty"`

	// Model is the name of the model's file or example, and Kind is that of its problems.Instance.
	Model string `json:"model,omitempty"`
	Kind  string `json:"kind,omitempty"`

	Parts []Part `json:"parts,omitempty"`
}

// Part is one part of a merged front. Its Gap is nil if nothing is proven.
type Part struct {
	Part    int      `json:"part"`
	State   string   `json:"state"`
	Gap     *float64 `json:"gap"`
	Nodes   int64    `json:"nodes"`
	Seconds float64  `json:"seconds"`
}

// Objective is an objective in a [Summary]. Its Sense is "min" or "max", and the gap is relative to its Scale.
type Objective struct {
	Name      string  `json:"name"`
	Sense     string  `json:"sense"`
	Unit      string  `json:"unit,omitempty"`
	Scale     float64 `json:"scale"`
	Unbounded bool    `json:"unbounded,omitempty"`
}

// Tree counts the nodes of the classic method.
type Tree struct {
	Nodes     int64 `json:"nodes"`
	Dominated int64 `json:"dominated"`
	Leaves    int64 `json:"leaves"`
}

// Approximation says how a model was made piecewise linear.
type Approximation struct {
	Method      string `json:"method"`
	Breakpoints [2]int `json:"breakpoints"`
}

// WriteSummary writes s as JSON, after the key "format", which numbers the layout.
func WriteSummary(w io.Writer, s Summary) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(struct {
		Format int `json:"format"`
		Summary
	}{reporting.SummaryFormat, s})
}
