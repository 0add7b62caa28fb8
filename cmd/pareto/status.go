package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/pick"
	"github.com/pareto-minlp/pareto/output"
	"github.com/pareto-minlp/pareto/problems"
	"github.com/pareto-minlp/pareto/reform"
)

// Plain lines of progress start after firstLine, and the pauses between them
// double up to the longest pause.
const (
	firstLine           = time.Second
	longestPause        = time.Minute
	longestVerbosePause = time.Second
)

// progress shows the state of a run: as one line that is rewritten on a
// terminal, and otherwise as plain lines that grow sparse.
type progress struct {
	w io.Writer
	// label starts each line.
	label string
	// columns returns the width of the terminal. It is nil for plain lines.
	columns func() int
	// shown is the length of the live line.
	shown  int
	warned bool // of a very large front

	nextLine, longestPause time.Duration
}

func newProgress(verbose bool) *progress {
	p := &progress{w: os.Stderr, nextLine: firstLine, longestPause: longestPause}
	if descriptor := int(os.Stderr.Fd()); verbose {
		p.longestPause = longestVerbosePause
	} else if term.IsTerminal(descriptor) {
		p.columns = func() int {
			if columns, _, err := term.GetSize(descriptor); err == nil && columns > 0 {
				return columns
			}
			return math.MaxInt
		}
	}
	return p
}

func (p *progress) update(state pareto.Progress) {
	const manyPoints = 20_000
	if state.Expected >= manyPoints && !p.warned {
		p.clear()
		p.warned = true
		fmt.Fprintf(p.w, "note: this front is heading for some %s points; a larger --tolerance, such as 0.02, needs far fewer\n", roughly(state.Expected))
	}
	line := fmt.Sprintf("%s%.1f s: %s, %s, %s", p.label, state.Elapsed.Seconds(),
		input.Counted(state.Points, "point"), gapText(state.Gap), input.Counted(state.Nodes, "node"))
	switch {
	case p.columns != nil:
		line = fmt.Sprintf("%-*s", p.shown, line)
		p.shown = min(len(line), p.columns()-1) // A line that wraps cannot be rewritten.
		fmt.Fprint(p.w, "\r", line[:p.shown])
	case state.Elapsed >= p.nextLine:
		fmt.Fprintln(p.w, line)
		for p.nextLine <= state.Elapsed {
			p.nextLine += min(p.nextLine, p.longestPause)
		}
	}
}

// roughly rounds a count to its first digit.
func roughly(count int) string {
	unit := math.Pow10(int(math.Log10(float64(count))))
	return strconv.Itoa(int(math.Round(float64(count)/unit) * unit))
}

// clear erases the live line, and the ^C that a terminal may have echoed after it.
func (p *progress) clear() {
	if p.shown > 0 {
		fmt.Fprint(p.w, "\r", strings.Repeat(" ", min(p.shown+len("^C"), p.columns()-1)), "\r")
	}
}

func gapText(gap float64) string {
	if math.IsInf(gap, 1) {
		return "no proven gap"
	}
	return "proven gap " + reporting.Percentage(gap)
}

// closingLine says how a run ended and what it proved, which is nothing if it assumed convexity.
func closingLine(result *pareto.Result, assumed bool) string {
	effort := fmt.Sprintf("%s, %.2f s", input.Counted(result.Nodes, "node"), result.Elapsed.Seconds())
	if tree := result.Tree; tree != nil {
		effort = fmt.Sprintf("tree: %s, %d fathomed by dominance, %d at leaves; %.2f s",
			input.Counted(tree.Nodes, "node"), tree.Dominated, tree.Leaves, result.Elapsed.Seconds())
	}
	proof := gapText(result.Gap)
	switch {
	case result.Status == pareto.Infeasible:
		return "infeasible: " + conflictText(result.Conflict) + " (" + effort + ")"
	case result.Status == pareto.Unbounded:
		return "unbounded: " + unboundedText(result.Objectives) + " can be improved without limit; a bound or a constraint is missing (" + effort + ")"
	case result.Status == pareto.Stalled && assumed:
		proof = "since local solves found none, though there may be some; leave out --assume-convex for a global search"
	case result.Status == pareto.Heuristic && assumed:
		proof = "with no proven gap, since convexity was assumed"
	case result.MissingBound != nil && (result.Status == pareto.Heuristic || result.Status == pareto.Stalled):
		proof = "with no proven gap, since a bound is missing"
	case result.Status == pareto.Heuristic:
		proof = "from a method that proves no gap"
	case result.Status == pareto.Stalled:
		proof += ", which rounding errors keep above the tolerance of " + reporting.Percentage(result.Tolerance)
	case result.Gap == 0 && len(result.Objectives) == 1:
		proof = "optimal"
	case result.Gap == 0:
		proof = "the exact front"
	}
	return fmt.Sprintf("%s: %s, %s (%s)", result.Status, input.Counted(len(result.Points), "point"), proof, effort)
}

