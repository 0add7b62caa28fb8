package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/output"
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
	shown int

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
	line := fmt.Sprintf("%s%.1f s: %s, %s, %s", p.label, state.Elapsed.Seconds(),
		counted(state.Points, "point"), gapText(state.Gap), counted(state.Nodes, "node"))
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

// clear erases the live line, and the ^C that a terminal may have echoed after it.
func (p *progress) clear() {
	if p.shown > 0 {
		fmt.Fprint(p.w, "\r", strings.Repeat(" ", min(p.shown+len("^C"), p.columns()-1)), "\r")
	}
}

// closingLine says how a run ended and what it proved, which is nothing if it assumed convexity.
func closingLine(result *pareto.Result, assumed bool) string {
	effort := fmt.Sprintf("%s, %.2f s", counted(result.Nodes, "node"), result.Elapsed.Seconds())
	if tree := result.Tree; tree != nil {
		effort = fmt.Sprintf("tree: %s, %d fathomed by dominance, %d at leaves; %.2f s",
			counted(tree.Nodes, "node"), tree.Dominated, tree.Leaves, result.Elapsed.Seconds())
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
	case result.Status == pareto.Heuristic:
		proof = "from a method that proves no gap"
	case result.Status == pareto.Stalled:
		proof += ", which rounding errors keep above the tolerance of " + output.Percentage(result.Tolerance)
	case result.Gap == 0 && len(result.Objectives) == 1:
		proof = "optimal"
	case result.Gap == 0:
		proof = "the exact front"
	}
	return fmt.Sprintf("%s: %s, %s (%s)", result.Status, counted(len(result.Points), "point"), proof, effort)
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

func gapText(gap float64) string {
	if math.IsInf(gap, 1) {
		return "no proven gap"
	}
	return "proven gap " + output.Percentage(gap)
}

// counted returns "1 point" or "2 points".
func counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
