package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/output"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// settleSenses gives the objectives of fronts the senses that --summary,
// --maximize and --minimize state, and those that then follow from their points.
// The others stay unknown.
func settleSenses(c *cli.Context, fronts output.Fronts) error {
	if c.IsSet("summary") {
		if err := copyFromSummary(c.String("summary"), fronts); err != nil {
			return err
		}
	}
	for _, sense := range []output.Sense{output.Maximize, output.Minimize} {
		for _, name := range splitNames(c.StringSlice(sense.Verb())...) {
			k := slices.Index(fronts.Names(), name)
			if k < 0 {
				return fmt.Errorf("--%s: the front has no objective %q; %s", sense.Verb(), name, input.Suggest(name, fronts.Names()))
			}
			if stated := fronts.Objectives[k].Sense; stated != output.UnknownSense && stated != sense {
				return fmt.Errorf("--%s: another flag says to %s %s", sense.Verb(), stated.Verb(), name)
			}
			fronts.Objectives[k].Sense = sense
		}
	}
	fronts.InferSenses()
	return nil
}

// noteUnknownSenses is for figures and pages, which are right without the senses.
func noteUnknownSenses(fronts output.Fronts) {
	if unknown := fronts.WithoutSense(); len(unknown) > 0 {
		say("note: no sense is shown for " + strings.Join(unknown, ", ") + "; add --summary, --maximize or --minimize")
	}
}

func copyFromSummary(path string, fronts output.Fronts) error {
	objectives, err := output.ReadObjectives(path)
	if err != nil {
		return err
	}
	for k, name := range fronts.Names() {
		i := slices.IndexFunc(objectives, func(o output.Objective) bool { return o.Name == name })
		if i < 0 {
			return fmt.Errorf("%s: has no objective %q; is it the summary of another run?", path, name)
		}
		fronts.Objectives[k] = objectives[i]
	}
	return nil
}
