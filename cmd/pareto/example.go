package main

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/instances/catalog"
)

func exampleCommand() *cli.Command {
	return &cli.Command{
		Name:        "example",
		Usage:       "list the embedded examples, or write one out to edit",
		UsageText:   "pareto example [NAME] [flags]",
		Description: "Example: pareto example hydro --dir plant",
		Action:      example,
		Flags:       folderFlags(),
	}
}

func example(c *cli.Context) error {
	if err := atMost(1, c.Args().Slice()); err != nil {
		return err
	}
	if !c.Args().Present() {
		if given := c.LocalFlagNames(); len(given) > 0 {
			return fmt.Errorf("--%s needs the name of an example; pareto example lists them", given[0])
		}
		return show(listExamples)
	}
	files, err := catalog.Files(c.Args().First())
	if err != nil {
		return err
	}
	return writeFolder(c, files)
}

func listExamples(w io.Writer) {
	width := 0
	for _, entry := range catalog.List() {
		width = max(width, len(entry.Name))
	}
	for _, entry := range catalog.List() {
		fmt.Fprintf(w, "%-*s  %s\n", width, entry.Name, entry.Description)
	}
}
