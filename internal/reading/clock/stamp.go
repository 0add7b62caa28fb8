package clock

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Day is the length of a day on which the clock does not change.
const Day = 24 * time.Hour

// Order is a set of ways to read the three numbers of a date.
type Order uint8

// The orders, from the most to the least usual where a date allows several.
const (
	DayFirst Order = 1 << iota
	MonthFirst
	YearFirst
)

// stamp is what one cell says: a date, a time of day, or both.
type stamp struct {
	// fields are the numbers of the date. It has no orders if there is none.
	fields [3]int
	orders Order

	hasClock, hasOffset, isTwelveHour bool
	clock, offset                     time.Duration
	// length is that of an interval, or zero.
	length time.Duration
}

func (s stamp) hasDate() bool { return s.orders != 0 }

// midnight returns the start of the date in one order, if there is such a day.
// A date that can be read in one way only is read in that.
func (s stamp) midnight(order Order) (time.Time, bool) {
	if s.orders&(s.orders-1) == 0 {
		order = s.orders
	}
	year, month, day := s.fields[0], s.fields[1], s.fields[2]
	switch order & s.orders {
	case 0:
		return time.Time{}, false
	case DayFirst:
		year, day = day, year
	case MonthFirst:
		year, month, day = day, year, month
	}
	if year < 100 { // POSIX: 69 is 1969, and 68 is 2068.
		year = 1969 + (year+31)%100
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return date, date.Day() == day && int(date.Month()) == month
}

var (
	weekdayPattern   = regexp.MustCompile(`^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|mo|di|mi|do|fr|sa|so)\.?,? `)
	numericDate      = regexp.MustCompile(`^(\d{4}|\d\d?)([-./]) ?(\d\d?)[-./] ?(\d{4}|\d\d?)\.?`)
	dayAndMonthName  = regexp.MustCompile(`^(\d\d?)(?:st|nd|rd|th)?[-./ ]*(\pL{3,})[-./, ]*(\d{4}|\d\d)`)
	monthNameAndDay  = regexp.MustCompile(`^(\pL{3,})[-./ ]*(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)`)
	yearAndMonthName = regexp.MustCompile(`^(\d{4})[-./ ](\pL{3,})[-./ ](\d\d?)`)
	wholeMonth       = regexp.MustCompile(`^(?:(\d{4})[-/](\d\d)|(\d\d?|\pL{3,})[-/ ](\d{4}))$`)
	compactDate      = regexp.MustCompile(`^((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:[t _]?([0-2]\d)(\d\d)?(\d\d)?(z|\+.*)?$|$|( .*))`)
	dottedClock      = regexp.MustCompile(`^[0-2]\d\.[0-5][05]$`)
	clockPattern     = regexp.MustCompile(`^(\d{1,4})(?:[:.h](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?)?(?: ?([ap])\.?m\.?| ?h\b| uhr)?`)
	offsetPattern    = regexp.MustCompile(`^ ?\(?(?:(?:utc|gmt)?([+-])(\d\d?):?(\d\d)?|z|utc)\b\)?`)
	zoneNamePattern  = regexp.MustCompile(`^(?: ?\(?(?:[a-z]{1,3}[sdem]t|mes?z)\b\)?| ?\[[a-z_/]+\]| ?[ab*]$)`)
	intervalPattern  = regexp.MustCompile(`^ ?(?:-|/|to|bis) ?`)

	typography = strings.NewReplacer("–", "-", "—", "-", "−", "-", "年", "-", "月", "-", "日", "")
)

// monthNames holds the beginnings of each month's name in English, German, French, Spanish, Italian and Dutch.
var monthNames = [12]string{
	"jan ene gen jän", "feb fév fev", "mar mär mrz maa mrt", "apr avr abr", "may mai mag mei", "jun juin giu",
	"jul juil lug", "aug aoû aou ago", "sep set", "oct okt ott", "nov", "dec dez déc dic",
}

// monthOf returns the number of a month that is named or numbered, or zero.
func monthOf(name string) int {
	for i, beginnings := range monthNames {
		for beginning := range strings.FieldsSeq(beginnings) {
			if strings.HasPrefix(name, beginning) {
				return i + 1
			}
		}
	}
	return number(name)
}

// number returns the value of some digits, and zero for none.
func number(digits string) int {
	value, _ := strconv.Atoi(digits)
	return value
}

// parseStamp reads a cell. Of an interval it takes the start. Plain numbers, such
// as 20240514 or 13.30, are times only if the heading has said that they may be.
func parseStamp(cell string, numbersAreTimes bool) (stamp, bool) {
	const longestCell = 100
	if len(cell) > longestCell || !strings.ContainsAny(cell, "0123456789") {
		return stamp{}, false
	}
	text := strings.Join(strings.Fields(typography.Replace(strings.ToLower(cell))), " ")
	value, isNumber := input.ParseNumber(strings.Replace(text, ",", ".", 1))
	switch {
	case isNumber && !numbersAreTimes:
		return stamp{}, false
	case isNumber && dottedClock.MatchString(text):
		text = strings.Replace(text, ".", ":", 1)
	case isNumber && !compactDate.MatchString(text):
		return serialStamp(value)
	}
	s, rest, ok := cutStamp(text, false)
	if !ok || rest == "" {
		return s, ok && (s.hasDate() || strings.ContainsAny(text, ":hm"))
	}
	separator := intervalPattern.FindString(rest)
	end, rest, ok := cutStamp(rest[len(separator):], true)
	if s.hasClock && end.hasClock {
		s.length = ((end.clock-s.clock)%Day + Day) % Day
	}
	// Without a date or minutes, 00-01 is an hour only under a heading that says so.
	return s, ok && separator != "" && rest == "" && (numbersAreTimes || s.hasDate() || strings.Contains(text, ":"))
}

// cutStamp reads a date, a time of day or both from the start of a text.
func cutStamp(text string, endsInterval bool) (s stamp, rest string, ok bool) {
	text = text[len(weekdayPattern.FindString(text)):]
	rest = s.cutDate(text)
	if !s.hasDate() {
		rest, ok = s.cutClock(text, false)
		return s, rest, ok
	}
	if strings.HasPrefix(rest, ":") && slices.Max(s.fields[:]) < 100 { // The date has no year, and its hour was taken for one.
		return s, rest, false
	}
	clock := strings.TrimPrefix(strings.TrimLeft(rest, " t,_:"), "at ")
	if after, dashed := strings.CutPrefix(clock, "- "); dashed && !endsInterval && new(stamp).cutDate(after) == after {
		clock = after
	}
	if len(clock) == len(rest) || clock == "" || clock[0] < '0' || clock[0] > '9' {
		return s, rest, true
	}
	rest, ok = s.cutClock(clock, rest[0] == 't')
	return s, rest, ok
}

// cutDate takes a date from the start of a text, if there is one.
func (s *stamp) cutDate(text string) (rest string) {
	named := func(year, month, day, rest string) string {
		if monthOf(month) == 0 {
			return text
		}
		s.fields, s.orders = [3]int{number(year), monthOf(month), number(day)}, YearFirst
		return rest
	}
	if m := numericDate.FindStringSubmatch(text); m != nil {
		s.fields, s.orders = [3]int{number(m[1]), number(m[3]), number(m[4])}, DayFirst|MonthFirst
		switch {
		case len(m[1]) == len("2024"):
			s.orders = YearFirst
		case len(m[4]) == 1:
			s.orders = 0
			return text
		case len(m[1]) == 2 && len(m[4]) == 2 && m[2] == "-":
			s.orders |= YearFirst
		case m[2] == "." && s.fields[1] <= int(time.December):
			s.orders = DayFirst
		}
		return text[len(m[0]):]
	}
	if m := compactDate.FindStringSubmatch(text); m != nil {
		if m[4] == "" {
			return named(m[1], m[2], m[3], m[8])
		}
		return named(m[1], m[2], m[3], "t"+m[4]+":"+(m[5] + "00")[:2]+":"+(m[6] + "00")[:2]+m[7])
	}
	if m := wholeMonth.FindStringSubmatch(text); m != nil {
		return named(m[1]+m[4], m[2]+m[3], "1", "")
	}
	if m := dayAndMonthName.FindStringSubmatch(text); m != nil {
		return named(m[3], m[2], m[1], text[len(m[0]):])
	}
	if m := monthNameAndDay.FindStringSubmatch(text); m != nil {
		return named(m[3], m[1], m[2], text[len(m[0]):])
	}
	if m := yearAndMonthName.FindStringSubmatch(text); m != nil {
		return named(m[1], m[2], m[3], text[len(m[0]):])
	}
	return text
}

// cutClock takes a time of day and its zone from the start of a text. What follows
// as -05:00 is a zone in ISO 8601 or after seconds, and otherwise the end of an interval.
func (s *stamp) cutClock(text string, isISO bool) (rest string, ok bool) {
	m := clockPattern.FindStringSubmatch(text)
	if m == nil {
		return text, false
	}
	hour, minute, second := number(m[1]), number(m[2]), number(m[3])
	if m[2] == "" && len(m[1]) == len("1330") {
		hour, minute = hour/100, hour%100
	}
	if s.isTwelveHour = m[4] != ""; s.isTwelveHour && hour <= 12 {
		if hour %= 12; m[4] == "p" {
			hour += 12
		}
	}
	// A spreadsheet may show 12:59:59 for 13:00.
	s.clock = (time.Duration(hour)*time.Hour + time.Duration(minute)*time.Minute + time.Duration(second)*time.Second).Round(time.Minute)
	s.hasClock, rest = true, text[len(m[0]):]
	if zone := offsetPattern.FindStringSubmatch(rest); zone != nil && s.hasDate() {
		after := rest[len(zone[0]):]
		if zone[1] != "-" || strings.ContainsAny(zone[0], "ug") || (isISO || m[3] != "") && (after == "" || after[0] == ' ' || after[0] == '/' || after[0] == '[') {
			s.hasOffset, rest = true, after
			if s.offset = time.Duration(number(zone[2]))*time.Hour + time.Duration(number(zone[3]))*time.Minute; zone[1] == "-" {
				s.offset = -s.offset
			}
		}
	}
	return rest[len(zoneNamePattern.FindString(rest)):], minute < 60 && second < 60 && (s.clock <= Day || !s.hasDate() && m[2] != "")
}

// serialStamp reads the days that a spreadsheet counts, or Unix time in seconds or milliseconds.
func serialStamp(value float64) (stamp, bool) {
	const unixDay, secondsPerDay = 25569, 86400
	seconds, isUnix := value, true
	switch {
	case 30_000 <= value && value < 70_000:
		seconds, isUnix = (value-unixDay)*secondsPerDay, false
	case 4e11 <= value && value < 4e12:
		seconds = value / 1000
	case value < 4e8 || value >= 4e9:
		return stamp{}, false
	}
	moment := time.Unix(int64(math.Round(seconds)), 0).UTC().Round(time.Minute)
	return stamp{
		fields: [3]int{moment.Year(), int(moment.Month()), moment.Day()}, orders: YearFirst,
		clock: moment.Sub(moment.Truncate(Day)), hasClock: true, hasOffset: isUnix,
	}, true
}

// Moment is a date, with or without a time of day, that a user has named.
type Moment struct {
	Time
	Zoned bool
}

// ParseMoment reads a date such as 2024-05-14 or 2024-05-14 06:00. It refuses one that could be two days.
func ParseMoment(text string) (Moment, bool) {
	s, ok := parseStamp(text, compactDate.MatchString(text))
	if !ok || s.orders != YearFirst && s.orders != DayFirst || s.length != 0 {
		return Moment{}, false
	}
	midnight, ok := s.midnight(s.orders)
	return Moment{Time{midnight.Add(s.clock), s.offset}, s.hasOffset}, ok
}

var ordinalPattern = regexp.MustCompile(`^(?i:(?:h|he|hr|hour|hora|stunde|q|qh|p|t|period)[ _]?)?(\d{1,6})(?:\.0+)?(?i: ?[abx*h])?$`)

// ordinal reads the number of an hour or a period, as in 7, H07 or Hour 3B.
func ordinal(cell string) (int, bool) {
	m := ordinalPattern.FindStringSubmatch(cell)
	if m == nil {
		return 0, false
	}
	return number(m[1]), true
}

// IsPeriod reports whether a heading can name a period of a day, by its number or its time.
func IsPeriod(heading string) bool {
	_, isOrdinal := ordinal(heading)
	s, isStamp := parseStamp(heading, true)
	return isOrdinal || isStamp && !s.hasDate()
}
