package main

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/pareto-minlp/pareto/internal/reporting/figure"
	"github.com/pareto-minlp/pareto/internal/running/destination"
)

// writer is one thing that a command writes about its result, and where.
type writer[Result any] struct {
	flag  string
	write func(io.Writer, Result) error
	file  *destination.File
}

// checkOutputs returns the writers that the flags ask for, once it is sure that
// each can be written and that none replaces an input or another output.
func checkOutputs[Result any](c *cli.Context, inputs []string, offered []writer[Result]) ([]writer[Result], error) {
	var outputs []writer[Result]
	for _, next := range offered {
		if !c.IsSet(next.flag) {
			continue
		}
		var err error
		if next.file, err = checkPath(c.String(next.flag), next.flag, inputs); err != nil {
			return nil, err
		}
		for _, earlier := range outputs {
			if next.file.Replaces(earlier.file.Name) {
				return nil, fmt.Errorf("%s: --%s and --%s name the same file", next.file.Name, earlier.flag, next.flag)
			}
		}
		outputs = append(outputs, next)
	}
	return outputs, nil
}

// withStandardOutput adds a writer to standard output, unless one goes there already.
func withStandardOutput[Result any](outputs []writer[Result], write func(io.Writer, Result) error) []writer[Result] {
	if slices.ContainsFunc(outputs, func(o writer[Result]) bool { return o.file.IsStandardOutput() }) {
		return outputs
	}
	return append(outputs, writer[Result]{write: write, file: destination.StandardOutput()})
}

// asText makes a writer of a function that gives the text of a result.
func asText[Result any](text func(Result) string) func(io.Writer, Result) error {
	return func(w io.Writer, result Result) error {
		_, err := io.WriteString(w, text(result))
		return err
	}
}

// unlessOut adds a writer to standard output if there is no --out: of text for a terminal, and otherwise of CSV.
func unlessOut[Result any](c *cli.Context, outputs []writer[Result], csv func(io.Writer, Result) error, text func(Result) string) []writer[Result] {
	switch {
	case c.IsSet("out"):
		return outputs
	case term.IsTerminal(int(os.Stdout.Fd())):
		return withStandardOutput(outputs, asText(text))
	}
	return withStandardOutput(outputs, csv)
}

// plotFormat returns the format that --plot names, if it is given.
func plotFormat(c *cli.Context) (string, error) {
	if !c.IsSet("plot") {
		return "", nil
	}
	return figure.FormatOf(c.String("plot"))
}

// noting prints the note that comes with a figure or a page, and passes its error on.
func noting(remark string, err error) error {
	note(remark)
	return err
}

// checkPath checks a file that is written because of a flag. It must not be one of the inputs.
func checkPath(path, flag string, inputs []string) (*destination.File, error) {
	file, err := destination.Check(path)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(inputs, file.Replaces) {
		return nil, fmt.Errorf("%s: --%s would overwrite an input file", file.Name, flag)
	}
	return file, nil
}

// writeOutputs writes every output, even after one has failed.
func writeOutputs[Result any](outputs []writer[Result], result Result) error {
	var failure error
	for _, o := range outputs {
		if err := o.file.Write(func(w io.Writer) error { return o.write(w, result) }); err != nil {
			failure = failed(err)
		}
	}
	return failure
}
