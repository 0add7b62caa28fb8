package series

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/clock"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// Numbers returns the values of a column in the horizon's own file.
func (h *Horizon) Numbers(column int) ([]float64, error) { return h.file.numbers(h.Rows, column) }

func (f *File) numbers(rows []table.Row, column int) ([]float64, error) {
	values := make([]float64, len(rows))
	for i, row := range rows {
		var err error
		if values[i], err = f.Bounded(row, column); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Resample returns the mean of each of some columns in each period of a horizon from another
// file. A value holds from its time for one step, and every period must be covered.
// The match may also settle the order of day and month in the horizon.
func (f *File) Resample(columns []int, h *Horizon) (values [][]float64, err error) {
	if !f.hasTimes() && h.lines == nil {
		return f.rowByRow(columns, h)
	}
	if !f.hasTimes() || h.lines == nil || f.source.IsDated() != h.lines[0].Dated {
		lacking := f
		if f.hasTimes() && (f.source.IsDated() || h.lines == nil) {
			lacking = h.file
		}
		return nil, lacking.At(lacking.HeaderLine).Errorf("the table needs a column of dates, so that %s and %s can be matched by time; %s", h.file.File, f.File, lacking.Headings())
	}
	lines, err := f.timelines(f.rows, 0)
	var fitting []timeline
	for _, periods := range h.lines {
		for _, l := range lines {
			l.skipMissingHour(columns[0])
			g := newGauge(f, &l, periods.Zoned)
			means, failure := g.means(columns, &periods, h.Step)
			switch {
			case failure != nil:
				err = cmp.Or(err, failure)
			case fitting == nil:
				values, fitting = means, []timeline{periods}
				g.describe(&periods, h.Step)
			case slices.EqualFunc(values, means, slices.Equal):
				fitting = append(fitting, periods)
			case periods.Order != fitting[0].Order:
				return nil, h.file.ambiguity()
			default:
				return nil, f.ambiguity()
			}
		}
	}
	if fitting == nil {
		return nil, err
	}
	h.lines, h.doubtful = fitting, h.doubtful && fitting[0].Order != fitting[len(fitting)-1].Order
	return values, nil
}

func (f *File) rowByRow(columns []int, h *Horizon) (values [][]float64, err error) {
	rows := f.inOrderOfNumbers()
	if len(rows) != len(h.file.rows) {
		return nil, f.At(f.HeaderLine).Errorf("the table has %s and %s has %d; give both a column of times to match them by",
			input.Counted(len(rows), "row"), h.file.File, len(h.file.rows))
	}
	f.note("it has no times, so it is matched row by row")
	for _, column := range columns {
		numbers, err := f.numbers(rows[:len(h.Rows)], column)
		if err != nil {
			return nil, err
		}
		values = append(values, numbers)
	}
	return values, nil
}

// gauge is a timeline that is read out in the periods of another.
type gauge struct {
	*timeline
	file *File
	step time.Duration
	// inUTC says that both have offsets. Otherwise they are taken to keep the same clock.
	inUTC bool
	// spans are ordered by their starts.
	spans []span
}

// span is the time for which an entry holds.
type span struct {
	entry
	start, end time.Time
}

func newGauge(f *File, l *timeline, periodsAreZoned bool) gauge {
	g := gauge{timeline: l, file: f, inUTC: l.Zoned && periodsAreZoned, step: cmp.Or(clock.UsualStep(timesOf(l.entries)), l.Length, l.Grain, time.Hour)}
	for i, e := range l.entries {
		s := span{e, g.startOf(e), g.startOf(e).Add(g.step)}
		if g.step == clock.Month {
			s.end = s.start.AddDate(0, 1, 0)
		}
		if i+1 < len(l.entries) {
			next := l.entries[i+1]
			if start := g.startOf(next); start.After(s.start) && (start.Before(s.end) || l.Follows(e.Time, next.Time, g.step)) {
				s.end = start
			}
		}
		g.spans = append(g.spans, s)
	}
	slices.SortStableFunc(g.spans, func(a, b span) int { return a.start.Compare(b.start) })
	return g
}

func (g gauge) startOf(e entry) time.Time {
	if g.inUTC {
		return e.Instant()
	}
	return e.Wall
}

func (g gauge) means(columns []int, periods *timeline, step time.Duration) ([][]float64, error) {
	means := make([][]float64, len(columns))
	var used []entry
	for _, period := range periods.entries {
		spans, weights, err := g.cover(period, step)
		if err != nil {
			return nil, err
		}
		for k, column := range columns {
			// Summing the differences from the first value keeps a held one exact.
			var first, mean float64
			for i, s := range spans {
				value, err := g.file.Bounded(s.Row, column)
				if err != nil {
					return nil, err
				}
				if i == 0 {
					first, mean = value, value
				}
				mean += weights[i] * (value - first)
			}
			means[k] = append(means[k], mean)
		}
		for _, s := range spans {
			used = append(used, s.entry)
		}
	}
	return means, g.file.checkRepeats(g.timeline, used)
}

// cover returns the spans that overlap a period, and the share of each.
func (g gauge) cover(period entry, step time.Duration) (spans []span, weights []float64, err error) {
	start := g.startOf(period)
	end, reached := start.Add(step), start
	first := sort.Search(len(g.spans), func(i int) bool { return g.spans[i].start.After(start.Add(-g.step - 2*time.Hour)) })
	for _, s := range g.spans[first:] {
		if !s.start.Before(end) || s.start.After(reached) {
			break
		}
		if s.end.After(start) {
			spans, reached = append(spans, s), latest(reached, s.end)
		}
	}
	if reached.Before(end) {
		nearest := g.spans[min(sort.Search(len(g.spans), func(i int) bool { return g.spans[i].start.After(reached) }), len(g.spans)-1)]
		return nil, nil, g.file.Mistake(nearest.Row, g.file.source.Column(), "has no row for %s; it runs from %s to %s in steps of %s",
			g.format(period.Wall.Add(reached.Sub(start))), g.format(g.entries[0].Wall), g.format(g.entries[len(g.entries)-1].Wall), spanText(g.step))
	}
	if !g.inUTC && step <= time.Hour && slices.ContainsFunc(spans, func(s span) bool { return s.repeated }) {
		if same := slices.DeleteFunc(slices.Clone(spans), func(s span) bool { return s.repeated != period.repeated }); len(same) > 0 {
			spans = same
		}
	}
	var total time.Duration
	overlap := func(s span) time.Duration { return min(s.end.Sub(start), step) - max(s.start.Sub(start), 0) }
	for _, s := range spans {
		total += overlap(s)
	}
	for _, s := range spans {
		weights = append(weights, float64(overlap(s))/float64(total))
	}
	return spans, weights, nil
}

func latest(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// describe notes how the gauge was matched.
func (g gauge) describe(periods *timeline, step time.Duration) {
	for _, text := range g.notes {
		g.file.note("%s", text)
	}
	switch {
	case g.step > step:
		g.file.note("each value is held for %s", spanText(g.step))
	case g.step < step:
		g.file.note("its steps of %s are averaged over each period", spanText(g.step))
	}
	if g.Zoned != periods.Zoned && g.step < clock.Day {
		g.file.note("only one of the two tables gives its zone, so both are taken to keep the same clock")
	}
}
