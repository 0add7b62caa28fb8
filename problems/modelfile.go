package problems

import (
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
)

// feasibility names the constant objective of a model that has no other.
const feasibility = "feasibility"

// buildModel reads a model file and, if dataPath is not empty, the file that goes with it.
func (in *Instance) buildModel(file format.File, files *source, dataPath string) error {
	var data []format.File
	if dataPath != "" {
		second, err := format.Open(dataPath)
		if err != nil {
			return err
		}
		files.paths = append(files.paths, dataPath)
		if file.IsDataFor(second) {
			file, second = second, file
		}
		data = append(data, second)
	} else {
		for _, embedded := range files.embedded {
			data = append(data, format.File{Name: embedded.Name, Text: string(embedded.Data)})
		}
	}
	p, companions, err := format.Read(file, data...)
	if err != nil {
		return err
	}
	if len(p.Objectives()) == 0 {
		p.AddObjective(program.Objective{Name: feasibility, Body: expr.Const(0)})
	}
	files.paths = append(files.paths, companions...)
	in.Model, in.Kind, in.file = (*model.Model)(p), string(file.Format()), file.Name
	in.blame = func(refusal *reform.NotConvexError) *input.Error {
		return input.Position{File: file.Name, Line: lineOf(p, refusal)}.Errorf("%v", refusal)
	}
	return nil
}

// lineOf returns the line of the objective or constraint that is refused, or zero.
func lineOf(p *program.Program, refusal *reform.NotConvexError) int {
	for _, o := range p.Objectives() {
		if refusal.Kind == "objective" && o.Name == refusal.Name {
			return o.Line
		}
	}
	for _, c := range p.Constraints() {
		if refusal.Kind == "constraint" && c.Name == refusal.Name {
			return c.Line
		}
	}
	return 0
}
