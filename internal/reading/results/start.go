package results

import "github.com/pareto-minlp/pareto/internal/reading/input"

// ReadStart reads solutions to begin from, with their values in the order of the given names. The model may have changed since
// they were saved, so other columns are ignored, and a variable without a column is zero. It returns the names of those.
func ReadStart(path string, names []string) (solutions [][]float64, missing []string, err error) {
	table, err := ReadSolutions(path)
	if err != nil {
		return nil, nil, err
	}
	columns := map[string]int{}
	for column, name := range table.Names {
		columns[name] = column
	}
	solutions = make([][]float64, len(table.Rows))
	for i := range solutions {
		solutions[i] = make([]float64, len(names))
	}
	for j, name := range names {
		column, found := columns[name]
		if !found {
			missing = append(missing, name)
			continue
		}
		for i, row := range table.Rows {
			solutions[i][j] = row.Values[column]
		}
	}
	if len(missing) == len(names) && len(names) > 0 {
		return nil, nil, table.Header.Errorf("no column holds a variable of the model, such as %s; want a file that --solutions has written", input.Quote(names[0]))
	}
	return solutions, missing, nil
}
