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
	// problem is a TOML file and data its table, or they are a model and its data.
	problem, data string
}{
	{Entry{"hydro", "a week of 168 hours for one pump-turbine: revenue against stored water"}, "hydro.toml", "hydro-series.csv"},
	{Entry{"hydro-day", "a day of 24 hours for a pump-turbine and a smaller turbine"}, "hydro-day.toml", "hydro-day-series.csv"},
	{Entry{"knapsack", "50 items to take or leave, with two linear profits"}, "knapsack.toml", "knapsack-items.csv"},
	{Entry{"knapsack-concave", "10 items in whole quantities, with three diminishing profits"}, "knapsack-concave.toml", "knapsack-concave-items.csv"},
	{Entry{"portfolio", "at most 4 of 12 stocks, from their weekly prices: variance against return"}, "portfolio.toml", "portfolio-prices.csv"},
	{Entry{"thermal", "unit commitment of 4 units for 8 hours, in AMPL: cost against emissions"}, "thermal.mod", "thermal.dat"},
	{Entry{"sensors", "placement of up to 20 sensors, in AMPL: cost against energy"}, "sensors.mod", "sensors.dat"},
	{Entry{"network", "design of a network of 10 nodes, in AMPL: construction against routing"}, "network.mod", "network.dat"},
	{Entry{"facility", "8 sites for 15 customers, in AMPL: opening against service costs"}, "facility.mod", "facility.dat"},
}

// List returns the examples.
func List() []Entry {
	entries := make([]Entry, len(catalog))
	for i, example := range catalog {
		entries[i] = example.Entry
	}
	return entries
}

// Files returns the files of an example, its TOML file or model first.
// An unknown name is an *input.Error.
func Files(name string) ([]generate.File, error) {
	var known []string
	for _, example := range catalog {
		if example.Name == name {
			return read(example.problem, example.data)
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
