package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/generate"
	"github.com/pareto-minlp/pareto/internal/input"
)

func generateCommand() *cli.Command {
	return &cli.Command{
		Name:        "generate",
		Usage:       "write a seeded random instance",
		UsageText:   "pareto generate hydro|knapsack [flags]",
		Description: "Example: pareto generate knapsack --items 100 --objectives 3 --seed 7",
		Action:      generateInstance,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "periods", Usage: "hydro: `N` hours (default: 168)"},
			&cli.StringFlag{Name: "units", Usage: "hydro: `N` units (default: 1)"},
			&cli.StringFlag{Name: "items", Usage: "knapsack: `N` items (default: 50)"},
			&cli.StringFlag{Name: "objectives", Usage: "knapsack: `N` objectives (default: 2)"},
			&cli.StringFlag{Name: "limits", Usage: "knapsack: `N` limits (default: 1)"},
			&cli.StringFlag{Name: "shape", Usage: "knapsack: the `SHAPE` of the profits: linear (default), concave or mixed"},
			&cli.StringFlag{Name: "seed", Usage: "the same `SEED` gives the same files (default: 0)"},
		}, folderFlags()...),
	}
}

func generateInstance(c *cli.Context) error {
	if err := atMost(1, c.Args().Slice()); err != nil {
		return err
	}
	files, err := generateFiles(c)
	if err != nil {
		return err
	}
	return writeFolder(c, files)
}

func generateFiles(c *cli.Context) ([]generate.File, error) {
	flags := values{context: c}
	seed := flags.whole("seed", 0, math.MaxUint64)
	switch kind := c.Args().First(); kind {
	case "hydro":
		flags.exclude("applies to knapsack only", "items", "objectives", "limits", "shape")
		size := generate.HydroSize{
			Periods: flags.count("periods", generate.MaxPeriods),
			Units:   flags.count("units", generate.MaxUnits),
			Seed:    seed,
		}
		if flags.err != nil {
			return nil, flags.err
		}
		return generate.Hydro(size)
	case "knapsack":
		flags.exclude("applies to hydro only", "periods", "units")
		size := generate.KnapsackSize{
			Items:      flags.count("items", generate.MaxItems),
			Objectives: flags.count("objectives", generate.MaxObjectives),
			Limits:     flags.count("limits", generate.MaxLimits),
			Shape:      flags.choice("shape", "linear", "concave", "mixed"),
			Seed:       seed,
		}
		if flags.err != nil {
			return nil, flags.err
		}
		return generate.Knapsack(size)
	case "":
		return nil, errors.New("generate needs a kind: hydro or knapsack")
	default:
		return nil, fmt.Errorf("unknown kind %q; %s", kind, input.Suggest(kind, []string{"hydro", "knapsack"}))
	}
}
