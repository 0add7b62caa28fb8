package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/output"
)

// ReadFront reads a front file. Every column of numbers is an objective, except
// the one called "point". The senses and units are unknown.
func ReadFront(path string) (f reporting.Front, err error) {
	t, err := read(path, "front", "objective")
	if err != nil {
		return f, err
	}
	for _, name := range t.Names {
		f.Objectives = append(f.Objectives, reporting.Objective{Name: name})
	}
	for _, row := range t.Rows {
		f.Numbers, f.Points = append(f.Numbers, row.Point), append(f.Points, row.Values)
	}
	if f.Unnumbered = t.unnumbered; f.Unnumbered != nil {
		f.Numbers = reporting.Sequence(1, len(t.Rows))
	}
	return f, nil
}

// ReadFronts reads front files and gives them names. They share the slice of objectives of the first.
func ReadFronts(paths, names []string) (fronts []reporting.Front, err error) {
	for i, path := range paths {
		f, err := ReadFront(path)
		if err != nil {
			return nil, err
		}
		f.Name = names[i]
		fronts = append(fronts, f)
		own, wanted, columns := f.Names(), fronts[0].Names(), []int{}
		for _, name := range wanted {
			columns = append(columns, slices.Index(own, name))
		}
		if len(own) != len(wanted) || slices.Contains(columns, -1) {
			return nil, fmt.Errorf("%s: has the objectives %s, but %s has %s", path, strings.Join(own, ", "), paths[0], strings.Join(wanted, ", "))
		}
		fronts[i].Objectives, fronts[i].Points = fronts[0].Objectives, f.Project(columns).Points
	}
	return fronts, nil
}

// sameRange is the share by which rounding in a spreadsheet may have changed the range of an objective.
const sameRange = 1e-4

// ReadSummary reads a summary file.
func ReadSummary(path string) (*output.Summary, error) {
	text, err := input.Read(path)
	if err != nil {
		return nil, err
	}
	at := input.Position{File: path}
	var s struct {
		Format int
		output.Summary
	}
	err = json.Unmarshal([]byte(text), &s)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at.Line = 1 + strings.Count(text[:max(syntax.Offset-1, 0)], "\n")
		return nil, at.Errorf("not a summary file: %v", err)
	}
	if err != nil || s.Format != reporting.SummaryFormat {
		return nil, at.Errorf("not a summary file of format %d, as pareto solve --summary writes", reporting.SummaryFormat)
	}
	for _, o := range s.Objectives {
		if sense := reporting.Sense(o.Sense); sense != reporting.Minimize && sense != reporting.Maximize {
			return nil, at.Errorf("objective %q has the sense %q; want %q or %q", o.Name, o.Sense, reporting.Minimize, reporting.Maximize)
		}
	}
	return &s.Summary, nil
}

// ApplySummary gives the fronts of [ReadFronts] the senses, the units and the model in a summary file.
// Its proof goes to the first front with the run's number of points and ranges. There
// may be none, since a gap does not hold for a front that was thinned.
func ApplySummary(path string, fronts []reporting.Front) error {
	s, err := ReadSummary(path)
	if err != nil {
		return err
	}
	var scales []float64
	for k, name := range fronts[0].Names() {
		i := slices.IndexFunc(s.Objectives, func(o output.Objective) bool { return o.Name == name })
		if i < 0 {
			return fmt.Errorf("%s: has no objective %q; is it the summary of another run?", path, name)
		}
		o := s.Objectives[i]
		fronts[0].Objectives[k], scales = reporting.Objective{Name: name, Sense: reporting.Sense(o.Sense), Unit: o.Unit}, append(scales, o.Scale)
	}
	for i := range fronts {
		fronts[i].Model, fronts[i].Kind = s.Model, s.Kind
	}
	isOfRun := func(f reporting.Front) bool {
		return len(f.Points) == s.Points && (s.Points == 0 || hasScales(f, scales))
	}
	if i := slices.IndexFunc(fronts, isOfRun); i >= 0 {
		fronts[i].Proof = reporting.NewProof(s.Status, s.Gap, scales, s.Where)
	}
	return nil
}

func hasScales(f reporting.Front, scales []float64) bool {
	for k, scale := range scales {
		low, high := reporting.Range(f.Points, k)
		constant := high-low <= sameRange*scale && scale >= (1-sameRange)*math.Abs(low) && scale <= (1+sameRange)*front.Rounding{{}}.ScaleAt(0, low)
		if !constant && math.Abs(high-low-scale) > sameRange*scale {
			return false
		}
	}
	return true
}
