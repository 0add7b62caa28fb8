package main

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/output"
	"github.com/pareto-minlp/pareto/internal/output/destination"
	"github.com/pareto-minlp/pareto/internal/output/figure"
	"github.com/pareto-minlp/pareto/problems"
)

// solveOutput is one thing that solve writes, and where.
type solveOutput struct {
	flag  string
	write func(io.Writer, *pareto.Result) error
	file  *destination.File
}

// checkOutputs returns the outputs that the flags ask for, once it is sure that
// each can be written and that none replaces an input or another output.
func checkOutputs(c *cli.Context, instance *problems.Instance, method pareto.Method) ([]solveOutput, error) {
	var format figure.Format
	if c.IsSet("plot") {
		var err error
		if format, err = figure.FormatOf(c.String("plot")); err != nil {
			return nil, err
		}
	}
	var outputs []solveOutput
	for _, next := range []solveOutput{
		{flag: "out", write: writeFront},
		{flag: "summary", write: func(w io.Writer, result *pareto.Result) error {
			return output.WriteSummary(w, method, result)
		}},
		{flag: "solutions", write: func(w io.Writer, result *pareto.Result) error {
			return output.WriteSolutions(w, instance.Model, result.Points)
		}},
		{flag: "plot", write: func(w io.Writer, result *pareto.Result) error {
			front := output.FrontOf(result)
			return figure.Write(w, format, front.Objectives, []figure.Series{{Points: front.Points}})
		}},
	} {
		if !c.IsSet(next.flag) {
			continue
		}
		var err error
		if next.file, err = checkDestination(c, next.flag, instance.Files); err != nil {
			return nil, err
		}
		for _, earlier := range outputs {
			if next.file.Replaces(earlier.file.Name) {
				return nil, fmt.Errorf("%s: --%s and --%s name the same file", next.file.Name, earlier.flag, next.flag)
			}
		}
		outputs = append(outputs, next)
	}
	if c.IsSet("out") || slices.ContainsFunc(outputs, func(o solveOutput) bool { return o.file.IsStandardOutput() }) {
		return outputs, nil
	}
	return append(outputs, defaultOutput()), nil
}

// checkDestination checks the file that a flag names, which must not be one of the inputs.
func checkDestination(c *cli.Context, flag string, inputs []string) (*destination.File, error) {
	file, err := destination.Check(c.String(flag))
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(inputs, file.Replaces) {
		return nil, fmt.Errorf("%s: --%s would overwrite an input file", file.Name, flag)
	}
	return file, nil
}

// defaultOutput is a table for a terminal, and the front file for anything else.
func defaultOutput() solveOutput {
	write := writeFront
	if term.IsTerminal(int(os.Stdout.Fd())) {
		write = func(w io.Writer, result *pareto.Result) error { return output.FrontOf(result).WriteTable(w) }
	}
	return solveOutput{write: write, file: destination.StandardOutput()}
}

func writeFront(w io.Writer, result *pareto.Result) error { return output.FrontOf(result).WriteCSV(w) }

// writeOutputs writes every output, even after one has failed.
func writeOutputs(outputs []solveOutput, result *pareto.Result) error {
	var failure error
	for _, o := range outputs {
		if err := o.file.Write(func(w io.Writer) error { return o.write(w, result) }); err != nil {
			failure = failed(err)
		}
	}
	return failure
}
