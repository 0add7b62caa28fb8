package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/input"
	"github.com/pareto-minlp/pareto/internal/output"
)

// settleSenses gives the objectives of a front the senses that --summary,
// --maximize and --minimize state, and those that then follow from its points.
// A figure is right without the others, so they stay unknown.
func settleSenses(c *cli.Context, front output.Front) error {
	if c.IsSet("summary") {
		if err := copyFromSummary(c.String("summary"), front); err != nil {
			return err
		}
	}
	for _, sense := range []output.Sense{output.Maximize, output.Minimize} {
		for _, name := range splitNames(c.StringSlice(sense.Verb())...) {
			k := slices.Index(front.Names(), name)
			if k < 0 {
				return fmt.Errorf("--%s: the front has no objective %q; %s", sense.Verb(), name, input.Suggest(name, front.Names()))
			}
			if stated := front.Objectives[k].Sense; stated != output.UnknownSense && stated != sense {
				return fmt.Errorf("--%s: another flag says to %s %s", sense.Verb(), stated.Verb(), name)
			}
			front.Objectives[k].Sense = sense
		}
	}
	front.InferSenses()
	var unknown []string
	for _, o := range front.Objectives {
		if o.Sense == output.UnknownSense {
			unknown = append(unknown, o.Name)
		}
	}
	if len(unknown) > 0 {
		say("note: no sense is shown for " + strings.Join(unknown, ", ") + "; add --summary, --maximize or --minimize")
	}
	return nil
}

func copyFromSummary(path string, front output.Front) error {
	objectives, err := output.ReadObjectives(path)
	if err != nil {
		return err
	}
	for k, name := range front.Names() {
		i := slices.IndexFunc(objectives, func(o output.Objective) bool { return o.Name == name })
		if i < 0 {
			return fmt.Errorf("%s: has no objective %q; is it the summary of another run?", path, name)
		}
		front.Objectives[k] = objectives[i]
	}
	return nil
}
