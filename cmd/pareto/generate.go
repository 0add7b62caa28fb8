package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/instances/generate"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// generator is a kind of instance, with the flags that size it.
type generator struct {
	kind  string
	flags []string
	files func(flags *values, seed uint64) ([]generate.File, error)
}

var generators = []generator{
	{"hydro", []string{"periods", "units"}, func(flags *values, seed uint64) ([]generate.File, error) {
		return generate.Hydro(generate.HydroSize{
			Periods: flags.count("periods", generate.MaxPeriods),
			Units:   flags.count("units", generate.MaxUnits),
			Seed:    seed,
		})
	}},
	{"knapsack", []string{"items", "objectives", "limits", "shape"}, func(flags *values, seed uint64) ([]generate.File, error) {
		return generate.Knapsack(generate.KnapsackSize{
			Items:      flags.count("items", generate.MaxItems),
			Objectives: flags.count("objectives", generate.MaxObjectives),
			Limits:     flags.count("limits", generate.MaxLimits),
			Shape:      flags.choice("shape", generate.Shapes...),
			Seed:       seed,
		})
	}},
	{"portfolio", []string{"assets", "periods"}, func(flags *values, seed uint64) ([]generate.File, error) {
		return generate.Portfolio(generate.PortfolioSize{
			Assets:  flags.count("assets", generate.MaxAssets),
			Periods: int(flags.whole("periods", generate.MinWeeks, generate.MaxWeeks)),
			Seed:    seed,
		})
	}},
	{"water", []string{"junctions"}, func(flags *values, seed uint64) ([]generate.File, error) {
		return generate.Water(generate.WaterSize{Junctions: flags.count("junctions", generate.MaxJunctions), Seed: seed})
	}},
	{"thermal", []string{"units", "periods"}, func(flags *values, seed uint64) ([]generate.File, error) {
		return generate.Thermal(generate.ThermalSize{
			Units:   flags.count("units", generate.MaxThermalUnits),
			Periods: flags.count("periods", generate.MaxPeriods),
			Seed:    seed,
		})
	}},
	{"sensors", []string{"sensors"}, func(flags *values, seed uint64) ([]generate.File, error) {
		return generate.Sensors(generate.SensorsSize{Sensors: flags.count("sensors", generate.MaxSensors), Seed: seed})
	}},
	{"network", []string{"nodes"}, func(flags *values, seed uint64) ([]generate.File, error) {
		return generate.Network(generate.NetworkSize{Nodes: int(flags.whole("nodes", generate.MinNodes, generate.MaxNodes)), Seed: seed})
	}},
	{"facility", []string{"sites", "customers"}, func(flags *values, seed uint64) ([]generate.File, error) {
		return generate.Facility(generate.FacilitySize{
			Sites:     flags.count("sites", generate.MaxSites),
			Customers: flags.count("customers", generate.MaxCustomers),
			Seed:      seed,
		})
	}},
}

func generateCommand() *cli.Command {
	return &cli.Command{
		Name:        "generate",
		Usage:       "write a seeded random instance",
		UsageText:   "pareto generate " + strings.Join(generatorKinds(), "|") + " [flags]",
		Description: "Example: pareto generate knapsack --items 100 --objectives 3 --seed 7",
		Action:      generateInstance,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "periods", Usage: "hydro, thermal: `N` hours (default: 168, 24); portfolio: N weeks (default: 156)"},
			&cli.StringFlag{Name: "units", Usage: "hydro, thermal: `N` units (default: 1, 10)"},
			&cli.StringFlag{Name: "items", Usage: "knapsack: `N` items (default: 50)"},
			&cli.StringFlag{Name: "objectives", Usage: "knapsack: `N` objectives (default: 2)"},
			&cli.StringFlag{Name: "limits", Usage: "knapsack: `N` limits (default: 1)"},
			&cli.StringFlag{Name: "shape", Usage: "knapsack: the `SHAPE` of the profits: linear (default), concave or mixed"},
			&cli.StringFlag{Name: "assets", Usage: "portfolio: `N` assets (default: 30)"},
			&cli.StringFlag{Name: "junctions", Usage: "water: `N` junctions (default: 10)"},
			&cli.StringFlag{Name: "sensors", Usage: "sensors: `N` sensors (default: 100)"},
			&cli.StringFlag{Name: "nodes", Usage: "network: `N` nodes (default: 20)"},
			&cli.StringFlag{Name: "sites", Usage: "facility: `N` sites (default: 10)"},
			&cli.StringFlag{Name: "customers", Usage: "facility: `N` customers (default: 30)"},
			&cli.StringFlag{Name: "seed", Usage: "the same `SEED` gives the same files (default: 0)"},
		}, folderFlags()...),
	}
}

func generatorKinds() []string {
	kinds := make([]string, len(generators))
	for i, g := range generators {
		kinds[i] = g.kind
	}
	return kinds
}

func generateInstance(c *cli.Context) error {
	if err := atMost(1, c.Args().Slice()); err != nil {
		return err
	}
	kind, kinds := c.Args().First(), generatorKinds()
	index := slices.Index(kinds, kind)
	if kind == "" {
		return fmt.Errorf("generate needs a kind: %s", strings.Join(kinds, ", "))
	}
	if index < 0 {
		return fmt.Errorf("unknown kind %q; %s", kind, input.Suggest(kind, kinds))
	}
	chosen, flags := generators[index], &values{context: c}
	for _, other := range generators {
		for _, flag := range other.flags {
			if !slices.Contains(chosen.flags, flag) {
				flags.exclude(fmt.Sprintf("does not apply to %s, which takes --%s", kind, strings.Join(chosen.flags, ", --")), flag)
			}
		}
	}
	files, err := chosen.files(flags, flags.whole("seed", 0, math.MaxUint64))
	if err := cmp.Or(flags.err, err); err != nil {
		return err
	}
	return writeFolder(c, files)
}
