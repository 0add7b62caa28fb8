package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/regret"
	"github.com/pareto-minlp/pareto/internal/running/destination"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/problems"
)

// runAMPL takes "STUB -AMPL [OPTION...]", which is how AMPL and Pyomo call a solver.
// It solves STUB.nl and writes STUB.sol. Its callers read that file only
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
	if options.Start, err = readStart(c, instance); err != nil {
		return err
	}
	answer.options = options
	outputs, err := solveOutputs(c, modelName(c), instance, options)
	if err != nil {
		return err
	}
	if outputs, err = answer.addTo(outputs, stub+".sol"); err != nil {
		return err
	}
	result, err := solveInstance(c, instance, options, pareto.Solve)
	if err != nil {
		return err
	}
	fmt.Fprint(os.Stderr, effortReport(instance, result))
	if result.CheckpointError != nil {
		say(result.CheckpointError.Error())
	}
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

// The values of AMPL's solve_result_num. Each hundred has a meaning: solved,
// solved with a doubt, infeasible, unbounded, stopped by a limit, and failed.
var statusCodes = map[pareto.Status]int{
	pareto.Complete: 0, pareto.Heuristic: 100, pareto.Infeasible: 200, pareto.Unbounded: 300,
	pareto.TimeLimit: 400, pareto.MemoryLimit: 400, pareto.Interrupted: 401, pareto.Stalled: 402,
}

const (
	// codeWithoutPoint is added to a limit that came before the first point.
	codeWithoutPoint = 70
	codeFailure      = 500
	codeNoSuchPoint  = 501
)

// answer writes the .sol file, which has room for one point of the front.
type answer struct {
	header *nl.Header
	// objectives are those of the .nl file that are in play, in its order.
	objectives []program.Objective
	// point is the number of the point that the user wants, or zero.
	point   int
	options pareto.Options
}

// addTo puts the .sol file in the place of the front on standard output.
func (a *answer) addTo(outputs []writer[*pareto.Result], path string) ([]writer[*pareto.Result], error) {
	outputs = slices.DeleteFunc(outputs, func(o writer[*pareto.Result]) bool { return o.flag == "" })
	for _, o := range outputs {
		if o.file.Replaces(path) {
			return nil, fmt.Errorf("%s: option %s would overwrite the solution file", path, o.flag)
		}
	}
	file, err := destination.Check(path)
	return append(outputs, writer[*pareto.Result]{write: a.write, file: file}), err
}

func (a *answer) write(w io.Writer, result *pareto.Result) error {
	solution := nl.Solution{
		Message:   closingLineWithin(a.options, result),
		Objective: slices.IndexFunc(a.objectives, func(o program.Objective) bool { return o.Name == result.Objectives[0].Name }),
		Code:      resultCode(result),
	}
	switch chosen := a.point - 1; {
	case len(result.Points) == 0:
	case chosen >= len(result.Points):
		solution.Message += fmt.Sprintf("\nthere is no point %d", a.point)
		solution.Code = codeNoSuchPoint
	default:
		front := reporting.NewFront("", result.Front())
		if a.point == 0 {
			chosen = regret.New(front).Balanced()
		}
		// JuMP takes the point of a stopped run for feasible only if it finds these words.
		solution.Message = strings.Replace(solution.Message, string(pareto.TimeLimit)+":", "time limit, feasible solution:", 1)
		solution.Message += "\n" + describePoint(front, chosen)
		solution.Values = result.Points[chosen].Variables
	}
	solution.Message = "pareto " + version() + ": " + solution.Message
	return a.header.WriteSolution(w, solution)
}

func resultCode(result *pareto.Result) int {
	code, known := statusCodes[result.Status]
	switch {
	case !known:
		return codeFailure
	case len(result.Points) > 0 || hasNoFront(result.Status):
		return code
	case finished(result.Status):
		return codeFailure
	}
	return code + codeWithoutPoint
}

func describePoint(front reporting.Front, index int) string {
	values := front.Describe(index, reporting.ValueDigits)
	if len(front.Points) == 1 {
		return values
	}
	return fmt.Sprintf("point %d of %d has %s", index+1, len(front.Points), values)
}
