package mps

import (
	"bufio"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// nameWidth leaves room for a number within the 160 bytes that CBC reads.
const nameWidth = 148

// Write writes p as a free MPS file. It writes nothing if p is not linear or quadratic.
// Several objectives get the attributes without which CPLEX and Gurobi keep only the first.
func Write(w io.Writer, p *program.Program) error { return write(w, p, true) }

// WriteMOP is [Write] for a .mop file, whose N rows have no attributes unless their senses differ.
func WriteMOP(w io.Writer, p *program.Program) error { return write(w, p, false) }

func write(w io.Writer, p *program.Program, attributes bool) error {
	m, err := quadratic.Export(p, legalName, holdsRange)
	if err != nil {
		return err
	}
	out := writer{Writer: bufio.NewWriter(w), Model: m}
	out.WriteString("NAME model FREE\n") // CBC needs to be told the layout.
	out.objectives(attributes)
	for _, c := range m.Constraints {
		kind, _, _ := sides(c)
		out.line(kind, c.Name)
	}
	out.columns()
	out.sides()
	out.bounds()
	out.sets()
	out.products()
	out.WriteString("ENDATA\n")
	return out.Flush()
}

// legalName replaces blanks, and keeps a name from being taken for a comment, a marker or a set's type.
func legalName(name string) string {
	name = strings.Map(func(r rune) rune {
		if r == ' ' || !unicode.IsPrint(r) {
			return '_'
		}
		return r
	}, name)
	if name == "" || name[0] == '$' || name[0] == '*' || isMarker(name) || name == "SOS" {
		name = "_" + name
	}
	return strings.ToValidUTF8(name[:min(len(name), nameWidth)], "")
}

// sides returns the type, right-hand side and range of a constraint.
func sides(c *quadratic.Row) (kind string, side, span float64) {
	if c.IsRange() {
		span = c.Upper - c.Lower
	}
	switch {
	case c.Lower == c.Upper:
		return "E", c.Upper, 0
	case math.IsInf(c.Lower, -1), span != 0 && c.Upper-span == c.Lower:
		return "L", c.Upper, span
	}
	return "G", c.Lower, span
}

// holdsRange reports whether a linear row's range gives back its other bound exactly.
func holdsRange(c *quadratic.Row) bool {
	kind, side, span := sides(c)
	return len(c.Quadratic) == 0 && span < quadratic.Infinity && (kind == "L" || side+span == c.Upper)
}

type writer struct {
	*bufio.Writer
	*quadratic.Model
	// pending is the header of a section that is written only if it gets a line.
	pending string
}

func (w *writer) line(fields ...string) {
	if w.pending != "" {
		w.WriteString(w.pending + "\n")
		w.pending = ""
	}
	for _, f := range fields {
		w.WriteByte(' ')
		w.WriteString(f)
	}
	w.WriteByte('\n')
}

// objectives states the sense of the first, and gives those of the other sense a negative weight.
func (w *writer) objectives(attributes bool) {
	first := w.Objectives[0]
	if len(w.Objectives) == 1 {
		if attributes = false; first.Maximize {
			first.Negate()
			w.WriteString(negatedComment + "\n")
		}
	}
	if first.Maximize {
		w.WriteString("OBJSENSE\n    MAX\n")
	}
	mixed := slices.ContainsFunc(w.Objectives, func(o *quadratic.Row) bool { return o.Maximize != first.Maximize })
	w.pending = "ROWS"
	for _, o := range w.Objectives {
		switch {
		case o.Maximize != first.Maximize:
			w.line("N", o.Name, "0 -1 0 0")
		case attributes || mixed:
			w.line("N", o.Name, "0 1 0 0")
		default:
			w.line("N", o.Name)
		}
	}
}

func (w *writer) columns() {
	type element struct {
		row  *quadratic.Row
		coef float64
	}
	elements := make([][]element, len(w.Columns))
	for _, r := range slices.Concat(w.Objectives, w.Constraints) {
		for _, t := range r.Linear {
			elements[t.Variable.Index] = append(elements[t.Variable.Index], element{r, t.Coef})
		}
	}
	w.pending = "COLUMNS"
	for j, c := range w.Columns {
		if c.Integer && (j == 0 || !w.Columns[j-1].Integer) {
			w.line("MARKER 'MARKER' 'INTORG'")
		}
		if len(elements[j]) == 0 {
			w.line(c.Name, w.Objectives[0].Name, "0")
		}
		for _, e := range elements[j] {
			w.line(c.Name, e.row.Name, quadratic.Number(e.coef))
		}
		if c.Integer && (j+1 == len(w.Columns) || !w.Columns[j+1].Integer) {
			w.line("MARKER 'MARKER' 'INTEND'")
		}
	}
}

func (w *writer) sides() {
	w.WriteString("RHS\n") // CBC needs it even if it is empty.
	for _, o := range w.Objectives {
		if o.Constant != 0 {
			w.line("RHS", o.Name, quadratic.Number(-o.Constant))
		}
	}
	for _, c := range w.Constraints {
		if _, side, _ := sides(c); side != 0 {
			w.line("RHS", c.Name, quadratic.Number(side))
		}
	}
	w.pending = "RANGES"
	for _, c := range w.Constraints {
		if _, _, span := sides(c); span != 0 {
			w.line("RANGE", c.Name, quadratic.Number(span))
		}
	}
}

// bounds relies on no default that readers disagree on.
func (w *writer) bounds() {
	w.pending = "BOUNDS"
	for _, c := range w.Columns {
		bound := func(kind string, value float64) { w.line(kind, "BOUND", c.Name, quadratic.Number(value)) }
		noLower, noUpper := math.IsInf(c.Lower, -1), math.IsInf(c.Upper, 1)
		switch {
		case noLower && noUpper:
			w.line("FR BOUND", c.Name)
			continue
		case c.Lower == c.Upper && !c.Semicontinuous:
			bound("FX", c.Lower)
			continue
		case noLower:
			w.line("MI BOUND", c.Name)
		case c.Lower != 0:
			bound("LO", c.Lower)
		}
		switch {
		case c.Semicontinuous && c.Integer:
			bound("SI", c.Upper)
		case c.Semicontinuous:
			bound("SC", c.Upper)
		case !noUpper:
			bound("UP", c.Upper)
		case c.Integer:
			w.line("PL BOUND", c.Name)
		}
	}
}

func (w *writer) sets() {
	w.pending = "SOS"
	for _, s := range w.Sets {
		if _, ok := input.ParseNumber(s.Name); ok || setWidths[s.Name] != 0 {
			s.Name = "_" + s.Name // Otherwise a header could look like a member.
		}
		w.line("S"+strconv.Itoa(s.Width), s.Name)
		for _, member := range s.Members {
			w.line("  ", member.Column.Name, quadratic.Number(member.Weight))
		}
	}
}

// products writes a triangle of the Hessian for each objective, and the whole
// symmetric matrix of each constraint.
func (w *writer) products() {
	for k, r := range slices.Concat(w.Objectives, w.Constraints) {
		isObjective := k < len(w.Objectives)
		switch {
		case k == 0:
			w.pending = "QUADOBJ"
		case isObjective:
			w.pending = "QSECTION " + r.Name
		default:
			w.pending = "QCMATRIX " + r.Name
		}
		for _, p := range r.Quadratic {
			first, second := w.Columns[p.First.Index].Name, w.Columns[p.Second.Index].Name
			switch {
			case isObjective && first == second:
				p.Coef *= 2
			case !isObjective && first != second:
				p.Coef /= 2
				w.line(second, first, quadratic.Number(p.Coef))
			}
			w.line(first, second, quadratic.Number(p.Coef))
		}
	}
}
