package series

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/clock"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// entry is a row at its time.
type entry struct {
	table.Row
	clock.Time
	// repeated marks the second pass through the hour that autumn brings twice.
	repeated bool
}

// timeline is the rows of a file, oldest first, under one reading of their times.
type timeline struct {
	clock.Reading
	entries []entry
	// notes are made only if the reading is used.
	notes []string
}

func (l *timeline) note(format string, arguments ...any) {
	l.notes = append(slices.Clip(l.notes), fmt.Sprintf(format, arguments...))
}

func (l *timeline) format(wall time.Time) string { return clock.Format(wall, l.Dated) }

func timesOf(entries []entry) (times []clock.Time) {
	for _, e := range entries {
		times = append(times, e.Time)
	}
	return times
}

// timelines returns a timeline for each reading of the rows. The period is their stated length, or zero.
func (f *File) timelines(rows []table.Row, period time.Duration) ([]timeline, error) {
	readings, err := f.source.Read(f.withoutFooter(rows), f.layout.Order, period)
	var lines []timeline
	for _, reading := range readings {
		l := timeline{Reading: reading}
		for i, t := range reading.Times {
			l.entries = append(l.entries, entry{Row: rows[i], Time: t})
		}
		l.reverseIfNewestFirst()
		f.spread(&l, period)
		l.sort()
		lines = append(lines, l)
	}
	return lines, err
}

var summaryLabel = regexp.MustCompile(`(?i)^(min|max|average|avg|mean|total|sum|base|peak|off.?peak)`)

// withoutFooter leaves out the last rows if they have no time, and are summaries or have no values.
func (f *File) withoutFooter(rows []table.Row) []table.Row {
	count := len(rows)
	for ; count > 1 && !f.source.HasTime(rows[count-1]); count-- {
		row := rows[count-1]
		hasValue := slices.ContainsFunc(f.wanted(), func(column int) bool { return table.IsNumber(row.Cells[column]) })
		if hasValue && !summaryLabel.MatchString(cmp.Or(row.Cells[f.source.Column()], f.source.Text(row))) {
			break
		}
	}
	if count < len(rows) {
		f.note("skipped %s without a time at the end, from line %d", input.Counted(len(rows)-count, "row"), f.At(rows[count].Line).Line)
	}
	return rows[:count]
}

func (l *timeline) reverseIfNewestFirst() {
	direction := 0
	for i := 1; i < len(l.entries); i++ {
		direction += l.entries[i].Instant().Compare(l.entries[i-1].Instant())
	}
	if direction < 0 {
		slices.Reverse(l.entries)
		l.note("the newest row comes first, so the rows are read from the bottom up")
	}
}

// spread takes rows that share a date, or the number of an hour, for its periods in
// their order. It does so only if they fill it, and no column says that they differ in another way.
func (f *File) spread(l *timeline, period time.Duration) {
	var blocks [][]entry
	longest := 0
	for start, i := 0, 1; l.Grain > 0 && i <= len(l.entries); i++ {
		if i == len(l.entries) || l.entries[i].Time != l.entries[start].Time {
			blocks, longest, start = append(blocks, l.entries[start:i]), max(longest, i-start), i
		}
	}
	if longest < 2 || len(blocks) == 0 {
		return
	}
	period = cmp.Or(period, time.Hour)
	span, block := time.Duration(longest)*period, blocks[slices.IndexFunc(blocks, func(b []entry) bool { return len(b) == longest })]
	fills := span == l.Grain || l.Grain == clock.Day && (span == clock.Day+time.Hour || span < clock.Day && len(blocks) == 1)
	if column := f.tellsApart(block[0].Row, block[1].Row); !fills || column >= 0 && f.IsText(column) {
		return
	}
	for b, block := range blocks {
		start, surplus := block[0].Wall, time.Duration(len(block))*period-l.Grain
		if b == 0 && len(blocks) > 1 && surplus < 0 {
			start, surplus = start.Add(-surplus), 0
		}
		for i := range block {
			offset := time.Duration(i) * period
			if change := 2 * time.Hour; surplus.Abs() == time.Hour && offset >= change+max(surplus, 0) {
				offset -= surplus
			}
			block[i].Wall = start.Add(offset)
		}
	}
	l.note("rows that share their time are taken as its periods of %s, in their order", spanText(period))
	l.Grain, l.Length = 0, period
}

