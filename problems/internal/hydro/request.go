package hydro

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/clock"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/series"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// request is the part of the series that the plant's file and the flags ask for.
type request struct {
	top              settings.Section
	window           series.Window
	rows, inflowRows []series.Filter
	timeColumn       string
	order            clock.Order
	// periodHours is zero if the series is to tell.
	periodHours float64
	// periodsByFlag says that the window's periods are not the file's.
	periodsByFlag bool
}

// Flags override the keys of the same names, unless they are zero.
type Flags struct {
	PriceColumn, InflowColumn, TimeColumn, DateOrder string
	From, Until                                      string
	// Rows and InflowRows have a line HEADING=CELL for each condition.
	Rows, InflowRows string
	Periods          int
	PeriodHours      float64
	// HasInflowSeries says that a flag names that file.
	HasInflowSeries bool
}

func readRequest(top settings.Section) request {
	r := request{top: top, timeColumn: heading(top, "time_column", ""), rows: readFilters(top, "rows"), inflowRows: readFilters(top, "inflow_rows")}
	if periods := top.NumberOr("periods", 0); top.Has("periods") && (periods < 1 || periods > maxPeriods || periods != math.Trunc(periods)) {
		top.Failf("periods", "periods must be a whole number from 1 to %d, not %s", maxPeriods, input.FormatNumber(periods))
	} else {
		r.window.Periods = int(periods)
	}
	if top.Has("period_hours") {
		r.periodHours = positive(top, "period_hours")
	}
	if top.Has("from") {
		r.window.From = r.limit("from", top.At("from"), top.Literal("from"))
	}
	if top.Has("until") {
		r.window.Until = r.limit("until", top.At("until"), top.Literal("until"))
	}
	if top.Has("date_order") {
		r.setOrder("date_order", top.At("date_order"), top.Text("date_order"))
	}
	return r
}

func readFilters(top settings.Section, key string) (filters []series.Filter) {
	if !top.Has(key) {
		return nil
	}
	if top.IsText(key) {
		top.Failf(key, `write %[1]s as in %[1]s = { zone = "south" }`, key)
	}
	cells := top.Section(key)
	for _, heading := range cells.Keys() {
		filters = append(filters, series.Filter{Heading: heading, Cell: cells.Literal(heading)})
	}
	return filters
}

func (r *request) limit(name string, at input.Position, text string) *series.Limit {
	moment, ok := clock.ParseMoment(text)
	if !ok {
		r.top.Report(at.Errorf("%s must be a date such as 2024-05-14 or 2024-05-14T06:00:00, not %s", name, input.Quote(text)))
	}
	return &series.Limit{Moment: moment, Name: name, At: at}
}

func (r *request) setOrder(name string, at input.Position, text string) {
	orders := map[string]clock.Order{"dmy": clock.DayFirst, "mdy": clock.MonthFirst, "ymd": clock.YearFirst}
	if r.order = orders[strings.ToLower(text)]; r.order == 0 {
		r.top.Report(at.Errorf(`%s must be "dmy", "mdy" or "ymd", not %s`, name, input.Quote(text)))
	}
}

// Override applies the flags.
func (p *Plant) Override(flags Flags) error {
	r := &p.request
	file := input.Position{File: r.top.At("").File}
	p.price.heading, r.timeColumn = cmp.Or(flags.PriceColumn, p.price.heading), cmp.Or(flags.TimeColumn, r.timeColumn)
	r.periodHours = cmp.Or(flags.PeriodHours, r.periodHours)
	r.window.Periods, r.periodsByFlag = cmp.Or(flags.Periods, r.window.Periods), flags.Periods != 0
	switch inflow := &p.reservoirs[0].inflow; {
	case flags.Periods < 0:
		return file.Errorf("--periods must be 1 or more, not %d", flags.Periods)
	case !(flags.PeriodHours >= 0 && flags.PeriodHours <= maxHours):
		return file.Errorf("--period-hours must be above 0 and at most %d, not %g", maxHours, flags.PeriodHours)
	case p.isValley && flags.InflowColumn != "":
		return file.Errorf("--inflow-column does not apply to a valley, whose reservoirs each name their own inflow")
	case !p.isValley && (flags.InflowColumn != "" || flags.HasInflowSeries):
		*inflow = profile{heading: cmp.Or(flags.InflowColumn, inflow.heading, "inflow")}
	}
	if flags.From != "" {
		r.window.From = r.limit("--from", file, flags.From)
	}
	if flags.Until != "" {
		r.window.Until = r.limit("--until", file, flags.Until)
	}
	if flags.DateOrder != "" {
		r.setOrder("--date-order", file, flags.DateOrder)
	}
	r.rows, r.inflowRows = r.override(r.rows, "--rows", flags.Rows), r.override(r.inflowRows, "--inflow-rows", flags.InflowRows)
	if r.periodHours > 0 {
		r.window.Period = max(1, time.Duration(min(r.periodHours, maxHours)*float64(time.Hour)))
	}
	return r.top.Err()
}

// override adds the conditions of a flag to some filters, in place of those on the same columns.
func (r *request) override(filters []series.Filter, flag, lines string) []series.Filter {
	for line := range strings.Lines(lines) {
		// Commas separate conditions unless they are part of a cell.
		conditions := strings.Split(line, ",")
		if slices.ContainsFunc(conditions, func(c string) bool { return !strings.Contains(c, "=") }) {
			conditions = []string{line}
		}
		for _, condition := range conditions {
			heading, cell, ok := strings.Cut(condition, "=")
			if !ok {
				r.top.Report(input.Position{File: r.top.At("").File}.Errorf("%s %s: want HEADING=CELL, as in zone=south", flag, input.Quote(strings.TrimSpace(line))))
			}
			filters = slices.DeleteFunc(filters, func(f series.Filter) bool { return table.Normalize(f.Heading) == table.Normalize(heading) })
			filters = append(filters, series.Filter{Heading: strings.TrimSpace(heading), Cell: strings.TrimSpace(cell)})
		}
	}
	return filters
}
