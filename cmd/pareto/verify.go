package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/output"
	"github.com/pareto-minlp/pareto/internal/program"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:        "verify",
		Usage:       "check solutions, and their front, against the model",
		UsageText:   "pareto verify FILE [DATA-FILE] --solutions FILE [flags]",
		Description: "Example: pareto verify week.toml --solutions plans.csv --front front.csv",
		Action:      verify,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "solutions", Usage: "check the solutions in `FILE`"},
			&cli.StringFlag{Name: "front", Usage: "also check the objective values in `FILE`, and that no point dominates another"},
			&cli.StringFlag{Name: "tolerance", Usage: fmt.Sprintf("the relative `ERROR` to allow (default: %g)", program.Feasibility)},
		}, instanceFlags()...),
	}
}

func verify(c *cli.Context) error {
	v, err := newVerifier(c)
	if err != nil {
		return err
	}
	v.checkSolutions()
	verdict := counted(len(v.solutions.Rows), "solution") + " feasible"
	if c.IsSet("front") {
		if err := v.checkFront(c.String("front")); err != nil {
			return err
		}
		verdict += ", and every point of the front right"
	}
	if len(v.faults) == 0 {
		return show(func(w io.Writer) { fmt.Fprintf(w, "verified: %s, within %g\n", verdict, v.tolerance) })
	}
	if err := show(func(w io.Writer) {
		for _, fault := range v.faults {
			fmt.Fprintln(w, output.Printable(fault.Error()))
		}
		fmt.Fprintf(w, "failed: %s in %s\n", counted(len(v.faults), "fault"), counted(len(v.faulty), "point"))
	}); err != nil {
		return err
	}
	return exitError(exitFaults)
}

// newVerifier reads the model and the solutions. The model need not be one that can be solved.
func newVerifier(c *cli.Context) (*verifier, error) {
	flags := values{context: c}
	v := &verifier{tolerance: program.Feasibility, faulty: map[int]bool{}}
	if c.IsSet("tolerance") {
		v.tolerance = flags.fraction("tolerance")
	}
	objectives := flags.names("objectives")
	if flags.err != nil {
		return nil, flags.err
	}
	if !c.IsSet("solutions") {
		return nil, errors.New("verify needs solutions, as in: pareto verify week.toml --solutions plans.csv")
	}
	instance, err := loadInstance(c)
	if err != nil {
		return nil, err
	}
	if v.program, err = (*program.Program)(instance.Model).Select(objectives); err != nil {
		return nil, instance.Explain(err)
	}
	if v.solutions, err = output.ReadSolutions(c.String("solutions")); err != nil {
		return nil, err
	}
	return v, v.matchColumns()
}
