package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

func whereFlag(verb string) cli.Flag {
	return &cli.StringSliceFlag{Name: "where", Usage: verb + " only within a `LIMIT` on an objective, such as 'cost<=1500'"}
}

// limitParts splits a limit at its last relation, since a name may hold one too.
var limitParts = regexp.MustCompile(`^(.*[^<>=\s])\s*([<>=≤≥]+)\s*([^<>=≤≥]*)$`)

// readLimits reads every --where.
func readLimits(c *cli.Context) (limits []pareto.Limit, err error) {
	for _, text := range c.StringSlice("where") {
		parts := limitParts.FindStringSubmatch(strings.TrimSpace(text))
		if parts == nil {
			return nil, fmt.Errorf("--where %s: want 'NAME<=NUMBER' or 'NAME>=NUMBER', in quotes so that the shell leaves < and > alone", text)
		}
		name, relation := parts[1], parts[2]
		value, isNumber := input.ParseNumber(parts[3])
		switch {
		case !slices.Contains([]string{"<=", ">=", "≤", "≥"}, relation):
			return nil, fmt.Errorf("--where %s: the relation must be <= or >=, since a limit includes its value", text)
		case strings.Contains(name, "<=") || strings.Contains(name, ">="):
			return nil, fmt.Errorf("--where %s: give each limit a --where of its own", text)
		case !isNumber:
			return nil, fmt.Errorf("--where %s: want a number such as 1500 or 2.1e7 after %s", text, relation)
		}
		limits = append(limits, pareto.Limit{Objective: name, AtLeast: relation == ">=" || relation == "≥", Value: value})
	}
	return limits, nil
}
