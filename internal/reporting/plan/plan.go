package plan

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/instances/hydroplan"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/results"
	"github.com/pareto-minlp/pareto/internal/reporting"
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
	Columns  []Column
	// plant is set if the rows are the periods of a hydro plant, and Currency is then the unit of its revenue.
	plant    *reporting.Plant
	Currency string
}

// Column is a column of values.
type Column struct {
	// Name and Indices are what remains of the variables' names without the rows' index.
	Name    string
	Indices []string
	// Constant marks a column that repeats one value.
	Constant bool
	// sources holds by row the place of the value in a solution.
	sources map[int]int
}

// Heading returns the column's name in full.
func (c Column) Heading() string {
	if len(c.Indices) == 0 {
		return c.Name
	}
	return c.Name + "[" + strings.Join(c.Indices, ",") + "]"
}

// Value returns the column's value in a row of the plan for a solution, or NaN if it has none.
func (c Column) Value(s results.Row, row int) float64 {
	if c.Constant {
		row = 0
	}
	if source, exists := c.sources[row]; exists {
		return s.Values[source]
	}
	return math.NaN()
}

// Sheet lists the plans for solutions one below the other. If there are
// several, a first column holds the numbers of their points.
func (p Plan) Sheet(solutions []results.Row) reporting.Sheet {
	header := reporting.Texts(append([]string{reporting.PointColumn}, p.Headings...)...)
	if p.plant.HasTimes() {
		header = append(header, reporting.Text(hydroplan.Time))
	}
	for _, column := range p.Columns {
		header = append(header, reporting.Heading(column.Heading(), p.plant.UnitOf(column.Name, p.Currency)))
	}
	s, numbered := reporting.Sheet{header}, numbersOf(p.Rows) != nil
	show := reporting.Significant(reporting.TableDigits)
	for _, solution := range solutions {
		times := p.plant.Timeline(solution.Values).Texts()
		for row, indices := range p.Rows {
			cells := append([]reporting.Cell{reporting.Count(solution.Point)}, reporting.Texts(indices...)...)
			if numbered {
				cells[1] = reporting.Numeral(indices[0])
			}
			if times != nil {
				cells = append(cells, reporting.Text(times[row]))
			} else if p.plant.HasTimes() {
				cells = append(cells, reporting.Text(""))
			}
			for _, column := range p.Columns {
				cells = append(cells, reporting.Number(column.Value(solution, row), show))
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

// New arranges the values with the given places among the names of a
// solutions file, for a kind of model that may be unknown. A hydro plant gets a row for each period. For any other model it takes the first of three
// layouts that is at least half full: a row for each member of one index set, for each tuple of indices, or for each name.
func New(names []string, kind string, places []int) Plan {
	split := reporting.SplitNames(names, kind)
	if p, isPlant := arrangePlant(names, split, places); isPlant {
		return p
	}
	families := familiesOf(split, places)
	for _, wholeTuples := range []bool{false, true} {
		if p := arrange(families, rowsFor(families, wholeTuples)); p.isCompact() {
			return p
		}
	}
	list := Plan{Headings: []string{"name"}, Columns: []Column{{Name: "value", sources: map[int]int{}}}}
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
			column, row := Column{Name: f.name, Indices: indices, Constant: at < 0, sources: map[int]int{}}, 0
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

// rejoined mends names such as x[a],b], which a list has cut at a comma of their own.
func rejoined(pieces []string, known map[string][]int) (names []string) {
	for len(pieces) > 0 {
		name, used := pieces[0], 1
		for end := 2; known[name] == nil && end <= len(pieces); end++ {
			for _, comma := range []string{",", ", "} {
				if joined := strings.Join(pieces[:end], comma); known[joined] != nil {
					name, used = joined, end
				}
			}
		}
		names, pieces = append(names, name), pieces[used:]
	}
	return names
}

// Places returns the places of the wanted names, which are given in full or without
// their indices, in that order. If none is wanted, it returns all but a hydro plant's auxiliary ones.
func Places(names []string, kind string, wanted []string) (places []int, err error) {
	var families []string
	byName := map[string][]int{}
	split := reporting.SplitNames(names, kind)
	for place, full := range names {
		family := split[place].Family
		if byName[family] == nil {
			families = append(families, family)
		}
		if byName[family] = append(byName[family], place); family != full {
			byName[full] = append(byName[full], place)
		}
	}
	taken := map[int]bool{}
	if wanted == nil {
		wanted = slices.Clone(families)
		if reporting.PlantOf(names, split) != nil {
			wanted = slices.DeleteFunc(wanted, hydroplan.IsAuxiliary)
		}
	}
	for _, name := range rejoined(wanted, byName) {
		if byName[name] == nil {
			return nil, fmt.Errorf("the solutions have no %q; %s", name, input.Suggest(name, families))
		}
		for _, place := range byName[name] {
			if !taken[place] {
				places, taken[place] = append(places, place), true
			}
		}
	}
	return places, nil
}
