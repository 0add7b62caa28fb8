package problems

import (
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/problems/internal/hydro"
	"github.com/pareto-minlp/pareto/problems/internal/knapsack"
	"github.com/pareto-minlp/pareto/problems/internal/portfolio"
	"github.com/pareto-minlp/pareto/problems/internal/water"
)

func (in *Instance) buildHydro(top settings.Section, files *source, options Options) error {
	plant, err := hydro.Read(top)
	if err != nil {
		return err
	}
	plant.UseColumns(options.PriceColumn, options.InflowColumn)
	series, err := files.table(top, "series", options.Series, plant.Columns()...)
	if err != nil {
		return err
	}
	if err := plant.ReadSeries(series, options.Periods); err != nil {
		return err
	}
	in.Model = plant.Model()
	return nil
}

func (in *Instance) buildKnapsack(top settings.Section, files *source) error {
	problem, err := knapsack.Read(top)
	if err != nil {
		return err
	}
	items, err := files.table(top, "items", "", problem.Columns()...)
	if err != nil {
		return err
	}
	in.Model, err = problem.Model(items)
	in.blame = problem.Blame
	return err
}

func (in *Instance) buildPortfolio(top settings.Section, files *source) error {
	problem, err := portfolio.Read(top)
	if err != nil {
		return err
	}
	file, err := files.file(top, problem.Source, "")
	if err != nil {
		return err
	}
	in.Model, err = problem.Model(file)
	return err
}

func (in *Instance) buildWater(top settings.Section, files *source) error {
	problem, err := water.Read(top)
	if err != nil {
		return err
	}
	network, err := files.file(top, water.NetworkKey, "")
	if err != nil {
		return err
	}
	diameters, err := files.file(top, water.DiametersKey, "")
	if err != nil {
		return err
	}
	in.Model, err = problem.Model(network, diameters)
	return err
}
