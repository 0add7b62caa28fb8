package output

import (
	"io"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// WriteSolutions writes the solutions file: for each point, the expressions
// that m defines and then its variables.
func WriteSolutions(w io.Writer, m *model.Model, points []pareto.Point) error {
	p := (*program.Program)(m)
	var names []string
	for _, definition := range p.Definitions() {
		names = append(names, definition.Name)
	}
	for _, variable := range p.Variables() {
		names = append(names, variable.Name)
	}
	row := make([]float64, len(names))
	return writeRows(w, names, len(points), func(point int) []float64 {
		x := points[point].Variables
		for i, definition := range p.Definitions() {
			row[i] = definition.Body.Eval(x)
		}
		copy(row[len(p.Definitions()):], x)
		return row
	})
}
