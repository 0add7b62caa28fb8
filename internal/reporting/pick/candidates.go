package pick

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/regret"
)

// ErrNoPoint is the cause of the error for limits that no candidate meets.
var ErrNoPoint = errors.New("no point")

// Candidates are the points of a front that are left to choose from.
type Candidates struct {
	reporting.Front
	limits []pareto.Limit
}

// String describes them, as in "of 12 points with cost <= 100".
func (c *Candidates) String() string {
	text := "of " + input.Counted(len(c.Points), "point")
	if len(c.limits) > 0 {
		text += " with " + LimitsText(c.limits)
	}
	return text
}

// LimitsText returns "a >= 1 and b <= 2".
func LimitsText(limits []pareto.Limit) string {
	texts := make([]string, len(limits))
	for i, limit := range limits {
		texts[i] = limit.String()
	}
	return strings.Join(texts, " and ")
}

// Limit keeps the candidates within the limits.
func (c *Candidates) Limit(limits []pareto.Limit) error {
	names := c.Names()
	for _, limit := range limits {
		if !slices.Contains(names, limit.Objective) {
			return fmt.Errorf("--where: the front has no objective %q; %s", limit.Objective, input.Suggest(limit.Objective, names))
		}
	}
	scope := "on the front"
	for _, limit := range limits {
		k, slack := slices.Index(names, limit.Objective), tolerance.Tie*math.Abs(limit.Value)
		var within []int
		for i, point := range c.Points {
			if limit.AtLeast && point[k] >= limit.Value-slack || !limit.AtLeast && point[k] <= limit.Value+slack {
				within = append(within, i)
			}
		}
		if len(within) == 0 {
			low, high := reporting.Range(c.Points, k)
			return fmt.Errorf("%w has %s; %s, %s runs from %s to %s", ErrNoPoint, limit, scope, limit.Objective,
				reporting.Rounded(low, reporting.ValueDigits), reporting.Rounded(high, reporting.ValueDigits))
		}
		c.Front, c.limits = c.Only(within...), append(c.limits, limit)
		scope = "with " + LimitsText(c.limits)
	}
	return nil
}

// Default returns the index of the knee in the objectives that no limit keeps
// from getting worse, and what that point is.
func (c *Candidates) Default() (index int, reason string) {
	var free []int
	for k, o := range c.Objectives {
		settles := func(l pareto.Limit) bool {
			return l.Objective == o.Name && l.AtLeast == (o.Sense == reporting.Maximize)
		}
		if !slices.ContainsFunc(c.limits, settles) {
			free = append(free, k)
		}
	}
	switch len(free) {
	case 0, len(c.Objectives):
		return regret.New(c.Front).Knee(), "the knee"
	case 1:
		return regret.KneeIn(c.Front, free), "the best in " + c.Objectives[free[0]].Name
	}
	return regret.KneeIn(c.Front, free), "the knee, in the objectives without a limit,"
}

// Proven says what is left of the proof of a whole front, once thinning its candidates has cost a gap.
func (c *Candidates) Proven(whole reporting.Front, gap float64) string {
	switch {
	case whole.Proof == nil:
		return "no gap is proven: the summary is about another set of points"
	case whole.Gap == nil:
		return "no gap is proven: the run has none"
	case len(c.Points) < len(whole.Points) && *whole.Gap > 0:
		return "no gap is proven: that of the run may rest on points that are left out; solve --where proves one for a part"
	}
	return fmt.Sprintf("with the run's %s, the proven gap is %s", reporting.Percentage(*whole.Gap), reporting.Percentage(*whole.Gap+gap))
}
