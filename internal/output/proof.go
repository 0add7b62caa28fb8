package output

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/front"
)

// sameRange is the share by which rounding in a spreadsheet may have changed the range of an objective.
const sameRange = 1e-4

// Proof is what the run that found a front says about it.
type Proof struct {
	Status pareto.Status `json:"status"`
	// Gap is nil if nothing is proven.
	Gap *float64 `json:"gap,omitempty"`
	// Slack is the gap in the units of each objective.
	Slack []float64 `json:"slack,omitempty"`
	// Where lists the limits of the search, outside which nothing is proven.
	Where []string `json:"where,omitempty"`
}

// ProofOf returns the proof of a run with the options.
func ProofOf(options pareto.Options, result *pareto.Result) *Proof {
	return summaryOf(options, result).proof(FrontOf(result).Names())
}

// ReadProof returns the proof in a summary file, and the index of the front
// that it is about: the first with the run's number of points and ranges. A gap
// does not hold for a front that was thinned, so there may be none, and then the proof is nil.
func (f Fronts) ReadProof(path string) (proof *Proof, series int, err error) {
	s, err := readSummary(path)
	if err != nil {
		return nil, 0, err
	}
	series = slices.IndexFunc(f.Series, func(series Series) bool { return s.describes(f.Names(), series.Points) })
	if series < 0 {
		return nil, 0, nil
	}
	return s.proof(f.Names()), series, nil
}

func (s summary) describes(names []string, points [][]float64) bool {
	if len(points) != s.Points || len(points) == 0 {
		return len(points) == s.Points
	}
	for k, name := range names {
		low, high := Range(points, k)
		scale := s.scale(name)
		constant := high-low <= sameRange*scale && math.Abs(front.ScaleOfValue(low)-scale) <= sameRange*scale
		if !constant && math.Abs(high-low-scale) > sameRange*scale {
			return false
		}
	}
	return true
}

func (s summary) proof(names []string) *Proof {
	proof := &Proof{Status: s.Status, Gap: s.Gap, Where: s.Where}
	if s.Gap != nil {
		for _, name := range names {
			proof.Slack = append(proof.Slack, *s.Gap*s.scale(name))
		}
	}
	return proof
}

// scale returns 0 for an objective that the run did not have.
func (s summary) scale(name string) float64 {
	for _, o := range s.Objectives {
		if o.Name == name {
			return o.Scale
		}
	}
	return 0
}
