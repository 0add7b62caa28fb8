package vlp

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// most limits the rows, the columns and the objectives, which take memory before any line describes them.
const most = 2_000_000

// Read returns the model in the text of a .vlp file. Its variables are x1, x2, ..., the
// constraints c1, c2, ... and the objectives f1, f2, .... An error is an *input.Error.
func Read(file, text string) (*program.Program, error) {
	r := &reader{Position: input.Position{File: file}, given: map[place]int{}}
	for line := range strings.Lines(text) {
		r.Line++
		if r.fields = strings.Fields(line); len(r.fields) == 0 || r.fields[0][0] == 'c' {
			continue
		}
		if r.readLine(); r.err != nil {
			return nil, r.err
		}
		if r.fields[0] == "e" {
			return r.model.Program(file)
		}
	}
	return nil, r.Errorf(`the file ends without the line "e"; it may have been cut short`)
}

// reader remembers the first error, after which no other line is read.
type reader struct {
	input.Position
	fields []string
	err    *input.Error

	model quadratic.Model
	// given holds the line of each coefficient and each pair of bounds so far.
	given map[place]int
	cone  *cone
}

type place struct {
	kind byte
	i, j int32
}

func (r *reader) failf(format string, arguments ...any) {
	r.err = cmp.Or(r.err, r.Errorf(format, arguments...))
}

func (r *reader) readLine() {
	switch kind := r.fields[0]; {
	case kind == "p" && r.model.Objectives == nil:
		r.readProblem()
	case r.model.Objectives == nil:
		r.failf(`expected the line "p vlp" before %s`, input.Quote(kind))
	case kind == "a":
		r.readCoefficient("row", r.model.Constraints)
	case kind == "o":
		r.readCoefficient("objective", r.model.Objectives)
	case kind == "i":
		if i, lower, upper := r.readBounds("row", len(r.model.Constraints)); r.err == nil {
			row := r.model.Constraints[i]
			row.Lower, row.Upper, row.Line = lower, upper, r.Line
		}
	case kind == "j":
		if j, lower, upper := r.readBounds("column", len(r.model.Columns)); r.err == nil {
			column := r.model.Columns[j]
			column.Lower, column.Upper, column.Line = lower, upper, r.Line
		}
	case kind == "k" && r.cone != nil:
		r.readGenerator()
	case kind == "e":
		r.applyCone()
	default:
		r.failf(`unexpected %s; after the line "p", lines start with a, o, i, j, c or e, and with k if it names a cone`, input.Quote(kind))
	}
}

// readProblem makes rows that are free, and columns that are fixed at zero, which is
// what the format prescribes. The counts of coefficients are not needed, and some writers give 0.
func (r *reader) readProblem() {
	hasCone := len(r.fields) == 11 && (r.fields[8] == "cone" || r.fields[8] == "dualcone")
	if len(r.fields) != 8 && !hasCone || r.fields[1] != "vlp" || r.fields[2] != "min" && r.fields[2] != "max" {
		r.failf(`expected "p vlp", min or max, and the numbers of rows, columns, their coefficients, objectives and their coefficients`)
		return
	}
	rows, columns, objectives := r.whole(3, "number of rows", 0, most), r.whole(4, "number of columns", 0, most), r.whole(6, "number of objectives", 1, most)
	if hasCone {
		r.cone = &cone{at: r.Position, generators: r.whole(9, "number of generators", 0, most), axes: map[int]axis{}}
	}
	for i := range rows {
		r.model.Constraints = append(r.model.Constraints, &quadratic.Row{Name: "c" + strconv.Itoa(i+1), Lower: math.Inf(-1), Upper: math.Inf(1), Line: r.Line})
	}
	for j := range columns {
		r.model.AddColumn("x"+strconv.Itoa(j+1), r.Line).Upper = 0
	}
	for k := range objectives {
		r.model.Objectives = append(r.model.Objectives, &quadratic.Row{Name: "f" + strconv.Itoa(k+1), Maximize: r.fields[2] == "max", Line: r.Line})
	}
}

func (r *reader) readCoefficient(thing string, rows []*quadratic.Row) {
	if !r.expect(4, "the "+thing+", the column and the coefficient") {
		return
	}
	i, j, value := r.whole(1, thing, 1, len(rows)), r.whole(2, "column", 1, len(r.model.Columns)), r.number(3)
	if r.claim(i, j); r.err == nil {
		rows[i-1].Linear = append(rows[i-1].Linear, quadratic.Term{Variable: &r.model.Columns[j-1].Variable, Coef: value})
	}
}

// boundValues holds how many numbers follow each type of bounds: free, lower, upper, double and fixed.
var boundValues = map[string]int{"f": 0, "l": 1, "u": 1, "d": 2, "s": 1}

func (r *reader) readBounds(thing string, count int) (index int, lower, upper float64) {
	kind := r.fields[min(2, len(r.fields)-1)]
	values, known := boundValues[kind]
	if lower, upper = math.Inf(-1), math.Inf(1); !known || len(r.fields) != 3+values {
		r.failf("expected the %s and then f, l LOWER, u UPPER, d LOWER UPPER or s VALUE", thing)
		return 0, lower, upper
	}
	index = r.whole(1, thing, 1, count)
	r.claim(index, 0)
	if values > 0 && kind != "u" {
		lower = quadratic.Bound(r.number(3))
	}
	if values > 0 && kind != "l" {
		upper = quadratic.Bound(r.number(2 + values))
	}
	return index - 1, lower, upper
}

func (r *reader) expect(fields int, what string) bool {
	if len(r.fields) != fields {
		r.failf("expected %s after %q", what, r.fields[0])
	}
	return r.err == nil
}

func (r *reader) claim(i, j int) {
	at := place{r.fields[0][0], int32(i), int32(j)}
	if first := r.given[at]; first != 0 {
		r.failf("this is already given on line %d", first)
	}
	r.given[at] = r.Line
}

// whole returns least after an error.
func (r *reader) whole(field int, what string, least, greatest int) int {
	value, err := strconv.Atoi(r.fields[field])
	if err != nil || value < least || value > greatest {
		r.failf("the %s must be from %d to %d, not %s", what, least, greatest, input.Quote(r.fields[field]))
		return least
	}
	return value
}

func (r *reader) number(field int) float64 {
	value, ok := input.ParseNumber(r.fields[field])
	if !ok {
		r.failf("expected a finite number such as -1.5e3, found %s", input.Quote(r.fields[field]))
	}
	return value
}
