package output

import (
	"math"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// Solutions is what a solutions file holds.
type Solutions struct {
	File string
	// Names are those of the variables and named expressions, as in flow[francis,3].
	Names      []string
	HeaderLine int
	Rows       []Solution
}

// Solution is a row of a solutions file.
type Solution struct {
	// Point is the number of its point in the front file.
	Point int
	Line  int
	// Values has one for each of the file's names.
	Values []float64
}

// ReadSolutions reads a solutions file. Without a first column called "point",
// its rows are numbered from 1.
func ReadSolutions(path string) (*Solutions, error) {
	rows, err := readNumbered(path, "solutions file", "variable")
	if err != nil {
		return nil, err
	}
	s := &Solutions{File: path, Names: rows.names, HeaderLine: rows.table.HeaderLine}
	for i, values := range rows.values {
		s.Rows = append(s.Rows, Solution{Point: rows.numbers[i], Line: rows.table.Rows[i].Line, Values: values})
	}
	return s, rows.checkNumbers()
}

// Find returns the solution of the point with a number.
func (s *Solutions) Find(point int) (Solution, error) {
	if point >= 1 && point <= len(s.Rows) && s.Rows[point-1].Point == point {
		return s.Rows[point-1], nil
	}
	for _, row := range s.Rows {
		if row.Point == point {
			return row, nil
		}
	}
	return Solution{}, input.Position{File: s.File}.Errorf("has no point %d; are these the solutions of another run?", point)
}

// checkNumbers refuses point numbers that cannot link a front to its solutions.
func (n numbered) checkNumbers() error {
	lines := make(map[int]int, len(n.numbers))
	for i, number := range n.numbers {
		row := n.table.Rows[i]
		if number == 0 {
			return n.table.At(row.Line).Errorf("the point's number is %s; want a whole number from 1", input.Quote(row.Cells[n.point]))
		}
		if line, repeated := lines[number]; repeated {
			return n.table.At(row.Line).Errorf("point %d is also on line %d; each needs its own number", number, line)
		}
		lines[number] = row.Line
	}
	return nil
}

// pointNumber returns the number in a cell, or 0 if there is none.
func pointNumber(t *table.Table, row table.Row, column int) int {
	v, err := t.Number(row, column)
	if err != nil || v < 1 || v > math.MaxInt32 || v != math.Trunc(v) {
		return 0
	}
	return int(v)
}

// SplitName takes flow[francis,3] apart into "flow" and the indices "francis"
// and "3". Commas within inner brackets, or within the quotes that AMPL and
// Pyomo put around an index, do not separate. A name of any other form comes
// back whole.
func SplitName(full string) (name string, indices []string) {
	name, rest, _ := strings.Cut(full, "[")
	rest, closed := strings.CutSuffix(rest, "]")
	if !closed || name == "" || rest == "" {
		return full, nil
	}
	for {
		index, length, ok := firstIndex(rest)
		if !ok {
			return full, nil
		}
		if indices = append(indices, index); length == len(rest) {
			return name, indices
		}
		rest = rest[length+1:]
	}
}

// firstIndex returns the first of a list of indices and its length in the list.
// It fails on a bracket that closes the list, as in a[1].b[2].
func firstIndex(list string) (index string, length int, ok bool) {
	if list != "" && (list[0] == '\'' || list[0] == '"') {
		if quoted, _, closed := strings.Cut(list[1:]+",", list[:1]+","); closed {
			return quoted, len(quoted) + 2, true
		}
	}
	depth := 0
	for ; length < len(list) && (list[length] != ',' || depth > 0); length++ {
		switch list[length] {
		case '[':
			depth++
		case ']':
			if depth--; depth < 0 {
				return "", 0, false
			}
		}
	}
	return strings.TrimSpace(list[:length]), length, true
}
