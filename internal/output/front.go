package output

import (
	"io"
	"slices"

	"github.com/pareto-minlp/pareto"
)

// Sense says which way an objective is better.
type Sense string

// The senses. A front file alone leaves them unknown.
const (
	UnknownSense Sense = ""
	Minimize     Sense = "min"
	Maximize     Sense = "max"
)

func senseOf(maximize bool) Sense {
	if maximize {
		return Maximize
	}
	return Minimize
}

// Verb returns "minimize" or "maximize". The sense must be known.
func (s Sense) Verb() string { return string(s) + "imize" }

// Objective is a column of a front.
type Objective struct {
	Name  string `json:"name"`
	Sense Sense  `json:"sense"`
	Unit  string `json:"unit,omitempty"`
}

// ObjectiveOf returns the column for an objective of a model.
func ObjectiveOf(o pareto.Objective) Objective {
	return Objective{Name: o.Name, Sense: senseOf(o.Maximize), Unit: o.Unit}
}

// Title returns the name and unit for people to read, as in "volume (m³)".
func (o Objective) Title() string {
	if o.Unit == "" {
		return Printable(o.Name)
	}
	return Printable(o.Name + " (" + o.Unit + ")")
}

// Front is a set of points, each with one value for every objective.
type Front struct {
	Objectives []Objective
	Points     [][]float64
}

// FrontOf returns the front of a result. It shares the result's values.
func FrontOf(result *pareto.Result) Front {
	var front Front
	for _, o := range result.Objectives {
		front.Objectives = append(front.Objectives, ObjectiveOf(o))
	}
	for _, point := range result.Points {
		front.Points = append(front.Points, point.Objectives)
	}
	return front
}

// Names returns the names of the objectives.
func (f Front) Names() []string { return namesOf(f.Objectives) }

func namesOf(objectives []Objective) []string {
	names := make([]string, len(objectives))
	for k, o := range objectives {
		names[k] = o.Name
	}
	return names
}

// WriteCSV writes the front file.
func (f Front) WriteCSV(w io.Writer) error {
	return writeRows(w, f.Names(), len(f.Points), func(point int) []float64 { return f.Points[point] })
}

// reordered returns the points of f with their values in the order of names,
// and whether those are exactly the objectives of f.
func (f Front) reordered(names []string) ([][]float64, bool) {
	own, columns := f.Names(), make([]int, len(names))
	for k, name := range names {
		columns[k] = slices.Index(own, name)
	}
	if len(names) != len(own) || slices.Contains(columns, -1) {
		return nil, false
	}
	points := make([][]float64, len(f.Points))
	for i, point := range f.Points {
		for _, column := range columns {
			points[i] = append(points[i], point[column])
		}
	}
	return points, true
}
