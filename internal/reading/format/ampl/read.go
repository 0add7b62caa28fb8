package ampl

import (
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/translate"
)

// File is a model or data file, with its text as input.Decode returns it.
type File struct{ Name, Text string }

// Read translates a model, which is the first file, with the data in the
// others. An error is an *input.Error.
func Read(files ...File) (*program.Program, error) {
	bytes := 0
	for _, file := range files {
		bytes += len(file.Text)
	}
	var p *program.Program
	err := syntax.Catch(func() {
		translator := translate.New(bytes)
		parser := syntax.Parser{Each: translator.Add}
		for i, file := range files {
			translator.InDataFile = i > 0
			parser.Parse(file.Name, file.Text, translator.InDataFile)
		}
		p = translator.Program()
	})
	return p, err
}
