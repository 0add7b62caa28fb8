package clock

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// none stands for a column that a table does not have.
const none = -1

// Source is the columns that tell the time of a table's rows.
type Source struct {
	table *table.Table
	// date holds dates, with or without times. It holds only the day if month and year are there.
	date, month, year int
	// clock holds times of day, and ordinal the numbers of hours or periods, perhaps with minutes beside them.
	clock, ordinal, minute int
}

func newSource(t *table.Table) Source { return Source{t, none, none, none, none, none, none} }

// words returns a pattern for headings that have one of some words.
func words(list string) *regexp.Regexp { return regexp.MustCompile(`(?i)(^|\PL)(` + list + `)(\PL|$)`) }

var (
	timeHeading    = words(`\pL*(date|datum|time|zeit)(stamp|stempel|utc)?|day|tag|fecha|dato|data|jour|tid|aika|mtu|utc|unix|epoch|start|from|von`)
	hourHeading    = words(`\pL*hours?\pL*|hr|he|h|stunde|hora|heure|ora|uur|timme`)
	ordinalHeading = words(`\pL*period[eo]?|interval|slot|step|quarter|qh|ptu|isp|mtu|t|time|zeit`)
	endHeading     = words(`\pL*end(ing|e)?|he|until|bis`)
	utcHeading     = regexp.MustCompile(`(?i)utc($|[^-+ ]| [^-+])`)
	yearHeading    = words(`year|jahr|año|ano|année|anno`)
	monthHeading   = words(`month|monat|mes|mois|mese`)
	dayHeading     = words(`day|tag|día|dia|jour|giorno`)
	minuteHeading  = words(`minutes?`)
	// timeLike matches what is surely meant as a time or a date.
	timeLike = regexp.MustCompile(`\d:\d\d|\d[-/]\d+[-/]\d`)
	// twoNumbers matches what may be one, under a heading that says so.
	twoNumbers = regexp.MustCompile(`\d\D+\d|\pL{3}\W+\d|\d\W+\pL{3}`)
)

// sampleRows is how many rows show what a column holds.
const sampleRows = 200

// Find returns the columns that best tell the rows apart in time, among those
// that are allowed. It returns nil if there are none, and an error if a column
// holds times in a form that it cannot read.
func Find(t *table.Table, rows []table.Row, allowed []int) (*Source, error) {
	f := finder{t, rows[:min(len(rows), sampleRows)], allowed}
	var best *Source
	mostTimes := 0
	for _, candidate := range f.candidates() {
		// A later column must be clearly better: one in UTC differs from local time by an hour a year.
		if count := candidate.countTimes(rows); 4*count > 5*mostTimes {
			best, mostTimes = &candidate, count
		}
	}
	if best != nil && best.date != none {
		return best, nil
	}
	for _, column := range allowed {
		isMeant := func(cell string) bool {
			_, isTime := f.stamp(column, cell)
			return !isTime && !table.IsNumber(cell) && (timeLike.MatchString(cell) || timeHeading.MatchString(t.Header[column]) && twoNumbers.MatchString(cell))
		}
		if f.mostly(column, isMeant) && !t.IsRemarks(column) && (best == nil || best.clock == none) {
			return nil, unreadable(t, rows[slices.IndexFunc(rows, func(row table.Row) bool { return isMeant(row.Cells[column]) })], column)
		}
	}
	return best, nil
}

// HowToIgnore ends a message about times that may be meant as they are.
const HowToIgnore = `set time_column = "none" to take the rows as they stand`

func unreadable(t *table.Table, row table.Row, column int) error {
	if row.Cells[column] == "" {
		return t.Mistake(row, column, "is empty; give the row its time, or delete it")
	}
	return t.Mistake(row, column, "holds %s, which cannot be read as a time; write times like 2024-05-14 13:00, or %s", input.Quote(row.Cells[column]), HowToIgnore)
}

// finder sorts the columns of a table by what a sample of its rows holds.
type finder struct {
	table   *table.Table
	sample  []table.Row
	allowed []int
}

func (f finder) stamp(column int, cell string) (stamp, bool) {
	return parseStamp(cell, NamesTime(f.table.Header[column]))
}

// NamesTime reports whether a heading speaks of dates or times.
func NamesTime(heading string) bool {
	return timeHeading.MatchString(heading) || hourHeading.MatchString(heading)
}

// mostly reports whether at least half of a column's filled cells are of a kind.
func (f finder) mostly(column int, isOfKind func(cell string) bool) bool {
	filled, found := 0, 0
	for _, row := range f.sample {
		if cell := row.Cells[column]; !table.IsHole(cell) {
			if filled++; isOfKind(cell) {
				found++
			}
		}
	}
	return found > 0 && 2*found >= filled
}

