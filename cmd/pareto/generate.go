package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/instances/generate"
)

// generator is a kind of instance, with the flags that size it.
type generator struct {
	kind  string
	flags []string
	files func(flags *values, seed uint64) ([]generate.File, error)
}

var generators = []generator{
	{"hydro", []string{"periods", "units", "reservoirs"}, func(flags *values, seed uint64) ([]generate.File, error) {
		return generate.Hydro(generate.HydroSize{
			Periods:    flags.count("periods", generate.MaxPeriods),
			Units:      flags.count("units", generate.MaxUnits),
			Reservoirs: flags.count("reservoirs", generate.MaxReservoirs),
			Seed:       seed,
		})
	}},
	{"knapsack", []string{"items", "objectives", "limits", "shape"}, func(flags *values, seed uint64) ([]generate.File, error) {
		return generate.Knapsack(generate.KnapsackSize{
			Items:      flags.count("items", generate.MaxItems),
			Objectives: flags.count("objectives", generate.MaxObjectives),
			Limits:     flags.count("limits", generate.MaxLimits),
			Shape:      flags.choice("shape", generate.Shapes),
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
			textFlag("periods", "hydro, thermal: `N` hours (default: 168, 24); portfolio: N weeks (default: 156)"),
			textFlag("units", "hydro, thermal: `N` units (default: 1, 10)"),
			textFlag("reservoirs", "hydro: a valley of `N` reservoirs, each with --units turbines"),
			textFlag("items", "knapsack: `N` items (default: 50)"),
			textFlag("objectives", "knapsack: `N` objectives (default: 2)"),
			textFlag("limits", "knapsack: `N` limits (default: 1)"),
			textFlag("shape", "knapsack: the `SHAPE` of the profits: linear (default), concave or mixed"),
			textFlag("assets", "portfolio: `N` assets (default: 30)"),
			textFlag("junctions", "water: `N` junctions (default: 10)"),
			textFlag("sensors", "sensors: `N` sensors (default: 100)"),
			textFlag("nodes", "network: `N` nodes (default: 20)"),
			textFlag("sites", "facility: `N` sites (default: 10)"),
			textFlag("customers", "facility: `N` customers (default: 30)"),
			textFlag("seed", "the same `SEED` gives the same files (default: 0)"),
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
	kind, kinds := c.Args().First(), generatorKinds()
	if err := cmp.Or(atMost(1, c.Args().Slice()), firstAmong(c, "kind", kinds)); err != nil {
		return err
	}
	chosen, flags := generators[slices.Index(kinds, kind)], &values{context: c}
	for _, other := range generators {
		for _, flag := range other.flags {
			if !slices.Contains(chosen.flags, flag) {
				flags.refuse(flag, fmt.Sprintf("does not apply to %s, which takes --%s", kind, strings.Join(chosen.flags, ", --")))
			}
		}
	}
	files, err := chosen.files(flags, flags.whole("seed", 0, math.MaxUint64))
	if err := cmp.Or(flags.err, err); err != nil {
		return err
	}
	return writeFolder(c, files)
}
