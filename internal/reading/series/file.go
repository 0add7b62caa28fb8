package series

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/clock"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// NoTimes is the [Layout.TimeColumn] for rows that are to be taken as they stand.
const NoTimes = "none"

// Layout is what a user says about a file.
type Layout struct {
	// Columns are the headings of the wanted values. There is one at least.
	Columns []string
	// Filters choose rows, and FilterKey is the key that gives them.
	Filters   []Filter
	FilterKey string
	// TimeColumn is the heading of the times, NoTimes, or empty to find them.
	TimeColumn string
	// Order is that of day and month, or zero to find it.
	Order clock.Order
}

// Filter keeps the rows that have a cell in a column.
type Filter struct{ Heading, Cell string }

// File is the rows of a table that stand for periods.
type File struct {
	*table.Table
	layout Layout
	rows   []table.Row
	// source is nil if the rows have neither times nor numbers.
	source *clock.Source
	notes  []string
}

// Open reads a file, whichever way its periods run, and keeps the rows that pass the filters.
func Open(file table.File, layout Layout) (*File, error) {
	t, err := readTable(file, layout.Columns)
	if err != nil {
		return nil, err
	}
	f := &File{Table: t, layout: layout, rows: t.Rows}
	f.skipUnits()
	for _, filter := range layout.Filters {
		if err := f.keep(filter); err != nil {
			return nil, err
		}
	}
	return f, f.findTimes()
}

// Notes say what was skipped, reordered or assumed.
func (f *File) Notes() []string { return f.notes }

func (f *File) note(format string, arguments ...any) {
	if text := f.File + ": " + fmt.Sprintf(format, arguments...); !slices.Contains(f.notes, text) {
		f.notes = append(f.notes, text)
	}
}

// Has reports whether a column has the heading.
func (f *File) Has(heading string) bool { return has(f.Table, heading) }

func has(t *table.Table, heading string) bool {
	column, err := t.Find(heading)
	return column >= 0 || err != nil
}

// readTable returns a table with a row for each period. The file may instead have a
// column for each, with a line for each quantity or, for one quantity, a line for each day.
func readTable(file table.File, columns []string) (*table.Table, error) {
	t, err := file.Table(columns...)
	hasColumn := err == nil && has(t, columns[0])
	if hasColumn && !table.IsHeadedLine(t.Header) {
		return t, nil
	}
	across := file.Across(columns...)
	if across != nil && has(across, columns[0]) {
		return across, nil
	}
	if t != nil && !hasColumn {
		if stacked := stackDays(t, columns[0]); stacked != nil {
			return stacked, nil
		}
	}
	if across != nil && !hasColumn { // Its headings are the ones to suggest.
		return across, nil
	}
	return t, err
}

// extraHour matches the heading of an hour that only the day with 25 has.
var extraHour = regexp.MustCompile(`(?i)(^|\D)25$|\d ?[bx*]$`)

// stackDays turns a row for each day and a column for each of its periods into a
// row for each period, with the values under a heading. It returns nil for any other table.
func stackDays(t *table.Table, heading string) *table.Table {
	const fewestPeriods = 4
	var periods, others []int
	for column, name := range t.Header {
		if clock.IsPeriod(name) {
			periods = append(periods, column)
		} else {
			others = append(others, column)
		}
	}
	if source, _ := clock.Find(t, t.Rows, others); len(periods) < fewestPeriods || source == nil || !source.IsDated() {
		return nil
	}
	stacked := t.Stack(periods, "hour", heading)
	if stacked != nil {
		stacked.Rows = slices.DeleteFunc(stacked.Rows, func(row table.Row) bool {
			return table.IsHole(row.Cells[len(others)+1]) && extraHour.MatchString(row.Cells[len(others)])
		})
	}
	return stacked
}

var (
	unitPattern = regexp.MustCompile(`(?i)\pL[23³]? ?/ ?\pL|\p{Sc}|[\[(].*\pL.*[\])]|\b(mwh?|eur|usd|m3|cms|cumecs)\b`)
	// otherUnit matches units that a price per MWh or a flow in m³/s is often mistaken for.
	otherUnit = regexp.MustCompile(`(?i)\b(kwh|l/s|cfs|m[3³]/[hd])\b|ft[3³]/s`)
)

// skipUnits leaves out the rows under the header that hold units and no number.
func (f *File) skipUnits() {
	const mostRows = 3
	labels := [][]string{f.Header}
	for len(labels) <= mostRows && len(f.rows) > 1 {
		cells := f.rows[0].Cells
		isUnit := func(cell string) bool { return !table.IsHole(cell) && unitPattern.MatchString(cell) }
		isData := func(cell string) bool { _, isTime := clock.ParseMoment(cell); return isTime || table.IsNumber(cell) }
		if slices.ContainsFunc(cells, isData) || !slices.ContainsFunc(f.wanted(), func(column int) bool { return isUnit(cells[column]) }) {
			break
		}
		f.note("skipped the units on line %d", f.At(f.rows[0].Line).Line)
		labels, f.rows = append(labels, cells), f.rows[1:]
	}
	for _, cells := range labels {
		for _, column := range f.wanted() {
			if unit := otherUnit.FindString(cells[column]); unit != "" {
				f.note("column %s speaks of %s, but prices are taken per MWh and flows in m³/s", input.Quote(f.Header[column]), unit)
			}
		}
	}
}

