package output

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/model"
)

// WriteFront writes the points as CSV, numbered from 1, with a column for each objective.
// Numbers read back exactly, and a name that a spreadsheet would evaluate gets an apostrophe.
func WriteFront(w io.Writer, f front.Front) error {
	if err := check(f); err != nil {
		return err
	}
	return writeRows(w, reporting.NewFront("", f).Names(), len(f.Values), func(point int) []float64 { return f.Values[point] })
}

// WriteSolutions is [WriteFront] for the solutions of a front of m. Its columns
// are the expressions that m defines, and then its variables.
func WriteSolutions(w io.Writer, m *model.Model, f front.Front) error {
	names, values, err := solutionRows(m, f)
	if err != nil {
		return err
	}
	return writeRows(w, names, len(f.Values), values)
}

// check refuses a front that no method returns.
func check(f front.Front) error {
	isNotFinite := func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }
	isMalformed := func(point []float64) bool {
		return len(point) != len(f.Objectives) || slices.ContainsFunc(point, isNotFinite)
	}
	if len(f.Objectives) == 0 || slices.ContainsFunc(f.Values, isMalformed) {
		return errors.New("a front needs objectives, and each point a finite value for each of them")
	}
	return nil
}

// solutionRows returns the columns of solutions. Each call of values overwrites the last result.
func solutionRows(m *model.Model, f front.Front) (names []string, values func(point int) []float64, err error) {
	p := (*program.Program)(m)
	if len(f.Solutions) != len(f.Values) || slices.ContainsFunc(f.Solutions, func(x []float64) bool { return len(x) != len(p.Variables()) }) {
		return nil, nil, errors.New("each point of the front needs a solution with the variables of the model")
	}
	for _, definition := range p.Definitions() {
		names = append(names, definition.Name)
	}
	for _, variable := range p.Variables() {
		names = append(names, variable.Name)
	}
	row := make([]float64, len(names))
	return names, func(point int) []float64 {
		x := f.Solutions[point]
		for i, definition := range p.Definitions() {
			row[i] = definition.Body.Eval(x)
		}
		copy(row[len(p.Definitions()):], x)
		return row
	}, nil
}

// writeRows writes a CSV table with a numbered row for each of count points.
// It is done with one result of values before it asks for the next.
func writeRows(w io.Writer, names []string, count int, values func(point int) []float64) error {
	header := reporting.Sheet{reporting.Texts(append([]string{reporting.PointColumn}, names...)...)}
	if err := header.WriteCSV(w); err != nil {
		return err
	}
	var line []byte
	for point := range count {
		line = strconv.AppendInt(line[:0], int64(point+1), 10)
		for _, v := range values(point) {
			line = reporting.AppendNumber(append(line, ','), v)
		}
		line = append(line, '\n')
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}
