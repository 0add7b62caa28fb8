package portfolio

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// calendar is a way to read dates, as a list of layouts of package time. It
// keeps the layout that matched last in front, since the next date likely has it.
type calendar []string

// calendars returns a calendar that reads 1/2/2024 as January, and one that reads it as February.
func calendars() [2]calendar {
	return [2]calendar{
		newCalendar("1/2/2006", "1/2/06", "1-2-2006", "1-2-06"),
		newCalendar("2/1/2006", "2/1/06", "2-1-2006", "2-1-06"),
	}
}

func newCalendar(ambiguous ...string) calendar {
	days := append(ambiguous, "2006-1-2", "2006/1/2", "2006.1.2", "20060102", "2.1.2006", "2.1.06",
		"2 Jan 2006", "2 January 2006", "2-Jan-2006", "2-Jan-06", "Jan 2, 2006", "January 2, 2006", "Jan 2 2006", "Monday, January 2, 2006")
	layouts := calendar{"2006-1", "2006/1", "1/2006", "Jan 2006", "January 2006", "Jan-2006", "Jan-06"}
	for _, day := range days {
		for _, clock := range []string{"", " 15:04", " 15:04:05", " 3:04 PM", " 3:04:05 PM"} {
			layouts = append(layouts, day+clock)
		}
	}
	return append(layouts, "2006-01-02T15:04", "2006-01-02T15:04:05", time.RFC3339, "2006-01-02 15:04:05Z07:00", "2006-01-02 15:04:05 MST")
}

var quarter = regexp.MustCompile(`^(\d{4})[ -]?Q([1-4])$`)

func (c calendar) parse(cell string) (time.Time, bool) {
	for k, layout := range c {
		if date, err := time.Parse(layout, cell); err == nil {
			c[0], c[k] = layout, c[0]
			return date, true
		}
	}
	if match := quarter.FindStringSubmatch(cell); match != nil {
		return c.parse(match[1] + "-" + strconv.Itoa(3*int(match[2][0]-'0')))
	}
	return time.Time{}, false
}

// isDate reports whether a cell is a date in either calendar.
func isDate(cell string) bool {
	if !strings.ContainsAny(cell, "0123456789") {
		return false
	}
	for _, c := range calendars() {
		if date, ok := c.parse(cell); ok && date.Year() >= 1800 && date.Year() < 2200 {
			return true
		}
	}
	return false
}

// ordering is how far the dates run in one direction, as some calendar reads them.
type ordering struct {
	// direction is 1 if the oldest date is first and -1 if it is last.
	direction int
	// rows counts the rows before the mistake, if there is one.
	rows    int
	mistake error
	// unread says that the mistake is a cell that the calendar cannot read.
	unread bool
}

// putOldestFirst checks the dates, of which only the order matters. So 1/2/2024
// needs no decision, unless both its readings give an order and the two differ.
func (h *history) putOldestFirst() error {
	if h.date < 0 {
		return nil
	}
	readings := calendars()
	best, other := h.order(readings[0]), h.order(readings[1])
	if other.rows > best.rows || other.rows == best.rows && best.unread {
		best, other = other, best
	}
	if best.mistake != nil {
		return best.mistake
	}
	if other.mistake == nil && other.direction != best.direction {
		return h.At(h.Rows[0].Line).Errorf("the order of the dates depends on whether %s starts with the day or the month; write them like 2024-01-31",
			input.Quote(h.Rows[0].Cells[h.date]))
	}
	if best.direction < 0 {
		slices.Reverse(h.Rows)
	}
	return nil
}

func (h *history) order(c calendar) ordering {
	var o ordering
	// Whole numbers count periods, or days as a spreadsheet does.
	_, err := strconv.ParseInt(h.Rows[0].Cells[h.date], 10, 64)
	numbered := err == nil
	seen, before := map[int64]int{}, int64(0)
	for t, row := range h.Rows {
		at, cell := h.At(row.Line), row.Cells[h.date]
		moment, ok := c.moment(cell, numbered)
		step := cmp.Compare(moment, before)
		switch {
		case cell == "":
			o.mistake = at.Errorf("the row has no date; give it one, or delete it")
		case !ok:
			o.unread = true
			o.mistake = at.Errorf("%s in the column of dates is not a date; write all of them like 2024-01-31", input.Quote(cell))
		case seen[moment] != 0:
			o.mistake = at.Errorf("the date %s is already on line %d; the table needs one row for each date and one column for each asset", input.Quote(cell), seen[moment])
		case t > 1 && step != o.direction:
			o.mistake = at.Errorf("the date %s is out of order after %s; sort the rows by date, oldest or newest first",
				input.Quote(cell), input.Quote(h.Rows[t-1].Cells[h.date]))
		}
		if o.mistake != nil {
			break
		}
		seen[moment], before = row.Line, moment
		o.direction, o.rows = step, t+1
	}
	return o
}

// moment returns a number that grows with the date in a cell.
func (c calendar) moment(cell string, numbered bool) (int64, bool) {
	if numbered {
		number, err := strconv.ParseInt(cell, 10, 64)
		return number, err == nil
	}
	date, ok := c.parse(cell)
	return date.UnixMicro(), ok
}
