package catalog

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pareto-minlp/pareto/examples"
	"github.com/pareto-minlp/pareto/internal/instances/generate"
)

var update = flag.Bool("update", false, "rewrite the examples from the generators")

func generated(name string) ([]generate.File, error) {
	switch name {
	case "hydro":
		return generate.Hydro(generate.HydroSize{Periods: 168, Units: 1, Seed: 1})
	case "hydro-day":
		return generate.Hydro(generate.HydroSize{Periods: 24, Units: 2, Seed: 2})
	case "portfolio":
		return generate.Portfolio(generate.PortfolioSize{Assets: 12, Periods: 104, Seed: 1})
	case "water":
		return generate.Water(generate.WaterSize{Junctions: 5, Seed: 3})
	case "thermal":
		return generate.Thermal(generate.ThermalSize{Units: 4, Periods: 8, Seed: 1})
	case "sensors":
		return generate.Sensors(generate.SensorsSize{Sensors: 20, Seed: 1})
	case "network":
		return generate.Network(generate.NetworkSize{Nodes: 10, Seed: 1})
	case "facility":
		return generate.Facility(generate.FacilitySize{Sites: 8, Customers: 15, Seed: 1})
	case "knapsack":
		return generate.Knapsack(generate.KnapsackSize{Items: 50, Objectives: 2, Seed: 1})
	}
	return generate.Knapsack(generate.KnapsackSize{Items: 10, Objectives: 3, Shape: "concave", Seed: 1})
}

func TestExamplesEqualTheGeneratorsOutput(t *testing.T) {
	for _, entry := range List() {
		if entry.Name == "hydro-head" || entry.Name == "hydro-valley" {
			continue // They have no generator.
		}
		want, err := generated(entry.Name)
		if err != nil {
			t.Fatal(err)
		}
		if kind := strings.TrimSuffix(want[0].Name, filepath.Ext(want[0].Name)); kind != entry.Name {
			// A second example of a kind has files of its own name.
			table := strings.Replace(want[1].Name, kind, entry.Name, 1)
			want[0] = generate.File{Name: entry.Name + ".toml", Data: []byte(strings.Replace(string(want[0].Data), want[1].Name, table, 1))}
			want[1].Name = table
		}
		if *update {
			for _, file := range want {
				if err := os.WriteFile(filepath.Join("..", "..", "..", "examples", file.Name), file.Data, 0o644); err != nil {
					t.Fatal(err)
				}
			}
			continue
		}
		got, err := Files(entry.Name)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s is out of date; run this test with -update:\n%s", entry.Name, diff)
		}
	}
}

func TestEveryFileBelongsToOneExample(t *testing.T) {
	owners := map[string]int{}
	for _, example := range catalog {
		for _, name := range example.files {
			owners[name]++
		}
	}
	embedded, err := examples.Files.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range embedded {
		if count := owners[file.Name()]; count != 1 {
			t.Errorf("%s belongs to %d examples", file.Name(), count)
		}
	}
}

func TestUnknownExample(t *testing.T) {
	if _, err := Files("hydor"); err == nil || !strings.Contains(err.Error(), `did you mean "hydro"?`) {
		t.Errorf("got %v", err)
	}
}
