package catalog

import (
	"github.com/pareto-minlp/pareto/examples"
	"github.com/pareto-minlp/pareto/internal/generate"
	"github.com/pareto-minlp/pareto/internal/input"
)

// Entry describes an example.
type Entry struct{ Name, Description string }

var catalog = []struct {
	Entry
	table string
}{
	{Entry{"hydro", "a week of 168 hours for one pump-turbine: revenue against stored water"}, "hydro-series.csv"},
	{Entry{"hydro-day", "a day of 24 hours for a pump-turbine and a smaller turbine"}, "hydro-day-series.csv"},
	{Entry{"knapsack", "50 items to take or leave, with two linear profits"}, "knapsack-items.csv"},
	{Entry{"knapsack-concave", "10 items in whole quantities, with three diminishing profits"}, "knapsack-concave-items.csv"},
}

// List returns the examples.
func List() []Entry {
	entries := make([]Entry, len(catalog))
	for i, example := range catalog {
		entries[i] = example.Entry
	}
	return entries
}

// Files returns the files of an example, its TOML file first.
// An unknown name is an *input.Error.
func Files(name string) ([]generate.File, error) {
	var known []string
	for _, example := range catalog {
		if example.Name == name {
			return read(name+".toml", example.table)
		}
		known = append(known, example.Name)
	}
	return nil, input.Position{File: name}.Errorf("no such example; %s", input.Suggest(name, known))
}

func read(names ...string) ([]generate.File, error) {
	files := make([]generate.File, len(names))
	for i, name := range names {
		data, err := examples.Files.ReadFile(name)
		if err != nil {
			return nil, err
		}
		files[i] = generate.File{Name: name, Data: data}
	}
	return files, nil
}
