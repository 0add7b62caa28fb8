package catalog

import (
	"slices"

	"github.com/pareto-minlp/pareto/examples"
	"github.com/pareto-minlp/pareto/internal/instances/generate"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Entry describes an example.
type Entry struct {
	Name, Description string
	// files are a TOML file and those that it names, or a model and its data.
	files []string
}

var catalog = []Entry{
	{"hydro", "a week of 168 hours for one pump-turbine: revenue against stored water", []string{"hydro.toml", "hydro-series.csv"}},
	{"hydro-day", "a day of 24 hours for a pump-turbine and a smaller turbine", []string{"hydro-day.toml", "hydro-day-series.csv"}},
	{"hydro-head", "a day with negative prices for a turbine whose power depends on the head: not convex", []string{"hydro-head.toml", "hydro-head-series.csv"}},
	{"hydro-valley", "two days for three reservoirs with a pump, travel times and an outage: revenue against stored energy",
		[]string{"hydro-valley.toml", "hydro-valley-series.csv"}},
	{"knapsack", "50 items to take or leave, with two linear profits", []string{"knapsack.toml", "knapsack-items.csv"}},
	{"knapsack-concave", "10 items in whole quantities, with three diminishing profits", []string{"knapsack-concave.toml", "knapsack-concave-items.csv"}},
	{"portfolio", "at most 4 of 12 stocks, from their weekly prices: variance against return", []string{"portfolio.toml", "portfolio-prices.csv"}},
	{"water", "a diameter for each of 7 pipes in two loops: cost against pressure", []string{"water.toml", "water.inp", "water-diameters.csv"}},
	{"thermal", "unit commitment of 4 units for 8 hours, in AMPL: cost against emissions", []string{"thermal.mod", "thermal.dat"}},
	{"sensors", "placement of up to 20 sensors, in AMPL: cost against energy", []string{"sensors.mod", "sensors.dat"}},
	{"network", "design of a network of 10 nodes, in AMPL: construction against routing", []string{"network.mod", "network.dat"}},
	{"facility", "8 sites for 15 customers, in AMPL: opening against service costs", []string{"facility.mod", "facility.dat"}},
}

// List returns the examples.
func List() []Entry { return slices.Clone(catalog) }

// Files returns the files of an example, its TOML file or model first.
// An unknown name is an *input.Error.
func Files(name string) (files []generate.File, err error) {
	var known []string
	for _, example := range catalog {
		known = append(known, example.Name)
	}
	index := slices.Index(known, name)
	if index < 0 {
		return nil, input.Position{File: name}.Errorf("no such example; %s", input.Suggest(name, known))
	}
	for _, file := range catalog[index].files {
		data, err := examples.Files.ReadFile(file)
		if err != nil {
			return nil, err
		}
		files = append(files, generate.File{Name: file, Data: data})
	}
	return files, nil
}
