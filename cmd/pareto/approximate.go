package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/reform"
)

// noPointsNote explains an approximation that has finished without a point.
const noPointsNote = "the approximation has no point that the model accepts, which proves nothing about the model; " +
	"try more --breakpoints, or solve without --approximate"

func approximationFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("approximate", "make the model piecewise linear by `METHOD`: "+strings.Join(approximationNames, ", ")),
		textFlag("breakpoints", fmt.Sprintf("approximate with `N` breakpoints a variable, or NxM for two arguments (default: %d)", reform.DefaultBreakpoints)),
	}
}

// approximation reads approximationFlags.
func (v *values) approximation() (method pareto.Approximation, breakpoints [2]int) {
	method = pareto.Approximation(v.choice("approximate", approximationNames))
	if method == "" {
		v.refuse("breakpoints", "needs --approximate with one of "+strings.Join(approximationNames, ", "))
	}
	for k, text := range strings.SplitN(strings.ToLower(v.context.String("breakpoints")), "x", len(breakpoints)) {
		n, err := strconv.Atoi(text)
		if breakpoints[k] = n; err != nil || n < 2 || n > reform.MostBreakpoints {
			v.refuse("breakpoints", fmt.Sprintf("want a whole number from 2 to %d, or two as in 9x4", reform.MostBreakpoints))
		}
	}
	return method, breakpoints
}
