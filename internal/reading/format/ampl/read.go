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
		var parser syntax.Parser
		translator := translate.New(bytes)
		for i, file := range files {
			statements := parser.Model(file.Name, file.Text)
			if i > 0 {
				statements = parser.Data(file.Name, file.Text)
				translator.StartDataFile()
			}
			for statement := range statements {
				translator.Add(statement)
			}
		}
		p = translator.Program()
	})
	return p, err
}