// sort puts the rows in order. A date in a column of its own may be that of a
// trading day that starts at another hour, so the rows of such a day keep their order.
func (l *timeline) sort() {
	seen := map[time.Time]int{}
	for i, e := range l.entries {
		if l.Dated && clock.MayRepeat(e.Wall) {
			seen[e.Wall]++
			l.entries[i].repeated = seen[e.Wall] == 2 && l.Grain != clock.Day
		}
	}
	compare := func(a, b entry) int {
		switch {
		case l.Apart:
			return a.Wall.Truncate(clock.Day).Compare(b.Wall.Truncate(clock.Day))
		case l.Zoned || a.repeated == b.repeated || !a.Wall.Truncate(time.Hour).Equal(b.Wall.Truncate(time.Hour)):
			return a.Instant().Compare(b.Instant())
		case a.repeated:
			return 1
		}
		return -1
	}
	if l.Dated && !slices.IsSortedFunc(l.entries, compare) {
		slices.SortStableFunc(l.entries, compare)
		l.note("the rows are out of order, and are sorted by time")
	}
}

// skipMissingHour leaves out the empty rows that some exports have for the hour that spring skips.
func (l *timeline) skipMissingHour(column int) {
	l.entries = slices.DeleteFunc(slices.Clone(l.entries), func(e entry) bool {
		return table.IsHole(e.Cells[column]) && e.Wall.Hour() > 0 && l.MayNotExist(e.Time)
	})
}

// checkRepeats refuses a time of the used entries that a second row has too.
func (f *File) checkRepeats(l *timeline, used []entry) error {
	type key struct {
		instant  time.Time
		repeated bool
	}
	keyOf := func(e entry) key { return key{e.Instant(), e.repeated && !l.Zoned} }
	first := map[key]*entry{}
	for _, e := range used {
		first[keyOf(e)] = nil
	}
	for i, e := range l.entries {
		switch earlier, isUsed := first[keyOf(e)]; {
		case earlier != nil:
			return f.repetition(earlier.Row, e.Row)
		case isUsed:
			first[keyOf(e)] = &l.entries[i]
		}
	}
	return nil
}

func (f *File) repetition(first, second table.Row) error {
	advice := "the series needs one row for each period"
	if column := f.tellsApart(first, second); column >= 0 {
		advice = f.howToChoose(column)
	}
	return f.Mistake(second, f.source.Column(), "repeats %s from line %d; %s", input.Quote(f.source.Text(second)), f.At(first.Line).Line, advice)
}

func (f *File) howToChoose(column int) string {
	cells := distinct(f.rows, column)
	heading := f.Header[column]
	if !bareKey.MatchString(heading) {
		heading = fmt.Sprintf("%q", heading)
	}
	return fmt.Sprintf("column %s tells the rows apart (%s), so choose one, as in %s = { %s = %q }",
		input.Quote(f.Header[column]), quoted(cells), f.layout.FilterKey, heading, input.Clip(cells[0], input.MaxNameLength))
}

var bareKey = regexp.MustCompile(`^[\w-]+$`)

// tellsApart returns the column that labels two rows differently, or -1. Labels are
// words, or else numbers that recur. Of several columns it takes the one with the fewest.
func (f *File) tellsApart(a, b table.Row) int {
	best, fewest := -1, 0
	for _, column := range f.others() {
		if a.Cells[column] == b.Cells[column] || f.Header[column] == "" || slices.Contains(f.source.Columns(), column) || f.IsRemarks(column) {
			continue
		}
		count := len(distinct(f.rows, column))
		isLabel := !f.HoldsNumbers(column) && !clock.IsPeriod(a.Cells[column]) || 2*count <= len(f.rows)
		if isLabel && (best < 0 || count < fewest) {
			best, fewest = column, count
		}
	}
	return best
}

var zoneHeading = regexp.MustCompile(`(?i)zone|area|country|region|node|hub|market|station|gebiet`)

// checkZones refuses rows of several zones where no dates could show that their periods repeat.
func (f *File) checkZones(rows []table.Row) error {
	for _, column := range f.others() {
		if !zoneHeading.MatchString(f.Header[column]) || f.HoldsNumbers(column) || f.layout.TimeColumn == NoTimes {
			continue
		}
		if i := slices.IndexFunc(rows, func(row table.Row) bool { return row.Cells[column] != "" && row.Cells[column] != rows[0].Cells[column] }); i >= 0 {
			return f.At(rows[i].Line).Errorf("the rows seem to be of several series; %s", f.howToChoose(column))
		}
	}
	return nil
}
