package table

import (
	"slices"
	"strconv"
	"strings"
)

// Across reads a table whose headings stand at the left, with the values of each in a line.
// It takes the widest lines that have a heading and numbers, and any line of that width
// above them, which numbers the columns or gives their times. It returns nil if there are none.
func (f File) Across(expected ...string) *Table {
	t := &Table{File: f.Name, limits: dataLimits}
	text, err := t.decode(f, expected)
	if err != nil {
		return nil
	}
	t.delimiter = t.findHeader(text, expected).delimiter
	if strings.Count(text, string(t.delimiter)) > t.limits.cells {
		return nil
	}
	lines, err := t.readRows(text, 0)
	lines = slices.DeleteFunc(lines, func(line Row) bool { return !slices.ContainsFunc(line.Cells[1:], hasDigit) })
	if err != nil || len(lines) > t.limits.columns {
		return nil
	}
	first := slices.IndexFunc(lines, func(line Row) bool { return IsHeadedLine(line.Cells) && countFound(line.Cells[:1], expected) > 0 })
	if first < 0 {
		first = slices.IndexFunc(lines, func(line Row) bool { return IsHeadedLine(line.Cells) })
		if first < 0 || !slices.ContainsFunc(lines[:first+1], countsColumns) {
			return nil
		}
	}
	t.HeaderLine = lines[first].Line
	width := filledWidth(lines[first].Cells)
	for _, line := range lines {
		if line.Line > t.HeaderLine && IsHeadedLine(line.Cells) || countsColumns(line) {
			width = max(width, filledWidth(line.Cells))
		}
	}
	isTitle := func(line Row) bool {
		return line.Line < t.HeaderLine && filledWidth(line.Cells) < filledWidth(lines[first].Cells) && !IsHeadedLine(line.Cells)
	}
	if lines = slices.DeleteFunc(slices.Clone(lines), isTitle); width*len(lines) > t.limits.cells {
		return nil
	}
	t.turn(lines, width)
	return t
}

// IsHeadedLine reports whether some cells are a heading and then only numbers or holes.
func IsHeadedLine(cells []string) bool {
	return len(cells) > 1 && cells[0] != "" && !isNumber(cells[0]) && slices.ContainsFunc(cells[1:], isNumber) &&
		!slices.ContainsFunc(cells[1:], func(cell string) bool { return !isNumber(cell) && !IsHole(cell) })
}

// countsColumns reports whether a line goes on with 1, 2, 3 or 0, 1, 2, or with times.
func countsColumns(line Row) bool {
	const least = 3
	cells := line.Cells[1:max(1, filledWidth(line.Cells))]
	for i, cell := range cells {
		if start, _ := strconv.Atoi(cells[0]); !strings.Contains(cell, ":") && (start > 1 || cell != strconv.Itoa(start+i)) {
			return false
		}
	}
	return len(cells) >= least
}

// turn makes a column of each line.
func (t *Table) turn(lines []Row, width int) {
	t.Rows = make([]Row, width-1)
	for _, line := range lines {
		heading := line.Cells[0]
		if heading == "" {
			heading = "period"
		}
		t.Header, t.lines = append(t.Header, heading), append(t.lines, line.Line)
		cells := append(line.Cells, make([]string, max(0, width-len(line.Cells)))...)
		for i := range t.Rows {
			t.Rows[i] = Row{i + 2, append(t.Rows[i].Cells, cells[i+1])}
		}
	}
	t.indexColumns()
}

// Stack returns a table with a row for each cell of some columns. It has the other
// columns, then one that holds the cell's heading, and one that holds the cell.
// It returns nil if that is beyond the limits of a table.
func (t *Table) Stack(columns []int, headings, values string) *Table {
	count := len(t.Rows) * len(columns)
	if count > MaxRows || count*(len(t.Header)-len(columns)+2) > t.limits.cells {
		return nil
	}
	others := func(cells []string) (kept []string) {
		for column, cell := range cells {
			if !slices.Contains(columns, column) {
				kept = append(kept, cell)
			}
		}
		return slices.Clip(kept)
	}
	stacked := *t
	stacked.Header, stacked.Rows, stacked.marks, stacked.stacked = append(others(t.Header), headings, values), nil, nil, true
	for _, row := range t.Rows {
		kept := others(row.Cells)
		for _, column := range columns {
			stacked.Rows = append(stacked.Rows, Row{row.Line, append(kept, t.Header[column], row.Cells[column])})
		}
	}
	stacked.indexColumns()
	return &stacked
}
