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
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reporting"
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
