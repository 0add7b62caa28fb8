package output

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// ReadFront reads a front file. Every column of numbers is an objective, except
// the one called "point". The senses and units are unknown.
func ReadFront(path string) (Front, error) {
	rows, err := readNumbered(path, "front", "objective")
	if err != nil {
		return Front{}, err
	}
	return rows.front(), nil
}

// ReadNumberedFront is [ReadFront] for commands that link points to their
// solutions. It also returns the numbers of the points, which must differ.
func ReadNumberedFront(path string) (front Front, numbers []int, err error) {
	rows, err := readNumbered(path, "front", "objective")
	if err != nil {
		return Front{}, nil, err
	}
	return rows.front(), rows.numbers, rows.checkNumbers()
}

// numbered is a table with a row for each point, as writeRows writes it.
type numbered struct {
	table *table.Table
	// point is the column of the numbers, or -1.
	point int
	names []string
	// numbers holds 0 for a point whose number is not a whole one from 1.
	numbers []int
	values  [][]float64
}

func (n numbered) front() Front {
	front := Front{Points: n.values}
	for _, name := range n.names {
		front.Objectives = append(front.Objectives, Objective{Name: name})
	}
	return front
}

// readNumbered reads a kind of file that has a column for each of a kind of name.
func readNumbered(path, fileKind, nameKind string) (numbered, error) {
	t, err := table.ReadResult(path, pointColumn)
	if err != nil {
		return numbered{}, err
	}
	header, point := t.At(t.HeaderLine), findPointColumn(t)
	columns := valueColumns(t, point)
	if len(columns) == 0 {
		return numbered{}, header.Errorf("no column besides %q; a %s has one for each %s", pointColumn, fileKind, nameKind)
	}
	if !slices.ContainsFunc(t.Header, func(cell string) bool { _, number := input.ParseNumber(cell); return !number }) {
		return numbered{}, header.Errorf("the first row must name the %ss", nameKind)
	}
	rows, names := numbered{table: t, point: point}, input.Names{}
	for _, column := range columns {
		heading, err := t.Heading(column)
		name := unguard(heading)
		if err := cmp.Or(err, names.Add(header, nameKind, name)); err != nil {
			return numbered{}, err
		}
		rows.names = append(rows.names, name)
	}
	for i, row := range t.Rows {
		number, values := i+1, make([]float64, len(rows.names))
		if point >= 0 {
			number = pointNumber(t, row, point)
		}
		for k := range values {
			if values[k], err = t.Number(row, columns[k]); err != nil {
				return numbered{}, err
			}
		}
		rows.numbers, rows.values = append(rows.numbers, number), append(rows.values, values)
	}
	return rows, nil
}

// ReadObjectives returns the objectives that a summary file lists.
func ReadObjectives(path string) ([]Objective, error) {
	s, err := readSummary(path)
	if err != nil {
		return nil, err
	}
	var objectives []Objective
	for _, o := range s.Objectives {
		objectives = append(objectives, o.Objective)
	}
	return objectives, nil
}

func readSummary(path string) (*summary, error) {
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
	for _, o := range s.Objectives {
		if o.Sense != Minimize && o.Sense != Maximize {
			return nil, at.Errorf("objective %q has the sense %q; want %q or %q", o.Name, o.Sense, Minimize, Maximize)
		}
	}
	return &s, nil
}
