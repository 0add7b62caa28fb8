package output

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/input"
	"github.com/pareto-minlp/pareto/internal/table"
)

// ReadFront reads a front file. Every column is an objective, except a first
// one called "point". The senses and units are unknown.
func ReadFront(path string) (Front, error) {
	text, err := input.Read(path)
	if err != nil {
		return Front{}, err
	}
	t, err := table.ParseOrHeader(path, text, pointColumn) // A run without points leaves only a header.
	if err != nil {
		return Front{}, err
	}
	header, first := t.At(t.HeaderLine), 0
	if table.Normalize(t.Header[0]) == pointColumn {
		first = 1
	}
	if first == len(t.Header) {
		return Front{}, header.Errorf("no column besides %q; a front has one for each objective", pointColumn)
	}
	if !slices.ContainsFunc(t.Header, func(cell string) bool { _, number := input.ParseNumber(cell); return !number }) {
		return Front{}, header.Errorf("the first row must name the objectives")
	}
	var front Front
	names := input.Names{}
	for _, cell := range t.Header[first:] {
		name := unguard(cell)
		if err := names.Add(header, "objective", name); err != nil {
			return Front{}, err
		}
		front.Objectives = append(front.Objectives, Objective{Name: name})
	}
	for _, row := range t.Rows {
		point := make([]float64, len(front.Objectives))
		for k := range point {
			if point[k], err = t.Number(row, first+k); err != nil {
				return Front{}, err
			}
		}
		front.Points = append(front.Points, point)
	}
	return front, nil
}

// ReadObjectives returns the objectives that a summary file lists.
func ReadObjectives(path string) ([]Objective, error) {
	text, err := input.Read(path)
	if err != nil {
		return nil, err
	}
	at := input.Position{File: path}
	var s summary
	err = json.Unmarshal([]byte(text), &s)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at.Line = 1 + strings.Count(text[:max(syntax.Offset-1, 0)], "\n")
		return nil, at.Errorf("not a summary file: %v", err)
	}
	if err != nil || s.Format != summaryFormat {
		return nil, at.Errorf("not a summary file of format %d, as pareto solve --summary writes", summaryFormat)
	}
	var objectives []Objective
	for _, o := range s.Objectives {
		if o.Sense != Minimize && o.Sense != Maximize {
			return nil, at.Errorf("objective %q has the sense %q; want %q or %q", o.Name, o.Sense, Minimize, Maximize)
		}
		objectives = append(objectives, o.Objective)
	}
	return objectives, nil
}
