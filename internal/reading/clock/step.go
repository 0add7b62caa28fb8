package clock

import (
	"slices"
	"time"
)

// Month is the step of rows that are a calendar month apart.
const Month = 31 * Day

// shortestMonth is a February with a change of the clock.
const shortestMonth = 28*Day - time.Hour

// IsMonth reports whether a month can be so long.
func IsMonth(length time.Duration) bool { return shortestMonth <= length && length <= Month+time.Hour }

// UsualStep returns the median distance between neighbours that differ, or zero if none do.
func UsualStep(times []Time) time.Duration {
	var steps []time.Duration
	for i := 1; i < len(times); i++ {
		step := times[i].Instant().Sub(times[i-1].Instant()).Abs()
		if wall := times[i].Wall.Sub(times[i-1].Wall).Abs(); wall >= Day {
			step = wall
		}
		if step != 0 {
			steps = append(steps, step)
		}
	}
	if len(steps) == 0 {
		return 0
	}
	slices.Sort(steps)
	if median := steps[(len(steps)-1)/2]; !IsMonth(median) {
		return median
	}
	return Month
}

// Follows reports whether a time is one step after another, perhaps across a change of the clock.
func (r Reading) Follows(before, after Time, step time.Duration) bool {
	elapsed, shown := after.Instant().Sub(before.Instant()), after.Wall.Sub(before.Wall)
	switch {
	case step == Month:
		return IsMonth(elapsed)
	case elapsed == step || step > time.Hour && shown == step:
		return true
	case !r.Dated || (elapsed-step).Abs() != time.Hour:
		return false
	case step >= Day: // Local days that are given in UTC.
		return changesWithin(before.Wall.Add(-Day), after.Wall.Add(Day), func(hour time.Time) bool { return maySkip(hour) || MayRepeat(hour) })
	case r.Zoned:
		return false
	case elapsed > step:
		return changesWithin(before.Wall.Add(time.Minute), after.Wall.Add(-time.Hour), maySkip)
	}
	return changesWithin(after.Wall.Truncate(time.Hour), after.Wall, MayRepeat) || step > time.Hour && changesWithin(before.Wall, after.Wall, MayRepeat)
}

// changesWithin reports whether the clock may change at a whole hour from first to last.
func changesWithin(first, last time.Time, mayChange func(time.Time) bool) bool {
	for hour := last.Truncate(time.Hour); !hour.Before(first); hour = hour.Add(-time.Hour) {
		if mayChange(hour) {
			return true
		}
	}
	return false
}

// sunday is the first, second or last one of a month.
type sunday struct {
	month time.Month
	week  int
}

const lastWeek = -1

// The Sundays on which the clocks of Europe, the Americas, Australia and New Zealand change, or did since 1981.
var (
	forwardSundays  = []sunday{{time.March, 2}, {time.March, lastWeek}, {time.April, 1}, {time.September, 1}, {time.September, lastWeek}, {time.October, 1}}
	backwardSundays = []sunday{{time.September, lastWeek}, {time.October, lastWeek}, {time.November, 1}, {time.April, 1}}
)

// maySkip reports whether daylight saving may leave out the hour of a time.
func maySkip(wall time.Time) bool { return isEarlyOn(wall, forwardSundays) }

// MayRepeat reports whether the end of daylight saving may bring the hour of a time twice.
func MayRepeat(wall time.Time) bool { return isEarlyOn(wall, backwardSundays) }

// MayNotExist reports whether a time may lie in the hour that daylight saving leaves out.
func (r Reading) MayNotExist(t Time) bool { return r.Dated && !r.Zoned && maySkip(t.Wall) }

func isEarlyOn(wall time.Time, sundays []sunday) bool {
	const latestHour, week = 3, 7
	return wall.Weekday() == time.Sunday && wall.Hour() <= latestHour && slices.ContainsFunc(sundays, func(s sunday) bool {
		return s.month == wall.Month() && (s.week == 1+(wall.Day()-1)/week || s.week == lastWeek && wall.AddDate(0, 0, week).Month() != s.month)
	})
}

// Format returns a time as messages and plans show it.
func Format(wall time.Time, dated bool) string {
	if !dated {
		return wall.Format("15:04")
	}
	return wall.Format("2006-01-02 15:04")
}
