package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/running/destination"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/scalarize"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:        "convert",
		Usage:       "write a model in another format",
		UsageText:   "pareto convert FILE [DATA-FILE] --out FILE [flags]\npareto convert --example NAME --out FILE [flags]",
		Description: "Example: pareto convert plan.mod plan.dat --objectives cost --out plan.lp",
		Action:      convert,
		Flags: slices.Concat([]cli.Flag{
			textFlag("out", "write the model to `FILE`: .nl, .mod, .mps, .mop or .lp, optionally with .gz"),
			textFlag("perspective", "`HOW` to write on/off terms: off (default) as they are, or ap2r in a form with a stronger relaxation"),
		}, approximationFlags(), instanceFlags()),
	}
}

func convert(c *cli.Context) error {
	if !c.IsSet("out") {
		return errors.New("convert needs --out, whose extension names the format, such as --out model.nl")
	}
	target, err := format.TargetOf(c.String("out"))
	if err != nil {
		return err
	}
	instance, err := loadInstance(c)
	if err != nil {
		return err
	}
	files := make([]*destination.File, len(target.Paths()))
	for i, path := range target.Paths() {
		if files[i], err = checkPath(path, "out", instance.Files); err != nil {
			return err
		}
	}
	p, err := rewrite(c, (*program.Program)(instance.Model))
	if err != nil {
		return instance.Explain(err)
	}
	contents, err := target.Contents(p)
	if err != nil {
		return instance.Explain(err)
	}
	// The model comes last, so that it never stands beside the names of an older one.
	for i, file := range slices.Backward(files) {
		if err := file.Write(func(w io.Writer) error { _, err := w.Write(contents[i]); return err }); err != nil {
			return failed(err)
		}
	}
	if named := p.Definitions(); len(named) > 0 && !target.KeepsDefinitions() {
		note(fmt.Sprintf("solutions of %s will not list %s, such as %s; a .mod file keeps them",
			c.String("out"), input.Counted(len(named), "named expression"), named[0].Name))
	}
	return nil
}

// rewrite returns the model to write: with the chosen objectives, and reformulated if that is asked for.
func rewrite(c *cli.Context, p *program.Program) (*program.Program, error) {
	flags := values{context: c}
	names, perspective := flags.names("objectives"), flags.choice("perspective", words(pareto.PerspectiveOff, pareto.PerspectiveAP2R))
	method, breakpoints := flags.approximation()
	if method != "" && perspective == string(pareto.PerspectiveAP2R) {
		flags.refuse("perspective", "does not apply to an approximation, which has no nonlinear terms")
	}
	if flags.err != nil {
		return nil, flags.err
	}
	p, err := p.Select(names)
	if err == nil && method != "" {
		linear, err := reform.Approximate((*model.Model)(p), string(method), breakpoints)
		return (*program.Program)(linear), err
	}
	if err != nil || perspective != string(pareto.PerspectiveAP2R) {
		return p, err
	}
	// With AssumeConvex, a nonconvex model is refused for being so, and not for a missing bound.
	if _, err := pareto.Inspect((*model.Model)(p), pareto.Options{Perspective: pareto.PerspectiveAP2R, AssumeConvex: true}); err != nil {
		return nil, err
	}
	form, err := reform.Extend(c.Context, (*model.Model)(p), reform.Options{})
	if err != nil {
		return nil, err
	}
	weights, _, err := scalarize.Balance(c.Context, form)
	if err != nil {
		return nil, err
	}
	lifted := (*program.Program)(form.AP2R(weights))
	if len(lifted.Variables()) == len(p.Variables()) {
		note(perspective + " leaves this model as it is; pareto check shows which terms are switched")
	}
	return lifted, lifted.Err()
}
