package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/pick"
)

// choose applies the flags of pick to a front.
func choose(c *cli.Context, front reporting.Front) (*choice, error) {
	rule, err := ruleOf(c)
	if err := cmp.Or(front.Unnumbered, err); err != nil {
		return nil, err
	}
	candidates, err := candidatesOf(c, front, rule)
	if err != nil {
		return nil, err
	}
	flags, made := &values{context: c}, &choice{front: front}
	if rule != "count" {
		index, reason := chooseOne(flags, candidates, rule)
		if flags.err != nil {
			return nil, flags.err
		}
		made.chosen = candidates.Only(index)
		made.remarks = []string{fmt.Sprintf("point %d is %s %s: %s",
			made.chosen.Numbers[0], reason, candidates, made.chosen.Describe(0, reporting.ValueDigits))}
		return made, nil
	}
	count := flags.count("count", table.MaxRows)
	if flags.err != nil {
		return nil, flags.err
	}
	indices, gap := pick.New(candidates.Front).Thin(count)
	made.chosen = candidates.Only(indices...)
	made.remarks = []string{fmt.Sprintf("%d %s: thinning costs a gap of %s", len(indices), candidates, reporting.Percentage(gap))}
	if c.IsSet("summary") {
		made.remarks = append(made.remarks, candidates.Proven(front, gap))
	}
	return made, nil
}

// ruleOf returns the flag that names the rule, or "" for the default.
func ruleOf(c *cli.Context) (string, error) {
	given := slices.DeleteFunc([]string{"knee", "balanced", "weights", "target", "count", "point"},
		func(flag string) bool { return !c.IsSet(flag) || c.Value(flag) == false })
	if len(given) > 1 {
		return "", fmt.Errorf("--%s and --%s are two rules; give one", given[0], given[1])
	}
	return append(given, "")[0], nil
}

// candidatesOf returns the points within --where. A rule that knows the senses gets only nondominated ones.
func candidatesOf(c *cli.Context, front reporting.Front, rule string) (*pick.Candidates, error) {
	candidates := &pick.Candidates{Front: front}
	switch unknown := front.WithoutSense(); {
	case len(front.Points) == 0:
		return nil, fmt.Errorf("%s: the front has no points", c.Args().First())
	case rule == "point":
	case unknown == "":
		candidates.Front = front.Only(pick.Nondominated(front)...)
	case rule != "target" && len(front.Points) > 1:
		return nil, errors.New("the choice depends on whether to maximize or minimize " + unknown + howToGiveSenses)
	}
	if dropped := len(front.Points) - len(candidates.Points); dropped > 0 {
		note("ignoring " + input.Counted(dropped, "point") + " that others dominate or repeat; are the senses right?")
	}
	limits, err := readLimits(c)
	if err != nil {
		return nil, err
	}
	return candidates, candidates.Limit(limits)
}

// chooseOne returns the index of the candidate that a rule chooses, and what that point is.
func chooseOne(flags *values, candidates *pick.Candidates, rule string) (index int, reason string) {
	switch regrets := pick.New(candidates.Front); rule {
	case "knee":
		return regrets.Knee(), "the knee"
	case "balanced":
		return regrets.Balanced(), "the most balanced"
	case "weights":
		weights := flags.vector("weights", candidates.Names(), 0)
		if slices.Min(weights) < 0 || slices.Max(weights) == 0 {
			flags.refuse("weights", "no weight may be negative, and one must be positive; the senses already say which way is better")
			return 0, ""
		}
		return regrets.Weighted(weights), "the best under the weights"
	case "target":
		return regrets.Nearest(flags.vector("target", candidates.Names(), math.NaN())), "the nearest to the target"
	case "point":
		if index = slices.Index(candidates.Numbers, flags.count("point", math.MaxInt32)); index < 0 {
			flags.refuse("point", "it is not one "+candidates.String())
		}
		return index, "one"
	}
	return candidates.Default()
}

// vector reads a number for each objective, as "2,1", or for some, as "cost=2".
// The others are then the fallback.
func (v *values) vector(flag string, names []string, fallback float64) []float64 {
	entries := v.names(flag)
	vector, given := slices.Repeat([]float64{fallback}, len(names)), map[int]bool{}
	named := strings.Contains(v.context.String(flag), "=")
	for k, entry := range entries {
		cut := strings.LastIndex(entry, "=")
		name := strings.TrimSpace(entry[:max(cut, 0)])
		value, isNumber := input.ParseNumber(strings.TrimSpace(entry[cut+1:]))
		if named {
			k = slices.Index(names, name)
		}
		switch {
		case !isNumber || named != (cut >= 0) || !named && len(entries) != len(names):
			v.refuse(flag, "want a number for each of "+strings.Join(names, ", ")+", or NAME=NUMBER for some")
		case k < 0:
			v.refuse(flag, fmt.Sprintf("the front has no objective %q; %s", name, input.Suggest(name, names)))
		case given[k]:
			v.refuse(flag, name+" is given twice")
		default:
			vector[k], given[k] = value, true
		}
	}
	return vector
}
