package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/running/parts"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/problems"
)

func splitCommand() *cli.Command {
	return &cli.Command{
		Name:        "split",
		Usage:       "divide a front into parts that many machines can solve",
		UsageText:   "pareto split FILE [DATA-FILE] --parts N --dir RUN [flags]",
		Description: "Example: pareto split valley.toml --parts 64 --dir run",
		Action:      split,
		Flags: slices.Concat([]cli.Flag{
			textFlag("parts", "make `N` parts"),
			textFlag("dir", "keep the run in `FOLDER`, which all machines must see"),
			textFlag("time-limit", "divide by the points so far after `TIME`: 90s, 5m, or seconds"),
		}, borrowedFlags("start", "where", "memory-limit", "method", "verbose"), searchFlags(), instanceFlags()),
	}
}

// borrowedFlags returns flags of solve.
func borrowedFlags(names ...string) []cli.Flag {
	return slices.DeleteFunc(solveCommand().Flags, func(flag cli.Flag) bool { return !slices.Contains(names, flag.Names()[0]) })
}

func split(c *cli.Context) error {
	flags := values{context: c}
	count, folder := flags.count("parts", parts.Most), c.String("dir")
	options, err := solveOptions(c)
	if err = cmp.Or(flags.err, err); err != nil {
		return err
	}
	if count == 0 || folder == "" {
		return errors.New("split needs --parts and --dir, as in: pareto split model.lp --parts 8 --dir run")
	}
	instance, err := loadInstance(c)
	if err != nil {
		return err
	}
	options.AssumeConvex = assumes(instance, options)
	if options.Start, err = readStart(c, instance); err != nil {
		return err
	}
	result, err := splitInstance(c, instance, options, newManifest(c, instance, count), folder)
	switch {
	case err != nil:
		return err
	case result.Parts == nil || hasNoFront(result.Status):
		return conclude(c, instance, options, nil, result)
	case !c.Bool("quiet"):
		say(splitLine(folder, result))
	}
	return nil
}

// splitInstance makes the folder of a run, unless the same command has made it before. It returns the merge of what is there.
func splitInstance(c *cli.Context, instance *problems.Instance, options pareto.Options, wanted manifest, folder string) (*pareto.Result, error) {
	if parts.Exists(folder) {
		if found, err := readManifest(folder); err != nil || found.task() != wanted.task() {
			return nil, cmp.Or(err, fmt.Errorf("%s: the folder holds a run with another model, other flags or another number of parts; remove it or name another --dir", folder))
		}
		return pareto.Merge(instance.Model, folder, options)
	}
	if entries, _ := os.ReadDir(folder); len(entries) > 0 {
		if _, err := readManifest(folder); err != nil { // With one, they are left from a split that was stopped.
			return nil, fmt.Errorf("%s: the folder holds other files; name a new or empty one with --dir", folder)
		}
	}
	result, err := solveInstance(c, instance, options, func(ctx context.Context, m *model.Model, options pareto.Options) (*pareto.Result, error) {
		// The plan comes last, so a folder that has one is whole.
		if err := wanted.write(folder, instance.Files); err != nil {
			return nil, err
		}
		result, err := pareto.Split(ctx, m, folder, wanted.Parts, options)
		if err == nil && ctx.Err() != nil && !finished(result.Status) {
			result.Parts, err = nil, parts.Withdraw(folder) // A rough division would stay with the run for good.
		}
		return result, err
	})
	if err == nil && result.Parts == nil {
		note("nothing was split, since the run was stopped first or an objective has no proven bound")
	}
	return result, err
}

func splitLine(folder string, result *pareto.Result) string {
	line := fmt.Sprintf("%s: %s, with %s and %s so far", folder, input.Counted(len(result.Parts), "part"), input.Counted(len(result.Points), "point"), gapText(result.Gap))
	if finished(result.Status) {
		line += "; that is the whole front, so the parts have nothing left to do"
	}
	return line
}
