package clock

import (
	"testing"
	"time"
)

func TestSpellingsOfOneInstant(t *testing.T) {
	want := time.Date(2024, time.May, 14, 13, 0, 0, 0, time.UTC)
	for _, cell := range []string{
		"2024-05-14 13:00", "2024-05-14T13:00:00.000Z", "2024-05-14T15:00+02:00", "2024-05-14 08:00:00-05:00", "2024-05-14 15:00:00 +0200",
		"2024-05-14T15:00+02:00[Europe/Oslo]", "2024-05-14T13:00Z/2024-05-14T14:00Z", "2024-05-14 13:00 UTC", "2024-05-14 15:00 GMT+2", "2024/5/14 13:00:00",
		"14.05.2024 13:00 - 14.05.2024 14:00", "14/05/2024 13:00:00 (CEST) - 14/05/2024 13:15:00", "2024-05-14 13:00-14:00", "14.5.24, 13.00 Uhr", "14. 5. 2024 13:00",
		"5/14/24 1:00 PM", "5/14/2024 1:00:00\u202fp.m.", "May 14, 2024 1 PM", "Tue, 14 May 2024 13:00:00 GMT", "14-May-24 13:00", "14. Mai 2024 13:00", "14MAY2024:13:00:00",
		"Tuesday, May 14, 2024 at 1:00 PM EDT", "2024-05-14 12:59:59", "2024-05-14 13h00", "2024-05-14 - 13:00", "2024-05-14 13", "2024年5月14日 13:00",
		"2024051413", "202405141300", "20240514T130000Z", "20240514 13:00", "1715691600", "1715691600000", "45426.5416666667",
	} {
		s, ok := parseStamp(cell, true)
		midnight, exists := s.midnight(DayFirst)
		if !exists {
			midnight, _ = s.midnight(MonthFirst)
		}
		if got := midnight.Add(s.clock - s.offset); !ok || !got.Equal(want) {
			t.Errorf("%s gives %v, %t", cell, got, ok)
		}
	}
	for _, cell := range []string{"", "40.5", "20240514", "13.00", "1.234.567", "2024-05-14 13:60", "2024-05-14 25:00", "2024-05-14 13:00 or so", "12-14", "14 May 13:00", "May 14 13:00", "14.05. 13:00", "BZN|FI", "m3/s"} {
		if s, ok := parseStamp(cell, false); ok {
			t.Errorf("%s gives %+v", cell, s)
		}
	}
}

// Every real change must pass, and an hour that is lost on another Sunday must not.
func TestDaylightSaving(t *testing.T) {
	local := Reading{Dated: true}
	for _, name := range []string{"Europe/Berlin", "Europe/London", "Europe/Helsinki", "America/New_York", "Australia/Sydney", "Pacific/Auckland"} {
		zone, err := time.LoadLocation(name)
		if err != nil {
			t.Skip(err)
		}
		wall := func(instant time.Time) Time {
			_, offset := instant.In(zone).Zone()
			return Time{Wall: instant.Add(time.Duration(offset) * time.Second)}
		}
		for _, step := range []time.Duration{15 * time.Minute, time.Hour, 2 * time.Hour} {
			for at := time.Date(2021, 1, 1, 0, 0, 0, 0, time.UTC); at.Year() < 2026; at = at.Add(step) {
				if !local.Follows(wall(at), wall(at.Add(step)), step) {
					t.Fatalf("%s: %v does not follow %v", name, wall(at.Add(step)), wall(at))
				}
			}
		}
	}
	for _, day := range []string{"2024-04-14", "2024-03-24", "2024-10-27", "2024-03-30"} {
		before, _ := ParseMoment(day + " 01:00")
		after, _ := ParseMoment(day + " 03:00")
		if local.Follows(before.Time, after.Time, time.Hour) {
			t.Errorf("%s may lack an hour", day)
		}
	}
}
