package problems

import (
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/problems/internal/portfolio"
)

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
