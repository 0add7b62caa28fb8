package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/pick"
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
	fmt.Fprint(os.Stderr, effortReport(instance, result))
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
	point int
	// assumed is set if the run assumes convexity.
	assumed bool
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
		Message:   "pareto " + version() + ": " + closingLine(result, a.assumed),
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
			chosen = pick.New(front).Balanced()
		}
		solution.Message += "\n" + describePoint(front, chosen)
		solution.Values = result.Points[chosen].Variables
	}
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

// optionsVariable is where "option pareto_options" of AMPL arrives.
const optionsVariable = "pareto_options"

// amplFlags are those of solve that apply to a model file, and two more.
func amplFlags() []cli.Flag {
	flags := slices.DeleteFunc(solveCommand().Flags, func(flag cli.Flag) bool {
		return flag.Names()[0] != "objectives" && slices.ContainsFunc(instanceFlags(), func(other cli.Flag) bool {
			return other.Names()[0] == flag.Names()[0]
		})
	})
	return append(flags, &cli.StringFlag{Name: "objno"}, &cli.StringFlag{Name: "point"})
}

// optionWord matches a quoted value, an equals sign, a bare word, or a stray quote.
var optionWord = regexp.MustCompile(`"[^"]*"|'[^']*'|=|[^\s="'][^\s=]*|["']`)

// amplOptions translates the options in the environment, and then those on the
// command line, into flags. Options read "name=value" or "name value".
func amplOptions(flags []cli.Flag, environment string, arguments []string) ([]string, error) {
	words := optionWord.FindAllString(environment, -1)
	for i, word := range words {
		if quote := word[:1]; quote == word && strings.ContainsAny(quote, `"'`) {
			return nil, fmt.Errorf("%s: a quote is not closed", optionsVariable)
		} else if strings.ContainsAny(quote, `"'`) {
			words[i] = word[1 : len(word)-1]
		}
	}
	for _, argument := range arguments {
		if name, value, found := strings.Cut(argument, "="); found && name != "" {
			words = append(words, name, "=", value)
		} else {
			words = append(words, argument)
		}
	}
	var translated []string
	for len(words) > 0 {
		flag, rest, err := nextOption(flags, words)
		if err != nil {
			return nil, err
		}
		translated, words = append(translated, flag), rest
	}
	return translated, nil
}

// nextOption translates the option that the words start with.
func nextOption(flags []cli.Flag, words []string) (translated string, rest []string, err error) {
	name, rest := words[0], words[1:]
	flag, err := findOption(flags, name)
	if err != nil {
		return "", nil, err
	}
	translated = "--" + flag.Names()[0]
	assigned := len(rest) > 0 && rest[0] == "="
	if assigned {
		rest = rest[1:]
	}
	_, isSwitch := flag.(*cli.BoolFlag)
	isTruth := len(rest) > 0 && slices.Contains([]string{"0", "1", "false", "true", "False", "True"}, rest[0])
	switch {
	case isSwitch && !isTruth && !assigned:
		return translated, rest, nil
	case isSwitch && !isTruth:
		return "", nil, fmt.Errorf("option %s is 0 or 1", name)
	case len(rest) == 0 || rest[0] == "" || len(rest) > 1 && rest[1] == "=":
		return "", nil, fmt.Errorf("option %s needs a value", name)
	}
	return translated + "=" + rest[0], rest[1:], nil
}

// findOption returns the flag with a name, which may have _ for -.
func findOption(flags []cli.Flag, name string) (cli.Flag, error) {
	var known []string
	for _, flag := range flags {
		if flag.Names()[0] == strings.ReplaceAll(name, "_", "-") {
			return flag, nil
		}
		known = append(known, strings.ReplaceAll(flag.Names()[0], "-", "_"))
	}
	return nil, fmt.Errorf("unknown option %s; %s", input.Quote(name), input.Suggest(name, known))
}
