package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/output"
	"github.com/pareto-minlp/pareto/internal/pick"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// chooser narrows a front down to the candidates, and applies a rule to them.
type chooser struct {
	values
	choice
	fronts     output.Fronts
	maximize   []bool
	limits     []pareto.Limit
	candidates output.Selection
}

// choose applies the flags of pick to the one front among fronts.
func choose(c *cli.Context, fronts output.Fronts) (*choice, error) {
	series := fronts.Series[0]
	if series.Unnumbered != nil {
		return nil, series.Unnumbered
	}
	front := output.Selection{Front: output.Front{Objectives: fronts.Objectives, Points: series.Points}, Numbers: series.Numbers}
	ch := &chooser{values: values{context: c}, choice: choice{front: front}, fronts: fronts, maximize: maximized(fronts.Objectives), candidates: front}
	rule, err := ruleOf(c)
	if err != nil {
		return nil, err
	}
	if len(front.Points) == 0 {
		return nil, fmt.Errorf("%s: the front has no points", c.Args().First())
	}
	if unknown := fronts.WithoutSense(); len(unknown) == 0 && rule != "point" {
		ch.dropDominated()
	} else if rule != "point" && rule != "target" && len(front.Points) > 1 {
		return nil, fmt.Errorf("the choice depends on whether to maximize or minimize %s; add --summary, --maximize or --minimize",
			strings.Join(unknown, ", "))
	}
	if err := ch.applyLimits(); err != nil {
		return nil, err
	}
	if rule == "count" {
		return &ch.choice, ch.thin()
	}
	index, reason := ch.one(rule)
	if ch.err != nil {
		return nil, ch.err
	}
	ch.chosen = ch.candidates.Only(index)
	ch.remark("point %d is %s %s: %s", ch.chosen.Numbers[0], reason, ch.among(), valuesText(ch.chosen.Front, 0, pointDigits))
	return &ch.choice, nil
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

func (ch *chooser) remark(format string, arguments ...any) {
	ch.remarks = append(ch.remarks, fmt.Sprintf(format, arguments...))
}

// among describes the candidates.
func (ch *chooser) among() string {
	if len(ch.limits) == 0 {
		return "of " + counted(len(ch.candidates.Points), "point")
	}
	return "of " + counted(len(ch.candidates.Points), "point") + " with " + limitsText(ch.limits)
}

func (ch *chooser) dropDominated() {
	ch.candidates = ch.front.Only(pick.Nondominated(ch.front.Points, ch.maximize)...)
	if dropped := len(ch.front.Points) - len(ch.candidates.Points); dropped > 0 {
		say("note: ignoring " + counted(dropped, "point") + " that others dominate or repeat; are the senses right?")
	}
}

// applyLimits keeps the candidates within --where. If there are none it says so, and fails with exitNoFront.
func (ch *chooser) applyLimits() (err error) {
	if ch.limits, err = readLimits(ch.context); err != nil {
		return err
	}
	names := ch.front.Names()
	for _, limit := range ch.limits {
		if !slices.Contains(names, limit.Objective) {
			return fmt.Errorf("--where: the front has no objective %q; %s", limit.Objective, input.Suggest(limit.Objective, names))
		}
	}
	for done, limit := range ch.limits {
		k, slack := slices.Index(names, limit.Objective), roundingTolerance*math.Abs(limit.Value)
		var within []int
		for i, point := range ch.candidates.Points {
			if limit.AtLeast && point[k] >= limit.Value-slack || !limit.AtLeast && point[k] <= limit.Value+slack {
				within = append(within, i)
			}
		}
		if len(within) == 0 {
			low, high := output.Range(ch.candidates.Points, k)
			scope := "on the front"
			if done > 0 {
				scope = "with " + limitsText(ch.limits[:done])
			}
			say(fmt.Sprintf("no point has %s; %s, %s runs from %s to %s", limit, scope, limit.Objective,
				output.Rounded(low, pointDigits), output.Rounded(high, pointDigits)))
			return exitError(exitNoFront)
		}
		ch.candidates = ch.candidates.Only(within...)
	}
	return nil
}

// one returns the index of the candidate that a rule chooses, and what that point is.
func (ch *chooser) one(rule string) (index int, reason string) {
	front := pick.New(ch.candidates.Points, ch.maximize)
	switch free := ch.freeObjectives(); {
	case rule == "balanced":
		return front.Balanced(), "the most balanced"
	case rule == "weights":
		weights := ch.vector("weights", 0)
		if slices.Min(weights) < 0 || slices.Max(weights) == 0 {
			ch.refuse("weights", "no weight may be negative, and one must be positive; the senses already say which way is better")
			return 0, ""
		}
		return front.Weighted(weights), "the best under the weights"
	case rule == "target":
		return front.Nearest(ch.vector("target", math.NaN())), "the nearest to the target"
	case rule == "point":
		index := slices.Index(ch.candidates.Numbers, ch.count("point", math.MaxInt32))
		if index < 0 {
			ch.refuse("point", "it is not one "+ch.among())
		}
		return index, "one"
	case rule == "knee" || len(free) == 0 || len(free) == len(ch.maximize):
		return front.Knee(), "the knee"
	case len(free) == 1:
		return pick.KneeIn(ch.candidates.Points, ch.maximize, free), "the best in " + ch.front.Objectives[free[0]].Name
	default:
		return pick.KneeIn(ch.candidates.Points, ch.maximize, free), "the knee, in the objectives without a limit,"
	}
}

// freeObjectives returns the objectives that no limit keeps from getting worse.
func (ch *chooser) freeObjectives() (free []int) {
	for k, name := range ch.front.Names() {
		if !slices.ContainsFunc(ch.limits, func(l pareto.Limit) bool { return l.Objective == name && l.AtLeast == ch.maximize[k] }) {
			free = append(free, k)
		}
	}
	return free
}

// vector reads a number for each objective, as "2,1", or for some, as "cost=2".
// The others are then the fallback.
func (ch *chooser) vector(flag string, fallback float64) []float64 {
	names, entries := ch.front.Names(), ch.names(flag)
	vector, given := slices.Repeat([]float64{fallback}, len(names)), map[int]bool{}
	named := strings.Contains(ch.context.String(flag), "=")
	for k, entry := range entries {
		cut := strings.LastIndex(entry, "=")
		name := strings.TrimSpace(entry[:max(cut, 0)])
		value, isNumber := input.ParseNumber(strings.TrimSpace(entry[cut+1:]))
		if named {
			k = slices.Index(names, name)
		}
		switch {
		case !isNumber || named != (cut >= 0) || !named && len(entries) != len(names):
			ch.refuse(flag, "want a number for each of "+strings.Join(names, ", ")+", or NAME=NUMBER for some")
		case k < 0:
			ch.refuse(flag, fmt.Sprintf("the front has no objective %q; %s", name, input.Suggest(name, names)))
		case given[k]:
			ch.refuse(flag, name+" is given twice")
		default:
			vector[k], given[k] = value, true
		}
	}
	return vector
}

// thin chooses --count points, and says what is still proven about them.
func (ch *chooser) thin() error {
	count := ch.count("count", table.MaxRows)
	if ch.err != nil {
		return ch.err
	}
	indices, gap := pick.New(ch.candidates.Points, ch.maximize).Thin(count)
	ch.chosen = ch.candidates.Only(indices...)
	ch.remark("%d %s: thinning costs a gap of %s", len(indices), ch.among(), output.Percentage(gap))
	if !ch.context.IsSet("summary") {
		return nil
	}
	proof, _, err := ch.fronts.ReadProof(ch.context.String("summary"))
	switch {
	case err != nil:
		return err
	case proof == nil:
		ch.remark("no gap is proven: the summary is about another set of points")
	case proof.Gap == nil:
		ch.remark("no gap is proven: the run has none")
	case len(ch.candidates.Points) < len(ch.front.Points) && *proof.Gap > 0:
		ch.remark("no gap is proven: that of the run may rest on points that are left out; solve --where proves one for a part")
	default:
		ch.remark("with the run's %s, the proven gap is %s", output.Percentage(*proof.Gap), output.Percentage(*proof.Gap+gap))
	}
	return nil
}
