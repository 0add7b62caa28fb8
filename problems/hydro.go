package problems

import (
	"context"

	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/problems/internal/hydro"
)

func (in *Instance) buildHydro(top settings.Section, files *source, options Options) error {
	plant, err := hydro.Read(top)
	if err != nil {
		return err
	}
	if err := plant.Override(options.hydroFlags()); err != nil {
		return err
	}
	series, err := files.file(top, "series", options.Series)
	if err != nil {
		return err
	}
	var inflows *table.File
	if options.InflowSeries != "" || top.Has("inflow_series") {
		file, err := files.file(top, "inflow_series", options.InflowSeries)
		if err != nil {
			return err
		}
		inflows = &file
	}
	report, err := plant.ReadSeries(series, inflows)
	if err != nil {
		return err
	}
	in.Model, in.Horizon, in.Notes, in.plant = plant.Model(), report.Horizon, report.Notes, plant
	return nil
}

func (o Options) hydroFlags() hydro.Flags {
	return hydro.Flags{
		PriceColumn: o.PriceColumn, InflowColumn: o.InflowColumn, TimeColumn: o.TimeColumn, DateOrder: o.DateOrder,
		From: o.From, Until: o.Until, Rows: o.Rows, InflowRows: o.InflowRows,
		Periods: o.Periods, PeriodHours: o.PeriodHours, HasInflowSeries: o.InflowSeries != "",
	}
}

// WhyInfeasible explains a hydro plant without any schedule: which reservoir cannot keep which
// limit, when, and because of which others. It solves a few dozen models like the plant's, and
// names more limits than needed if ctx ends first. It returns nil for any other instance.
func (in *Instance) WhyInfeasible(ctx context.Context) error {
	if in.plant == nil {
		return nil
	}
	if reason := in.plant.WhyInfeasible(ctx); reason != nil {
		return reason
	}
	return nil
}
