package hydro

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// stamp matches a date with an optional time, or the start of an interval of two.
var stamp = regexp.MustCompile(`^(\d{1,4})[-./](\d\d?)[-./](\d{1,4})(?:[ T](\d\d?):(\d\d)(?::\d\d)?(?i: ?([ap])m)?|$)`)

// dateOrders are the places of the year, the month and the day in a stamp.
var dateOrders = [][3]int{{1, 2, 3}, {3, 2, 1}, {3, 1, 2}}

// checkClock compares the rows with the first column of dates and times, if
// there is one. A missing or repeated row would shift every later price, and
// quarter-hourly prices read as hourly would move four times the water.
func checkClock(series *table.Table, rows []table.Row, periodHours float64) error {
	period := time.Duration(periodHours * float64(time.Hour)).Round(time.Minute)
	for column := range series.Header {
		var first error
		for _, order := range dateOrders { // 01/02/2024 may be read in whichever way fits.
			if times := readTimes(rows, column, order); times != nil {
				err := checkSteps(series, rows, column, times, period)
				if err == nil {
					return nil
				}
				first = cmp.Or(first, err)
			}
		}
		if first != nil {
			return first
		}
	}
	return nil
}

// readTimes returns nil unless every cell is a date, and some have a time of day.
func readTimes(rows []table.Row, column int, order [3]int) []time.Time {
	var times []time.Time
	hasClock := false
	for _, row := range rows {
		match := stamp.FindStringSubmatch(row.Cells[column])
		if match == nil || len(match[order[0]]) != len("2024") {
			return nil
		}
		field := func(i int) int {
			number, _ := strconv.Atoi(match[i]) // Midnight has no digits.
			return number
		}
		hour, month := field(4), time.Month(field(order[1]))
		switch strings.ToLower(match[6]) {
		case "a":
			hour %= 12
		case "p":
			hour = hour%12 + 12
		}
		if month > time.December {
			return nil
		}
		times = append(times, time.Date(field(order[0]), month, field(order[2]), hour, field(5), 0, 0, time.UTC))
		hasClock = hasClock || !times[len(times)-1].Truncate(24*time.Hour).Equal(times[len(times)-1])
	}
	if !hasClock || len(times) < 2 {
		return nil
	}
	return times
}

func checkSteps(series *table.Table, rows []table.Row, column int, times []time.Time, period time.Duration) error {
	steps := make([]time.Duration, len(times)-1)
	for t := range steps {
		steps[t] = times[t+1].Sub(times[t])
	}
	usual := slices.Sorted(slices.Values(steps))[(len(steps)-1)/2]
	for t, step := range steps {
		row, before, cell := rows[t+1], input.Quote(rows[t].Cells[column]), input.Quote(rows[t+1].Cells[column])
		switch {
		case step == period || isClockChange(times[t+1], step-period):
		case usual < 0:
			return series.Mistake(row, column, "runs backwards; sort the rows oldest first")
		case usual > 0 && usual != period:
			return series.Mistake(row, column, "advances by %g hours a row, but a period has %g; set period_hours = %[1]g", usual.Hours(), period.Hours())
		case step > period:
			return series.Mistake(row, column, "jumps from %s to %s; fill in the missing periods, or remove the column if that is meant", before, cell)
		case step == 0:
			return series.Mistake(row, column, "repeats %s; the series needs one row for each period", cell)
		case step > 0:
			return series.Mistake(row, column, "holds %s, less than a period after %s; all periods must be equally long", cell, before)
		}
	}
	return nil
}

// isClockChange reports whether daylight saving can explain a shift: one hour,
// early on a Sunday in spring or autumn.
func isClockChange(after time.Time, shift time.Duration) bool {
	const latestHour = 4
	months := []time.Month{time.March, time.April, time.September, time.October, time.November}
	return shift.Abs() == time.Hour && after.Weekday() == time.Sunday && after.Hour() <= latestHour && slices.Contains(months, after.Month())
}
