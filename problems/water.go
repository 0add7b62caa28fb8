package problems

import (
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/problems/internal/water"
)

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
