package reporting

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
)

// Sense says which way an objective is better.
type Sense string

// The senses. A front file alone leaves them unknown.
const (
	UnknownSense Sense = ""
	Minimize     Sense = "min"
	Maximize     Sense = "max"
)

// SenseOf returns the sense of a model's objective.
func SenseOf(maximize bool) Sense {
	if maximize {
		return Maximize
	}
	return Minimize
}

// Verb returns "minimize" or "maximize". The sense must be known.
func (s Sense) Verb() string { return string(s) + "imize" }

// Sign turns a value into one to minimize, and back.
func (s Sense) Sign() float64 {
	if s == Maximize {
		return -1
	}
	return 1
}

// Objective is a column of a front.
type Objective struct {
	Name  string `json:"name"`
	Sense Sense  `json:"sense"`
	Unit  string `json:"unit,omitempty"`
}

// Title returns the name and unit for people to read, as in "volume (m³)".
func (o Objective) Title() string {
	if o.Unit == "" {
		return Printable(o.Name)
	}
	return Printable(o.Name + " (" + o.Unit + ")")
}

// Front is a front as reports show it. Those of one report have the same Objectives.
type Front struct {
	// Name is what tables and legends call it.
	Name       string      `json:"label"`
	Objectives []Objective `json:"-"`
	// Numbers are those of the points in their file, or their rows if Unnumbered
	// says why the file's own cannot link them to solutions.
	Numbers    []int       `json:"numbers"`
	Unnumbered error       `json:"-"`
	Points     [][]float64 `json:"values"`
	// Model is the name of the model's file, and Kind its format or built-in problem. A summary tells them.
	Model, Kind string `json:"-"`
	*Proof
}

// SummaryFormat changes when a key of the summary changes its meaning.
const SummaryFormat = 1

// Proof is what the run that found a front says about it.
type Proof struct {
	Status string `json:"status"`
	// Gap is nil if nothing is proven.
	Gap *float64 `json:"gap,omitempty"`
	// Slack is the gap in the units of each objective.
	Slack []float64 `json:"slack,omitempty"`
	// Where lists the limits of the search, outside which nothing is proven.
	Where []string `json:"where,omitempty"`
}

// NewProof returns the proof of a gap that is relative to the scales of the objectives.
func NewProof(status string, gap *float64, scales []float64, where []string) *Proof {
	proof := &Proof{Status: status, Gap: gap, Where: where}
	if gap != nil {
		proof.Slack = floats.ScaleTo(make([]float64, len(scales)), *gap, scales)
	}
	return proof
}

// NewFront labels a front and numbers its points. It shares their values.
func NewFront(name string, f front.Front) Front {
	labelled := Front{Name: name, Numbers: Sequence(1, len(f.Values)), Points: f.Values}
	for _, o := range f.Objectives {
		labelled.Objectives = append(labelled.Objectives, Objective{o.Name, SenseOf(o.Maximize), o.Unit})
	}
	return labelled
}

// Names returns the names of the objectives.
func (f Front) Names() (names []string) {
	for _, o := range f.Objectives {
		names = append(names, o.Name)
	}
	return names
}

// Only returns the points with the given indices, about which nothing is proven.
func (f Front) Only(indices ...int) Front {
	only := Front{Objectives: f.Objectives}
	for _, i := range indices {
		only.Points, only.Numbers = append(only.Points, f.Points[i]), append(only.Numbers, f.Numbers[i])
	}
	return only
}

// Project returns the front in some of its objectives, in the given order.
func (f Front) Project(objectives []int) Front {
	projected := f
	projected.Objectives, projected.Points = nil, make([][]float64, len(f.Points))
	for _, k := range objectives {
		projected.Objectives = append(projected.Objectives, f.Objectives[k])
		for i, point := range f.Points {
			projected.Points[i] = append(projected.Points[i], point[k])
		}
	}
	return projected
}

// Minimized returns the points with the signs that package front expects.
func (f Front) Minimized() []*front.Point {
	plain := front.Front{Values: f.Points}
	for _, o := range f.Objectives {
		plain.Objectives = append(plain.Objectives, front.Objective{Maximize: o.Sense == Maximize})
	}
	return plain.Points()
}

// Describe returns "a = 1, b = 2" for the point with an index.
func (f Front) Describe(index, digits int) string {
	var values []string
	for k, o := range f.Objectives {
		values = append(values, Printable(o.Name)+" = "+Rounded(f.Points[index][k], digits))
	}
	return strings.Join(values, ", ")
}

// Range returns the least and the greatest value of objective k among points.
func Range(points [][]float64, k int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, point := range points {
		low, high = min(low, point[k]), max(high, point[k])
	}
	return low, high
}

// AreWhole reports whether objective k is a whole number at all the points.
func AreWhole(points [][]float64, k int) bool {
	return !slices.ContainsFunc(points, func(point []float64) bool { return point[k] != math.Trunc(point[k]) })
}

const (
	// maxInferred is the most senses that InferSenses tries every choice for.
	maxInferred = 12
	// maxCompared is the most points of a front that it compares in pairs.
	maxCompared = 5000
)

// WithoutSense lists the objectives whose sense is unknown, for a message.
func (f Front) WithoutSense() string {
	f.Objectives = slices.DeleteFunc(slices.Clone(f.Objectives), func(o Objective) bool { return o.Sense != UnknownSense })
	return strings.Join(f.Names(), ", ")
}

// InferSenses fills in the unknown senses of the objectives if exactly one choice of them
// leaves no point dominated within its front. That takes one known sense at
// least, since flipping all senses leaves a front nondominated.
func InferSenses(objectives []Objective, fronts []Front) {
	var unknown []int
	maximize := make([]bool, len(objectives))
	for k, o := range objectives {
		maximize[k] = o.Sense == Maximize
		if o.Sense == UnknownSense {
			unknown = append(unknown, k)
		}
	}
	if len(unknown) == 0 || len(unknown) == len(objectives) || len(unknown) > maxInferred {
		return
	}
	var found []bool
	for choice := range 1 << len(unknown) {
		for bit, k := range unknown {
			maximize[k] = choice>>bit&1 == 1
		}
		if !slices.ContainsFunc(fronts, func(f Front) bool { return !nondominated(f.Points, maximize) }) {
			if found != nil {
				return
			}
			found = slices.Clone(maximize)
		}
	}
	for k, maximized := range found {
		objectives[k].Sense = SenseOf(maximized)
	}
}

func nondominated(points [][]float64, maximize []bool) bool {
	stride := 1 + len(points)/maxCompared
	for i := 0; i < len(points); i += stride {
		for j := 0; j < i; j += stride {
			a, b := points[i], points[j]
			better, worse := false, false
			for k := 0; k < len(a) && (!better || !worse); k++ {
				if a[k] != b[k] {
					wins := a[k] > b[k] == maximize[k]
					better, worse = better || wins, worse || !wins
				}
			}
			if better != worse {
				return false
			}
		}
	}
	return true
}
