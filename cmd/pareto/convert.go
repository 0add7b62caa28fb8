package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/format"
	"github.com/pareto-minlp/pareto/internal/input"
	"github.com/pareto-minlp/pareto/internal/output/destination"
	"github.com/pareto-minlp/pareto/internal/program"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:        "convert",
		Usage:       "write a model in another format",
		UsageText:   "pareto convert FILE [DATA-FILE] --out FILE [flags]\npareto convert --example NAME --out FILE [flags]",
		Description: "Example: pareto convert plan.mod plan.dat --objectives cost --out plan.lp",
		Action:      convert,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "write the model to `FILE`: .nl, .mod, .mps, .mop or .lp, optionally with .gz"},
		}, instanceFlags()...),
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
		say(fmt.Sprintf("note: solutions of %s will not list %s, such as %s; a .mod file keeps them",
			c.String("out"), counted(len(named), "named expression"), named[0].Name))
	}
	return nil
}

// rewrite returns the model to write. Each change that the flags ask for is a
// step from one program to another.
func rewrite(c *cli.Context, p *program.Program) (*program.Program, error) {
	flags := values{context: c}
	names := flags.names("objectives")
	if flags.err != nil {
		return nil, flags.err
	}
	return withObjectives(p, names)
}

// withObjectives returns p with only the named objectives, or as it is if there are no names.
func withObjectives(p *program.Program, names []string) (*program.Program, error) {
	if len(names) == 0 {
		return p, nil
	}
	var known []string
	for _, o := range p.Objectives() {
		known = append(known, o.Name)
	}
	chosen := make([]program.Objective, len(names))
	for i, name := range names {
		switch k := slices.Index(known, name); {
		case k < 0:
			return nil, fmt.Errorf("there is no objective %q; %s", name, input.Suggest(name, known))
		case slices.Index(names, name) < i:
			return nil, fmt.Errorf("objective %q is chosen twice", name)
		default:
			chosen[i] = p.Objectives()[k]
		}
	}
	return p.WithObjectives(chosen), nil
}
