package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reporting/verify"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:        "verify",
		Usage:       "check solutions, and their front, against the model",
		UsageText:   "pareto verify FILE [DATA-FILE] --solutions FILE [flags]",
		Description: "Example: pareto verify week.toml --solutions plans.csv --front front.csv",
		Action:      verifySolutions,
		Flags: append([]cli.Flag{
			textFlag("solutions", "check the solutions in `FILE`"),
			textFlag("front", "also check the objective values in `FILE`, and that no point dominates another"),
			textFlag("tolerance", fmt.Sprintf("the relative `ERROR` to allow (default: %g)", tolerance.Feasibility)),
		}, instanceFlags()...),
	}
}

func verifySolutions(c *cli.Context) error {
	flags, allowed := values{context: c}, tolerance.Feasibility
	if c.IsSet("tolerance") {
		allowed = flags.fraction("tolerance")
	}
	objectives := flags.names("objectives")
	if flags.err != nil {
		return flags.err
	}
	if !c.IsSet("solutions") {
		return errors.New("verify needs solutions, as in: pareto verify week.toml --solutions plans.csv")
	}
	instance, err := loadInstance(c)
	if err != nil {
		return err
	}
	p, err := (*program.Program)(instance.Model).Select(objectives)
	if err != nil {
		return instance.Explain(err)
	}
	report, err := verify.Solutions(p, c.String("solutions"), allowed)
	if err == nil && c.IsSet("front") {
		err = report.CheckFront(c.String("front"))
	}
	if err != nil {
		return err
	}
	if err := show(report.Write); err != nil || report.Passed() {
		return err
	}
	return exitError(exitFaults)
}
