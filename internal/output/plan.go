package output

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// maxPlanCells is the size beyond which a plan is listed by name instead.
const maxPlanCells = 1_000_000

// Plan arranges the values of a solution as a table with a row for each period
// or item: flow[francis,3] goes to row 3 of the column flow[francis]. A value
// that has no such index is repeated down a column of its own.
type Plan struct {
	// Headings name the columns that tell the rows apart, and Rows holds their cells.
	Headings []string
	Rows     [][]string
	Columns  []PlanColumn
}

// PlanColumn is a column of values.
type PlanColumn struct {
	// Name and Indices are what remains of the variables' names without the rows' index.
	Name    string
	Indices []string
	// Constant marks a column that repeats one value.
	Constant bool
	// sources holds by row the place of the value in a solution.
	sources map[int]int
}

// Heading returns the column's name in full.
func (c PlanColumn) Heading() string {
	if len(c.Indices) == 0 {
		return c.Name
	}
	return c.Name + "[" + strings.Join(c.Indices, ",") + "]"
}

// Value returns the column's value in a row of the plan for a solution, or NaN if it has none.
func (c PlanColumn) Value(s Solution, row int) float64 {
	if c.Constant {
		row = 0
	}
	if source, exists := c.sources[row]; exists {
		return s.Values[source]
	}
	return math.NaN()
}

// Periods returns the numbers of the rows, or nil unless there are two or more
// rows and each has a number. They are in ascending order.
func (p Plan) Periods() []float64 {
	if len(p.Rows) < 2 {
		return nil
	}
	return numbersOf(p.Rows)
}

// WriteCSV writes the plans for solutions one below the other. If there are
// several, a first column holds the numbers of their points.
func (p Plan) WriteCSV(w io.Writer, solutions []Solution) error {
	return p.sheet(solutions).writeCSV(w)
}

// WriteTable is [Plan.WriteCSV] for a terminal.
func (p Plan) WriteTable(w io.Writer, solutions []Solution) error {
	_, err := io.WriteString(w, p.sheet(solutions).String())
	return err
}

func (p Plan) sheet(solutions []Solution) sheet {
	header := textCells(append([]string{pointColumn}, p.Headings...)...)
	for _, column := range p.Columns {
		header = append(header, textCell(column.Heading()))
	}
	s, numbered := sheet{header}, numbersOf(p.Rows) != nil
	show := func(v float64) string { return Rounded(v, tableDigits) }
	for _, solution := range solutions {
		for row, indices := range p.Rows {
			cells := append([]cell{countCell(solution.Point)}, textCells(indices...)...)
			if numbered {
				cells[1] = cell{stored: indices[0], shown: indices[0]}
			}
			for _, column := range p.Columns {
				cells = append(cells, numberCell(column.Value(solution, row), show))
			}
			s = append(s, cells)
		}
	}
	if len(solutions) == 1 {
		for i := range s {
			s[i] = s[i][1:]
		}
	}
	return s
}

// NewPlan arranges the values with the given places among the names of a
// solutions file. It takes the first of three layouts that is at least half full:
// a row for each member of one index set, for each tuple of indices, or for each name.
func NewPlan(names []string, places []int) Plan {
	families := familiesOf(names, places)
	for _, wholeTuples := range []bool{false, true} {
		if p := arrange(families, rowsFor(families, wholeTuples)); p.isCompact() {
			return p
		}
	}
	list := Plan{Headings: []string{"name"}, Columns: []PlanColumn{{Name: "value", sources: map[int]int{}}}}
	for row, place := range places {
		list.Rows, list.Columns[0].sources[row] = append(list.Rows, []string{names[place]}), place
	}
	return list
}

func (p Plan) isCompact() bool {
	filled, cells := 0, 0
	for _, column := range p.Columns {
		if !column.Constant {
			filled, cells = filled+len(column.sources), cells+len(p.Rows)
		}
	}
	return filled > 0 && 2*filled >= cells && len(p.Rows)*len(p.Columns) <= maxPlanCells
}

// arrange returns the plan that has the given rows, or an empty one if two names would share a cell.
func arrange(families []*family, rows indexSet) Plan {
	p := Plan{Headings: []string{"index"}, Rows: rows.members}
	if rows.width > 1 {
		p.Headings = nil
		for i := range rows.width {
			p.Headings = append(p.Headings, "index"+strconv.Itoa(i+1))
		}
	}
	for _, f := range families {
		at, columns := f.fit(rows), map[string]int{}
		for i, indices := range f.indices {
			column, row := PlanColumn{Name: f.name, Indices: indices, Constant: at < 0, sources: map[int]int{}}, 0
			if at >= 0 {
				column.Indices = slices.Concat(indices[:at], indices[at+rows.width:])
				row = rows.places[keyOf(indices[at:at+rows.width])]
			}
			j, exists := columns[keyOf(column.Indices)]
			if !exists {
				j, p.Columns = len(p.Columns), append(p.Columns, column)
				columns[keyOf(column.Indices)] = j
			}
			if _, taken := p.Columns[j].sources[row]; taken { // x[1] and x['1']
				return Plan{}
			}
			p.Columns[j].sources[row] = f.places[i]
		}
	}
	return p
}
