package nl

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// Solution is a solver's answer to an .nl file.
type Solution struct {
	// Message is shown to the user.
	Message string
	// Values holds the variables in the file's order, or nothing.
	Values []float64
	// Objective is the number of the objective that Code is about, from 0, or -1 for none.
	Objective int
	// Code is AMPL's solve_result_num.
	Code int
}

// WriteSolution writes the .sol file that answers the .nl file with this header.
// It is text, which AMPL's library accepts for a binary .nl file too, and has no duals.
func (h *Header) WriteSolution(out io.Writer, s Solution) error {
	w := bufio.NewWriter(out)
	for line := range strings.Lines(s.Message) {
		if line = strings.TrimSpace(line); line != "" { // An empty line ends the message.
			fmt.Fprintln(w, line)
		}
	}
	fmt.Fprintln(w)
	if count := len(h.options); count > 0 {
		if h.hasTolerance() {
			count += 2
		}
		fmt.Fprintf(w, "Options\n%d\n", count)
		for _, option := range h.options {
			fmt.Fprintln(w, option)
		}
		fmt.Fprintf(w, "%d\n0\n%d\n%d\n", h.constraints, h.variables, len(s.Values))
		if h.hasTolerance() {
			fmt.Fprintln(w, h.tolerance)
		}
	} else if len(s.Values) > 0 {
		// Without options there are no counts, and a reader expects all the duals.
		w.WriteString(strings.Repeat("0\n", h.constraints))
	}
	for _, value := range s.Values {
		fmt.Fprintln(w, value)
	}
	fmt.Fprintf(w, "objno %d %d\n", s.Objective, s.Code)
	return w.Flush()
}
