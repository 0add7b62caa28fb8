package output

import (
	"io"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// WriteSolutions writes the solutions file.
func WriteSolutions(w io.Writer, m *model.Model, points []pareto.Point) error {
	names, values := SolutionRows(m, points)
	return writeRows(w, names, len(points), values)
}

// SolutionRows returns the columns of solutions, which are the expressions that
// m defines and then its variables. Each call of values overwrites the last result.
func SolutionRows(m *model.Model, points []pareto.Point) (names []string, values func(point int) []float64) {
	p := (*program.Program)(m)
	for _, definition := range p.Definitions() {
		names = append(names, definition.Name)
	}
	for _, variable := range p.Variables() {
		names = append(names, variable.Name)
	}
	row := make([]float64, len(names))
	return names, func(point int) []float64 {
		x := points[point].Variables
		for i, definition := range p.Definitions() {
			row[i] = definition.Body.Eval(x)
		}
		copy(row[len(p.Definitions()):], x)
		return row
	}
}
