package hydro

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// columns are the headings of a series' prices and inflows.
type columns struct {
	// inflow is empty if the plant's file gives steadyInflow instead.
	price, inflow string
	steadyInflow  float64
}

func readColumns(top settings.Section) columns {
	heading := func(key, fallback string) string {
		label := top.Label(key, fallback)
		if label == "" {
			top.Failf(key, "%s must be the heading of a column", key)
		}
		return label
	}
	c := columns{price: heading("price_column", "price"), inflow: heading("inflow_column", "inflow")}
	if top.Has("inflow") {
		c.inflow, c.steadyInflow = "", top.Number("inflow")
		if top.Has("inflow_column") {
			top.Failf("inflow", "give inflow or inflow_column, not both")
		}
	}
	return c
}

// UseColumns overrides the headings of the prices and the inflows, unless they are empty.
func (p *Plant) UseColumns(price, inflow string) {
	p.columns.price, p.columns.inflow = cmp.Or(price, p.columns.price), cmp.Or(inflow, p.columns.inflow)
}

// Columns returns the columns that the plant's series must have.
func (p *Plant) Columns() []string {
	if p.columns.inflow == "" {
		return []string{p.columns.price}
	}
	return []string{p.columns.price, p.columns.inflow}
}

// find returns the indexes of the columns, with -1 for a steady inflow.
func (c columns) find(series *table.Table) (price, inflow int, err error) {
	price, err = findColumn(series, c.price, "--price-column", "")
	if err != nil || c.inflow == "" {
		return price, -1, err
	}
	inflow, err = findColumn(series, c.inflow, "--inflow-column", ", or give the plant a steady one, as in inflow = 3.5")
	if err == nil && inflow == price {
		err = series.At(series.HeaderLine).Errorf("column %s cannot hold both the prices and the inflows", input.Quote(series.Header[price]))
	}
	return price, inflow, err
}

// findColumn never settles for a similar heading, whose unit may be another.
func findColumn(series *table.Table, heading, flag, otherwise string) (int, error) {
	column, err := series.Find(heading)
	if column >= 0 || err != nil {
		return column, err
	}
	if nearest := series.Nearest(heading); nearest != "" {
		return -1, series.Lacks(heading, fmt.Sprintf("if %s is meant, rename it or add %s %q", input.Quote(nearest), flag, input.Clip(nearest, input.MaxNameLength)))
	}
	return -1, series.Lacks(heading, series.Headings()+"; choose one with "+flag+otherwise)
}

// ReadSeries takes the plant's prices and inflows from a table. If periods is
// not zero, it overrides the number of rows that the plant's file asks for.
func (p *Plant) ReadSeries(series *table.Table, periods int) error {
	priceColumn, inflowColumn, err := p.columns.find(series)
	if err != nil {
		return err
	}
	rows, err := p.rowsToUse(series, periods)
	if err != nil {
		return err
	}
	p.periods = make([]period, len(rows))
	for t, row := range rows {
		price, err := series.Bounded(row, priceColumn)
		inflow := p.columns.steadyInflow
		if err == nil && inflowColumn >= 0 {
			inflow, err = series.Bounded(row, inflowColumn)
		}
		if err != nil {
			return err
		}
		p.periods[t] = period{price, inflow}
	}
	return checkClock(series, rows, p.periodHours)
}

func (p *Plant) rowsToUse(series *table.Table, override int) ([]table.Row, error) {
	available := len(series.Rows)
	periods := cmp.Or(override, p.horizon, available)
	switch longest := p.longestHorizon(); {
	case override < 0:
		return nil, series.At(0).Errorf("--periods must be 1 or more, not %d", override)
	case override > available:
		return nil, series.At(series.Rows[available-1].Line).Errorf(
			"the series ends after %d periods, but --periods asks for %d", available, override)
	case periods > available:
		return nil, p.horizonAt.Errorf("periods is %d, but %s has only %d", periods, series.File, available)
	case periods > longest:
		return nil, series.At(series.Rows[longest].Line).Errorf(
			"%d periods are more than the limit of %d for a plant of this size; set periods or --periods", periods, longest)
	}
	return series.Rows[:periods], nil
}

func (p *Plant) longestHorizon() int {
	bands, pumps := 0, 0
	for _, u := range p.units {
		bands += max(1, len(u.bands))
		if u.pumpFlow > 0 {
			pumps++
		}
	}
	return min(maxPeriods, maxSize/(bands*(1+pumps)))
}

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
