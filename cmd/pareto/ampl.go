package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/problems"
)

// isAMPLCall reports whether the arguments are "STUB -AMPL [OPTION...]", which
// is how AMPL and Pyomo call a solver.
func isAMPLCall(arguments []string) bool { return len(arguments) >= 2 && arguments[1] == "-AMPL" }

// runAMPL solves STUB.nl and writes STUB.sol. Its callers read that file only
// after an exit status of zero, so how the run ended is in the file alone.
func runAMPL(arguments []string) error {
	flags := amplFlags()
	options, err := amplOptions(flags, os.Getenv(optionsVariable), arguments[2:])
	if err != nil {
		return err
	}
	stub := arguments[0]
	if _, err := os.Stat(stub + ".nl"); err != nil {
		stub = strings.TrimSuffix(stub, ".nl")
	}
	app := newApp()
	app.Commands, app.Flags = nil, flags
	app.Action = func(c *cli.Context) error { return solveStub(c, stub) }
	return app.Run(append([]string{app.Name}, options...))
}

func solveStub(c *cli.Context, stub string) error {
	options, err := solveOptions(c)
	if err != nil {
		return err
	}
	instance, answer, err := loadStub(c, stub)
	if err != nil {
		return err
	}
	if err := applyObjno(c, instance, answer, &options); err != nil {
		return err
	}
	options.AssumeConvex = assumes(instance, options)
	answer.assumed = options.AssumeConvex
	outputs, err := solveOutputs(c, instance, options)
	if err != nil {
		return err
	}
	if outputs, err = answer.addTo(outputs, stub+".sol"); err != nil {
		return err
	}
	result, err := solveInstance(c, instance, options)
	if err != nil {
		return err
	}
	fmt.Fprint(os.Stderr, effortReport(result))
	return writeOutputs(outputs, result)
}

// loadStub reads a model, and prepares the answer to it.
func loadStub(c *cli.Context, stub string) (*problems.Instance, *answer, error) {
	flags := values{context: c}
	point := flags.count("point", math.MaxInt32)
	if flags.err != nil {
		return nil, nil, flags.err
	}
	file, err := format.Open(stub + ".nl")
	if err != nil {
		return nil, nil, err
	}
	header, err := nl.ReadHeader(file.Name, []byte(file.Text))
	if err != nil {
		return nil, nil, err
	}
	instance, err := problems.Load(file.Name, problems.Options{})
	if err != nil {
		return nil, nil, err
	}
	objectives := (*program.Program)(instance.Model).Objectives()[:header.Objectives()] // Load adds one if there is none.
	return instance, &answer{header: header, objectives: objectives, point: point}, nil
}

// applyObjno leaves the objective with the number objno, or for 0 a constant one.
func applyObjno(c *cli.Context, instance *problems.Instance, a *answer, options *pareto.Options) error {
	if !c.IsSet("objno") {
		return nil
	}
	flags := values{context: c}
	number := flags.whole("objno", 0, uint64(len(a.objectives)))
	switch {
	case flags.err != nil:
		return flags.err
	case c.IsSet("objectives"):
		return errors.New("objno and objectives exclude each other")
	case number > 0:
		options.Objectives = []string{a.objectives[number-1].Name}
		return nil
	}
	none := []program.Objective{{Name: "feasibility", Body: expr.Const(0)}}
	instance.Model, a.objectives = (*model.Model)((*program.Program)(instance.Model).WithObjectives(none)), nil
	return nil
}
