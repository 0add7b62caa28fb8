package clock

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// Time is what the file's own clock shows.
type Time struct {
	// Wall is held as if it were UTC.
	Wall time.Time
	// Offset is how far the clock is ahead of UTC, if the file says so.
	Offset time.Duration
}

// Instant returns the time in UTC, if the offset is known.
func (t Time) Instant() time.Time { return t.Wall.Add(-t.Offset) }

// Reading is the time at which each row starts, under one order of day and month.
type Reading struct {
	Times []Time
	Order Order
	// Dated says that the times have dates, and Zoned that they have offsets.
	Dated, Zoned bool
	// Apart says that the date is not in one cell with the time, so it may be that of a trading day.
	Apart bool
	// Grain is a day for bare dates, an hour for numbered hours, and otherwise zero.
	Grain time.Duration
	// Length is that of the first row, if the file gives it as an interval.
	Length time.Duration
}

// Read returns the times of the rows. It returns several readings only if dates such
// as 01/02/2024 give equally regular steps in several orders. A wanted order settles
// that. The period is the length of a numbered row, or zero if it is not known.
func (s *Source) Read(rows []table.Row, wanted Order, period time.Duration) ([]Reading, error) {
	stamps := make([]stamp, len(rows))
	for i, row := range rows {
		var column int
		if stamps[i], column = s.stampOf(row); column != none {
			return nil, unreadable(s.table, row, column)
		}
	}
	orders := []Order{DayFirst, MonthFirst, YearFirst}
	if stamps[0].isTwelveHour {
		orders[0], orders[1] = MonthFirst, DayFirst
	}
	if wanted != 0 && stamps[0].orders&wanted != 0 {
		orders = []Order{wanted}
	}
	var best []Reading
	fewestBreaks, farthest := math.MaxInt, 0
	for _, order := range orders {
		r := s.reading(stamps, order)
		if farthest = max(farthest, len(r.Times)); len(r.Times) < len(rows) {
			continue
		}
		if slices.ContainsFunc(best, func(other Reading) bool { return slices.Equal(other.Times, r.Times) }) {
			continue
		}
		if breaks := r.countBreaks(); breaks < fewestBreaks {
			best, fewestBreaks = []Reading{r}, breaks
		} else if breaks == fewestBreaks {
			best = append(best, r)
		}
	}
	if best == nil {
		return nil, s.table.Mistake(rows[farthest], s.date, "holds %s, which is no day of the calendar if it is read like the dates above it", input.Quote(s.Text(rows[farthest])))
	}
	for i := range best {
		if err := s.addClock(&best[i], rows, stamps, period); err != nil {
			return nil, err
		}
	}
	return best, nil
}

// HasTime reports whether the time of a row can be read.
func (s *Source) HasTime(row table.Row) bool {
	_, column := s.stampOf(row)
	return column == none
}

func (s *Source) dateOf(row table.Row) (stamp, bool) {
	if s.year == none {
		date, ok := parseStamp(row.Cells[s.date], NamesTime(s.table.Header[s.date]))
		return date, ok && date.hasDate()
	}
	date := stamp{orders: YearFirst}
	for i, column := range []int{s.year, s.month, s.date} {
		var ok bool
		if date.fields[i], ok = ordinal(row.Cells[column]); !ok {
			return date, false
		}
	}
	return date, true
}

// stampOf joins a row's date and time of day. It also returns the column that it cannot read, or none.
func (s *Source) stampOf(row table.Row) (joined stamp, faulty int) {
	var ok bool
	if s.date != none {
		if joined, ok = s.dateOf(row); !ok {
			return joined, s.date
		}
	}
	if s.clock != none {
		date := joined
		if joined, ok = parseStamp(row.Cells[s.clock], NamesTime(s.table.Header[s.clock])); !ok || joined.hasDate() {
			return joined, s.clock
		}
		joined.fields, joined.orders = date.fields, date.orders
	}
	for _, column := range []int{s.ordinal, s.minute} {
		if column == none {
			continue
		}
		if _, ok := ordinal(row.Cells[column]); !ok {
			return joined, column
		}
	}
	return joined, none
}

// reading returns the times of the stamps, up to the first that is no day in the order.
func (s *Source) reading(stamps []stamp, order Order) Reading {
	r := Reading{Order: order, Dated: s.date != none, Apart: s.clock != none || s.ordinal != none, Length: stamps[0].length}
	r.Zoned = r.Dated && (utcHeading.MatchString(s.table.Header[s.Column()]) || !slices.ContainsFunc(stamps, func(s stamp) bool { return !s.hasOffset }))
	for i, stamp := range stamps {
		midnight, exists := stamp.midnight(order)
		t := Time{Wall: midnight.Add(stamp.clock)}
		switch {
		case r.Dated && !exists:
			return r
		case r.Zoned:
			t.Offset = stamp.offset
		case !r.Dated && i > 0: // Take the nearest day.
			change := stamp.clock - stamps[i-1].clock
			t.Wall = r.Times[i-1].Wall.Add(change - Day*time.Duration(math.Ceil(float64(change)/float64(Day)-0.5)))
		}
		r.Times = append(r.Times, t)
	}
	return r
}