// wanted returns those of the layout's columns that the file has.
func (f *File) wanted() (columns []int) {
	for _, heading := range f.layout.Columns {
		if column, _ := f.Find(heading); column >= 0 {
			columns = append(columns, column)
		}
	}
	return columns
}

// others returns the columns that are not wanted for their values.
func (f *File) others() (columns []int) {
	wanted := f.wanted()
	for column := range f.Header {
		if !slices.Contains(wanted, column) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (f *File) keep(filter Filter) error {
	column, err := f.Find(filter.Heading)
	if err != nil {
		return err
	} else if column < 0 {
		return f.Lacks(filter.Heading, fmt.Sprintf("%s needs it, and %s", f.layout.FilterKey, input.Suggest(filter.Heading, f.Header)))
	}
	kept := slices.DeleteFunc(slices.Clone(f.rows), func(row table.Row) bool { return !strings.EqualFold(row.Cells[column], filter.Cell) })
	if len(kept) == 0 {
		return f.At(f.HeaderLine).Errorf("no row has %s in column %s; %s",
			input.Quote(filter.Cell), input.Quote(f.Header[column]), input.Suggest(filter.Cell, distinct(f.rows, column)))
	}
	if skipped := len(f.rows) - len(kept); skipped > 0 {
		f.note("skipped %s whose %s is not %s", input.Counted(skipped, "row"), input.Quote(f.Header[column]), input.Quote(filter.Cell))
	}
	f.rows = kept
	return nil
}

// distinct returns the first of a column's different cells.
func distinct(rows []table.Row, column int) (cells []string) {
	const most = 100
	for _, row := range rows {
		if len(cells) < most && !slices.Contains(cells, row.Cells[column]) {
			cells = append(cells, row.Cells[column])
		}
	}
	return cells
}

func (f *File) findTimes() (err error) {
	switch heading := f.layout.TimeColumn; heading {
	case NoTimes:
	case "":
		f.source, err = clock.Find(f.Table, f.rows, f.others())
	default:
		column, err := f.Column(heading)
		if err != nil {
			return err
		}
		if f.source, err = clock.Find(f.Table, f.rows, []int{column}); err == nil && f.source == nil {
			return f.Mistake(f.rows[0], column, "holds %s, which is not a time such as 2024-05-14 13:00", input.Quote(f.rows[0].Cells[column]))
		}
		return err
	}
	return err
}

// hasTimes reports whether the rows have more than numbers.
func (f *File) hasTimes() bool { return f.source != nil && f.source.Numbers(f.rows[:1]) == nil }

// Values returns the column with a heading. It never settles for a similar one, whose unit
// may be another, but names those that could be meant: their cells are numbers, and not times.
// The flag, if there is one, chooses the column, and otherwise is a last piece of advice.
func (f *File) Values(heading, flag, otherwise string) (int, error) {
	column, err := f.Find(heading)
	if column >= 0 || err != nil {
		return column, err
	}
	var numeric, similar []string
	for _, column := range f.others() {
		name := f.Header[column]
		if name == "" || !f.HoldsNumbers(column) || f.source != nil && slices.Contains(f.source.Columns(), column) {
			continue
		}
		numeric = append(numeric, name)
		if input.Nearest(heading, []string{name}) != "" || strings.Contains(table.Normalize(name), table.Normalize(heading)) {
			similar = append(similar, name)
		}
	}
	choose := "name one of them"
	if flag != "" {
		choose = "choose one with " + flag
	}
	switch {
	case len(similar) == 1 && flag == "":
		return -1, f.Lacks(heading, "did you mean "+input.Quote(similar[0])+"?")
	case len(similar) == 1:
		return -1, f.Lacks(heading, fmt.Sprintf("if %s is meant, rename it or add %s %q", input.Quote(similar[0]), flag, input.Clip(similar[0], input.MaxNameLength)))
	case len(similar) > 1:
		return -1, f.Lacks(heading, fmt.Sprintf("%s could be meant; %s", quoted(similar), choose))
	case len(numeric) == 0:
		return -1, f.Lacks(heading, fmt.Sprintf("no other column holds numbers; add the column%s", otherwise))
	}
	return -1, f.Lacks(heading, fmt.Sprintf("the other columns of numbers are %s; %s%s", quoted(numeric), choose, otherwise))
}

// quoted lists the first few texts.
func quoted(texts []string) string {
	const most = 8
	var shown []string
	for _, text := range texts[:min(len(texts), most)] {
		shown = append(shown, input.Quote(text))
	}
	if len(texts) > most {
		shown = append(shown, "...")
	}
	return strings.Join(shown, ", ")
}

// spanText returns a length of time as "15 min", "1 h" or "1 month".
func spanText(span time.Duration) string {
	switch {
	case span == clock.Month:
		return "1 month"
	case span < time.Hour:
		return fmt.Sprintf("%.4g min", span.Minutes())
	}
	return fmt.Sprintf("%.6g h", span.Hours())
}