// constantObjectiveNote warns of a model that leaves nothing to optimize, or returns "".
func constantObjectiveNote(instance *problems.Instance, options pareto.Options) string {
	p, err := (*program.Program)(instance.Model).Select(options.Objectives)
	if err != nil || slices.ContainsFunc(p.Objectives(), func(o program.Objective) bool { return o.Body.Op != expr.OpConst }) {
		return ""
	}
	return "no objective depends on a variable, so any feasible solution is optimal"
}

func conflictText(conflict []string) string {
	const mostShown = 12
	switch {
	case len(conflict) == 0:
		return "no solution satisfies all the constraints"
	case len(conflict) == 1:
		return "no solution within the bounds satisfies constraint " + conflict[0]
	case len(conflict) > mostShown:
		more := fmt.Sprintf("and %d more, which --summary lists", len(conflict)-mostShown)
		conflict = append(conflict[:mostShown:mostShown], more)
	}
	return "no solution within the bounds satisfies these constraints together: " + strings.Join(conflict, ", ")
}

func unboundedText(objectives []pareto.Objective) string {
	var names []string
	for _, o := range objectives {
		if o.Unbounded {
			names = append(names, "objective "+o.Name)
		}
	}
	return strings.Join(names, " and ")
}

// closingLineWithin is closingLine for a run that may have had limits.
func closingLineWithin(options pareto.Options, result *pareto.Result) string {
	limits, line := options.Where, closingLine(result, options.AssumeConvex)
	if options.Vertices && len(result.Points) > 0 {
		line += "; the points are vertices, and the proof is for their convex hull"
	}
	inConflict := func(limit pareto.Limit) bool { return slices.Contains(result.Conflict, limit.String()) }
	switch {
	case len(limits) == 0 || len(result.Conflict) > 0 && !slices.ContainsFunc(limits, inConflict):
		return line
	case result.Status == pareto.Infeasible:
		return "infeasible: no point of the front has " + pick.LimitsText(limits) + "; a run without --where shows its range"
	}
	return line + ", for the part with " + pick.LimitsText(limits)
}

// effortReport tells what has kept a proof away and of hand-overs, and lists the statistics of the search if the result has any.
func effortReport(instance *problems.Instance, result *pareto.Result) (report string) {
	if result.MissingBound != nil {
		report = "note: " + reporting.Printable(instance.Explain(result.MissingBound).Error()) + "\n"
	} else if result.Obstacle != "" {
		report = "note: " + reporting.Printable(result.Obstacle) + "\n"
	}
	if result.HandOvers > 0 {
		report += "note: the decomposition could not finish " + input.Counted(result.HandOvers, "subproblem") + " and handed over to branch-and-cut\n"
	}
	if len(result.Statistics) == 0 {
		return report
	}
	const secondsDecimals = 3
	table := reporting.Sheet{reporting.Texts("kind", "name", "calls", "successes", "seconds")}
	for _, s := range result.Statistics {
		table = append(table, append(reporting.Texts(s.Kind, s.Name), reporting.Count(s.Calls), reporting.Count(s.Successes),
			reporting.Number(s.Time.Seconds(), reporting.Decimals(secondsDecimals))))
	}
	return report + table.String()
}

// summaryOf returns the summary of a run with the options.
func summaryOf(options pareto.Options, result *pareto.Result) output.Summary {
	s := output.Summary{
		Method:        string(options.Method),
		Status:        string(result.Status),
		Tolerance:     result.Tolerance,
		Points:        len(result.Points),
		Subproblems:   result.Subproblems,
		Nodes:         result.Nodes,
		HandOvers:     result.HandOvers,
		Tree:          (*output.Tree)(result.Tree),
		Seconds:       reporting.Seconds(result.Elapsed),
		Conflict:      result.Conflict,
		Obstacle:      result.Obstacle,
		AssumedConvex: options.AssumeConvex,
		Parts:         summaryOfParts(result.Parts),
		Vertices:      options.Vertices,
	}
	if result.MissingBound != nil {
		s.Obstacle = result.MissingBound.Error()
	}
	if options.Approximate != "" {
		x := cmp.Or(options.Breakpoints[0], reform.DefaultBreakpoints)
		s.Approximation = &output.Approximation{Method: string(options.Approximate), Breakpoints: [2]int{x, cmp.Or(options.Breakpoints[1], x)}}
	}
	if gap := max(result.Gap, 0); gap < math.Inf(1) {
		s.Gap = &gap
	}
	for _, o := range result.Objectives {
		s.Objectives = append(s.Objectives, output.Objective{
			Name: o.Name, Sense: string(reporting.SenseOf(o.Maximize)), Unit: o.Unit, Scale: o.Scale, Unbounded: o.Unbounded,
		})
	}
	for _, limit := range options.Where {
		s.Where = append(s.Where, limit.String())
	}
	return s
}