// numbered returns the columns of whole numbers that have one of some kinds of heading.
func (f finder) numbered(headings ...*regexp.Regexp) (columns []int) {
	for _, heading := range headings {
		for _, column := range f.allowed {
			isOrdinal := func(cell string) bool { _, ok := ordinal(cell); return ok }
			if heading.MatchString(f.table.Header[column]) && f.mostly(column, isOrdinal) {
				columns = append(columns, column)
			}
		}
	}
	return columns
}

// stamped returns the columns of dates or else those of times of day, with the ends of intervals last.
func (f finder) stamped(dates bool) []int {
	var starts, ends []int
	for _, column := range f.allowed {
		switch isOfKind := func(cell string) bool { s, ok := f.stamp(column, cell); return ok && s.hasDate() == dates }; {
		case !f.mostly(column, isOfKind):
		case endHeading.MatchString(f.table.Header[column]):
			ends = append(ends, column)
		default:
			starts = append(starts, column)
		}
	}
	return append(starts, ends...)
}

// candidates returns the ways in which the columns can make up a time, the plainest first.
func (f finder) candidates() (sources []Source) {
	const mostOfAKind = 4
	few := func(columns []int) []int { return columns[:min(len(columns), mostOfAKind)] }
	var dates []Source
	for _, column := range few(f.stamped(true)) {
		s := newSource(f.table)
		s.date = column
		dates = append(dates, s)
	}
	if years, months, days := f.numbered(yearHeading), f.numbered(monthHeading), f.numbered(dayHeading); min(len(years), len(months), len(days)) > 0 {
		s := newSource(f.table)
		s.year, s.month, s.date = years[0], months[0], days[0]
		dates = append(dates, s)
	}
	sources = slices.Clone(dates)
	if len(dates) == 0 {
		dates = []Source{newSource(f.table)}
	}
	clocks, ordinals, minutes := few(f.stamped(false)), few(f.numbered(hourHeading, ordinalHeading)), f.numbered(minuteHeading)
	for _, date := range dates {
		for _, column := range clocks {
			s := date
			s.clock = column
			sources = append(sources, s)
		}
		for _, column := range ordinals {
			s := date
			if s.ordinal = column; len(minutes) > 0 && hourHeading.MatchString(f.table.Header[column]) {
				s.minute = minutes[0]
			}
			if column != s.date && (s.date == none && len(clocks) == 0 || s.date != none && s.restartsDaily(f.sample)) {
				sources = append(sources, s)
			}
		}
	}
	return sources
}

// restartsDaily tells the number of an hour from one that counts all rows, and from a number beside a full time.
func (s *Source) restartsDaily(rows []table.Row) bool {
	runsOn, restarts := false, false
	for i, row := range rows {
		if date, _ := s.dateOf(row); date.clock != 0 {
			return false
		}
		if i > 0 && row.Cells[s.date] != rows[i-1].Cells[s.date] {
			before, _ := ordinal(rows[i-1].Cells[s.ordinal])
			after, _ := ordinal(row.Cells[s.ordinal])
			isNext := after == before+1 || after == before-1
			runsOn, restarts = runsOn || isNext, restarts || !isNext
		}
	}
	return restarts || !runsOn
}

// Columns returns the source's columns, from the date to the minute.
func (s *Source) Columns() []int {
	return slices.DeleteFunc([]int{s.year, s.month, s.date, s.clock, s.ordinal, s.minute}, func(column int) bool { return column == none })
}

// Column returns the column to which a message about a row's time points.
func (s *Source) Column() int {
	return cmp.Or(s.clock+1, s.ordinal+1, s.date+1) - 1
}

// Text returns a row's time as the file writes it.
func (s *Source) Text(row table.Row) string {
	var cells []string
	for _, column := range s.Columns() {
		cells = append(cells, row.Cells[column])
	}
	return strings.TrimSpace(strings.Join(cells, " "))
}

// countTimes returns how many different times the rows have.
func (s *Source) countTimes(rows []table.Row) int {
	seen := map[string]bool{}
	for _, row := range rows {
		seen[s.Text(row)] = true
	}
	if s.date == none && len(seen) == 1 && len(rows) > 1 { // The hour of a daily reading tells nothing.
		return 0
	}
	return len(seen)
}

// Numbers returns the number of each row, if the table has only those and no times.
func (s *Source) Numbers(rows []table.Row) (numbers []int) {
	if s.date != none || s.clock != none {
		return nil
	}
	for _, row := range rows {
		count, _ := ordinal(row.Cells[s.ordinal])
		numbers = append(numbers, count)
	}
	return numbers
}

// IsDated reports whether the times have dates.
func (s *Source) IsDated() bool { return s.date != none }
