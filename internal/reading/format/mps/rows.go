package mps

import (
	"math"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// negatedComment marks an objective that is written as its negative, because
// not every reader takes OBJSENSE. One that skips the comment finds the same solution.
const negatedComment = "* The objective row is the negative of the function to maximize."

type row struct {
	quadratic.Row
	// kind is N, L, G or E.
	kind byte
	// side and span are the entries in RHS and RANGES.
	side, span entry
	// flipped says that the row has a negative weight among several objectives.
	flipped bool
}

// entry is a number, and the line that gave it or zero.
type entry struct {
	value float64
	line  int
}

func (r *reader) readComment() {
	switch strings.TrimSpace(r.text) {
	case "*SENSE:Maximize": // PuLP states the sense in no other way.
		r.maximize = true
	case negatedComment:
		r.negated = true
	}
}

func (r *reader) readSense() {
	switch strings.ToUpper(r.fields[0].text) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		r.maximize = true
	case "MIN", "MINIMIZE", "MINIMISE":
		r.maximize = false
	default:
		r.expected("MAX or MIN")
	}
	if len(r.fields) > 1 || r.senseGiven {
		r.failAt(r.fields[len(r.fields)-1], "OBJSENSE takes one sense, for all objectives; to reverse one, give it a negative weight: N name 0 -1 0 0")
	}
	r.senseGiven = true
}

func (r *reader) readObjectiveName() {
	if len(r.fields) > 1 || r.chosen != "" {
		r.expected("the name of one N row in OBJNAME")
	}
	r.chosen, r.chosenAt = r.fields[0].text, r.Position
}

// readRow reads "kind name". An objective may go on with its priority, weight
// and two tolerances, and a lazy constraint with its level.
func (r *reader) readRow() {
	kind := strings.ToUpper(r.fields[0].text)
	if len(kind) != 1 || !strings.ContainsAny(kind, "NLGE") {
		r.failAt(r.fields[0], "unknown row type %s; the types are N, L, G and E", input.Quote(r.fields[0].text))
	}
	if count := len(r.fields); count != 2 && (count != 6 || kind != "N") && (count != 3 || r.section != "LAZYCONS") {
		r.expected("a row's type and name, which for an objective may be followed by its priority, weight and two tolerances")
		return
	}
	name := r.fields[1]
	if first := r.rowNamed[name.text]; first != nil {
		r.failAt(name, "row %s is already declared on line %d", input.Quote(name.text), first.Line)
	}
	added := &row{Row: quadratic.Row{Name: strings.Clone(name.text), Line: r.Line}, kind: kind[0]}
	for i, attribute := range r.fields[2:] {
		if value := r.number(attribute); i == 1 {
			added.flipped = value < 0
		}
	}
	r.rows, r.rowNamed[added.Name] = append(r.rows, added), added
}

// readSide reads "[vector] row value [row value]" in RHS or RANGES.
func (r *reader) readSide() {
	pairs := r.fields
	if len(pairs) < 2 || len(pairs) > 5 {
		r.expected("a vector's name and one or two pairs of a row and a number")
		return
	}
	if len(pairs)%2 == 1 {
		r.checkVector(pairs[0])
		pairs = pairs[1:]
	}
	for ; len(pairs) > 0; pairs = pairs[2:] {
		row := find(r, "row", r.rowNamed, pairs[0])
		if row == nil {
			return
		}
		target, read := &row.side, r.limit
		if r.section == "RANGES" {
			target = &row.span
		} else if row.kind == 'N' {
			read = r.number
		}
		value := read(pairs[1])
		if target.line != 0 && target.value != value {
			r.failAt(pairs[0], "row %s already has another value in %s, on line %d", input.Quote(row.Name), r.section, target.line)
		}
		*target = entry{value, r.Line}
	}
}

// bounds returns the interval of a row with right-hand side b and range R:
// [b - |R|, b] for L, [b, b + |R|] for G, and between b and b + R for E.
func (w *row) bounds() (lower, upper float64) {
	b, width := w.side.value, math.Abs(w.span.value)
	if w.span.line == 0 && w.kind != 'E' {
		width = math.Inf(1)
	}
	below := w.kind == 'L' || w.kind == 'E' && w.span.value < 0
	switch {
	case w.kind == 'N':
		return math.Inf(-1), math.Inf(1)
	case below && math.IsInf(width, 1):
		return -width, b
	case below:
		return b - width, b
	case math.IsInf(width, 1):
		return b, width
	}
	return b, b + width
}

// finish sorts the rows into objectives and constraints.
func (r *reader) finish() {
	if !r.seen["ROWS"] {
		r.fail(r.Errorf("the file has no ROWS section"))
	}
	if chosen := r.rowNamed[r.chosen]; r.chosen != "" && (chosen == nil || chosen.kind != 'N') {
		r.fail(r.chosenAt.Errorf("OBJNAME names %s, which is not an N row", input.Quote(r.chosen)))
	}
	for _, row := range r.rows {
		r.checkRepeats(row)
		if !r.isObjective(row) {
			row.Lower, row.Upper = row.bounds()
			r.model.Constraints = append(r.model.Constraints, &row.Row)
			continue
		}
		row.Constant, row.Maximize = 0-row.side.value, r.maximize != row.flipped
		if r.negated {
			row.Negate()
		}
		r.model.Objectives = append(r.model.Objectives, &row.Row)
	}
	for _, c := range r.columns {
		c.applyDefaults()
	}
}

func (r *reader) isObjective(w *row) bool {
	return w.kind == 'N' && (r.chosen == "" || r.chosen == w.Name)
}