// countBreaks counts the changes of date that are not the usual one.
func (r Reading) countBreaks() (breaks int) {
	var days []Time
	for _, t := range r.Times {
		days = append(days, Time{Wall: t.Wall.Truncate(Day)})
	}
	slices.SortFunc(days, func(a, b Time) int { return a.Wall.Compare(b.Wall) })
	days = slices.Compact(days)
	step := UsualStep(days)
	if r.Apart || slices.ContainsFunc(r.Times, func(t Time) bool { return t.Wall.Sub(r.Times[0].Wall)%Day != 0 }) {
		step = Day
	}
	for i := 1; i < len(days); i++ {
		if step > Month || !r.Follows(days[i-1], days[i], step) {
			breaks++
		}
	}
	return breaks
}

// addClock completes a reading: it places numbered rows in their days, and moves times that end a period to its start.
func (s *Source) addClock(r *Reading, rows []table.Row, stamps []stamp, period time.Duration) error {
	if s.ordinal != none && !s.placeDigits(r, rows, stamps) {
		return s.placeOrdinals(r, rows, period)
	}
	switch {
	case !slices.ContainsFunc(stamps, func(s stamp) bool { return s.clock != 0 }):
		r.Grain = Day
	case r.Length == 0 && (endHeading.MatchString(s.table.Header[s.Column()]) || endsAtMidnight(stamps)):
		step := UsualStep(r.Times)
		for i := range r.Times {
			r.Times[i].Wall = r.Times[i].Wall.Add(-step)
		}
	}
	return nil
}

// placeDigits adds numbers such as 0, 30, 100 and 130 to the dates as times of day, if all of them are such.
func (s *Source) placeDigits(r *Reading, rows []table.Row, stamps []stamp) bool {
	clocks := make([]time.Duration, len(rows))
	for i, row := range rows {
		digits, _ := ordinal(row.Cells[s.ordinal])
		if clocks[i] = time.Duration(digits/100)*time.Hour + time.Duration(digits%100)*time.Minute; digits%5 != 0 || digits%100 >= 60 || clocks[i] > Day {
			return false
		}
	}
	if slices.Max(clocks) < time.Hour {
		return false
	}
	for i, clock := range clocks {
		stamps[i].clock, r.Times[i].Wall = clock, r.Times[i].Wall.Add(clock)
	}
	return true
}

// endsAtMidnight reports whether days run up to 24:00 and not from 00:00.
func endsAtMidnight(stamps []stamp) bool {
	return slices.ContainsFunc(stamps, func(s stamp) bool { return s.clock == Day }) && !slices.ContainsFunc(stamps, func(s stamp) bool { return s.clock == 0 })
}

// placeOrdinals adds to each date the start of the row's hour or period. Numbers count from 1 unless one is 0.
func (s *Source) placeOrdinals(r *Reading, rows []table.Row, period time.Duration) error {
	numbers, first := make([]int, len(rows)), 1
	lastOfDay, taken := map[Time]int{}, map[Time]map[int]bool{}
	for i, row := range rows {
		numbers[i], _ = ordinal(row.Cells[s.ordinal])
		day := r.Times[i]
		if taken[day] == nil {
			taken[day] = map[int]bool{}
		}
		first, lastOfDay[day], taken[day][numbers[i]] = min(first, numbers[i]), max(lastOfDay[day], numbers[i]), true
	}
	if s.minute != none {
		first = 0
	}
	length := ordinalLength(slices.Max(numbers)+1-first, hourHeading.MatchString(s.table.Header[s.ordinal]), period)
	r.Grain, r.Length = length, length
	for i, row := range rows {
		day := r.Times[i]
		start := time.Duration(numbers[i]-first) * length
		if numbers[i]-first > int(Day/length) && start >= Day+time.Hour {
			return unreadable(s.table, row, s.ordinal)
		}
		// On the day of a change, the numbers may run on while the clock jumps at 02:00.
		const change = 2 * time.Hour
		switch hours := time.Duration(lastOfDay[day]+1-first) * length; {
		case hours == Day+time.Hour && start >= change+time.Hour && MayRepeat(day.Wall.Add(change)):
			start -= time.Hour
		case hours == Day-time.Hour && start >= change && maySkip(day.Wall.Add(change)) && len(taken[day]) == lastOfDay[day]+1-first:
			start += time.Hour
		}
		if s.minute != none {
			minute, _ := ordinal(row.Cells[s.minute])
			start += time.Duration(minute) * time.Minute
		}
		r.Times[i].Wall = day.Wall.Add(start)
	}
	return nil
}

// ordinalLength returns the length of the periods of which a day has so many, give or take an hour.
func ordinalLength(count int, areHours bool, stated time.Duration) time.Duration {
	for _, length := range []time.Duration{time.Hour, 30 * time.Minute, 15 * time.Minute, 5 * time.Minute} {
		if span := time.Duration(count) * length; (span-Day).Abs() <= time.Hour || areHours && span < Day {
			return length
		}
	}
	return cmp.Or(stated, time.Hour)
}
