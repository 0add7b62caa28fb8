package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/problems"
)

// instanceFlags choose the model, for every command that reads one.
func instanceFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("example", "use the embedded example `NAME` instead of a file"),
		textFlag("objectives", "use only these objectives, in this order: `a,b`"),
		textFlag("series", "hydro: read prices and inflows from `FILE`"),
		textFlag("price-column", "hydro: take prices from the column with this `HEADING`"),
		textFlag("inflow-column", "hydro: take inflows from the column with this `HEADING`"),
		textFlag("periods", "hydro: use the first `N` periods"),
	}
}

// loadInstance reads the model that the arguments and instanceFlags name.
func loadInstance(c *cli.Context) (*problems.Instance, error) {
	flags := values{context: c}
	options := problems.Options{
		Series:       c.String("series"),
		Periods:      flags.count("periods", table.MaxRows),
		PriceColumn:  c.String("price-column"),
		InflowColumn: c.String("inflow-column"),
	}
	switch {
	case flags.err != nil:
		return nil, flags.err
	case c.IsSet("example") && c.Args().Present():
		return nil, fmt.Errorf("unexpected argument %q: give a file or --example, not both", c.Args().First())
	case c.IsSet("example"):
		return problems.Example(c.String("example"), options)
	case !c.Args().Present():
		return nil, fmt.Errorf("%s needs a file; to try it without one: pareto %[1]s --example hydro", c.Command.Name)
	}
	if err := atMost(2, c.Args().Slice()); err != nil {
		return nil, fmt.Errorf("%w: %s reads one file, or an AMPL model and its data", err, c.Command.Name)
	}
	options.Data = c.Args().Get(1)
	return problems.Load(c.Args().First(), options)
}
