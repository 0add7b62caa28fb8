package series

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/clock"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// Window chooses the periods of a file.
type Window struct {
	// From is the first time and Until the one after the last. Either may be nil.
	From, Until *Limit
	// Periods is the most that are taken, or zero for all.
	Periods int
	// Period is their stated length, or zero.
	Period time.Duration
}

// Limit is an end of a window, with the name and the place under which it was given.
type Limit struct {
	clock.Moment
	Name string
	At   input.Position
}

// Horizon is equally long periods that follow each other, with a row for each.
type Horizon struct {
	Rows []table.Row
	// Step is the length of a period.
	Step time.Duration

	file *File
	// lines holds the readings of the times that fit, of which the first is used. It is empty without times.
	lines []timeline
	// doubtful says that the file alone does not tell day from month.
	doubtful bool
}

// Horizon returns the periods in a window, up to the last that has a value in a column.
func (f *File) Horizon(column int, w Window) (*Horizon, error) {
	if !f.hasTimes() {
		return f.untimedHorizon(column, w)
	}
	rows := f.rows
	if unread := slices.IndexFunc(rows, func(row table.Row) bool { return !f.source.HasTime(row) }); w.From == nil && 0 < w.Periods && w.Periods <= unread {
		rows = rows[:unread] // What lies beyond the horizon need not be legible.
	}
	lines, err := f.timelines(rows, w.Period)
	if err != nil {
		return nil, err
	}
	h := &Horizon{file: f, doubtful: len(lines) > 1 && w.From == nil && w.Until == nil}
	for _, l := range lines {
		step, failure := f.cut(&l, column, w)
		var rows []table.Row
		for _, e := range l.entries {
			rows = append(rows, e.Row)
		}
		switch {
		case failure != nil:
			err = cmp.Or(err, failure)
			continue
		case h.lines == nil:
			h.Rows, h.Step = rows, step
		case step != h.Step || !slices.EqualFunc(rows, h.Rows, func(a, b table.Row) bool { return a.Line == b.Line }):
			return nil, f.ambiguity()
		}
		h.lines = append(h.lines, l)
	}
	if h.lines == nil {
		return nil, err
	}
	return h, nil
}

const howToGiveOrder = `set date_order = "dmy" or "mdy"`

func (f *File) ambiguity() error {
	return f.Mistake(f.rows[0], f.source.Columns()[0], "holds %s, and no date shows whether the day or the month comes first; %s",
		input.Quote(f.source.Text(f.rows[0])), howToGiveOrder)
}

// cut narrows a timeline to a window, checks it, and returns the length of its periods.
func (f *File) cut(l *timeline, column int, w Window) (time.Duration, error) {
	whole := l.entries
	if err := f.narrow(l, w); err != nil {
		return 0, err
	}
	inWindow := l.entries
	l.skipMissingHour(column)
	filled := filledLength(len(l.entries), func(i int) string { return l.entries[i].Cells[column] })
	if filled == 0 {
		return 0, f.Mistake(inWindow[0].Row, column, "has no value from %s on", l.format(inWindow[0].Wall))
	}
	used := l.entries[:min(filled, cmp.Or(w.Periods, filled))]
	err := f.checkRepeats(l, used)
	if !l.Dated {
		err = cmp.Or(err, f.checkZones(f.rows))
	}
	if err != nil {
		return 0, err
	}
	last := used[len(used)-1]
	if empty := len(l.entries) - filled; empty > 0 && len(used) != w.Periods {
		l.note("skipped %s at the end, after %s, where %s is empty", input.Counted(empty, "row"), l.format(last.Wall), input.Quote(f.Header[column]))
	}
	l.entries = used
	step := cmp.Or(clock.UsualStep(timesOf(used)), l.Length, clock.UsualStep(timesOf(whole)), w.Period, l.Grain, time.Hour)
	if err := cmp.Or(f.checkPeriod(l, step, w.Period), f.checkSteps(l, step), f.checkEnds(l, step, w)); err != nil {
		return 0, err
	}
	if skipped := slices.IndexFunc(inWindow, func(e entry) bool { return table.IsHole(e.Cells[column]) }); skipped >= 0 &&
		inWindow[skipped].Wall.Before(last.Wall) && l.MayNotExist(inWindow[skipped].Time) {
		l.note("skipped the empty row of %s on line %d", l.format(inWindow[skipped].Wall), f.At(inWindow[skipped].Line).Line)
	}
	return cmp.Or(w.Period, step), nil
}

// filledLength returns how many cells are left without the holes at their end.
func filledLength(count int, cell func(i int) string) int {
	for count > 0 && table.IsHole(cell(count-1)) {
		count--
	}
	return count
}

// after returns how long after a limit an entry starts.
func (e entry) after(limit *Limit) time.Duration {
	if limit.Zoned {
		return e.Instant().Sub(limit.Instant())
	}
	return e.Wall.Sub(limit.Wall)
}

func (f *File) narrow(l *timeline, w Window) error {
	first, last := l.format(l.entries[0].Wall), l.format(l.entries[len(l.entries)-1].Wall)
	for _, limit := range []*Limit{w.From, w.Until} {
		switch {
		case limit == nil:
			continue
		case !l.Dated:
			return f.lacksDates(limit)
		case limit.Zoned && !l.Zoned:
			return limit.At.Errorf("%s has an offset from UTC, but the times of %s have none; write it in the file's own clock", limit.Name, f.File)
		}
		l.entries = slices.DeleteFunc(slices.Clone(l.entries), func(e entry) bool { return (e.after(limit) < 0) == (limit == w.From) })
		if len(l.entries) == 0 {
			return limit.At.Errorf("%s %s leaves no period of %s, which runs from %s to %s", limit.Name, l.format(limit.Wall), f.File, first, last)
		}
	}
	return nil
}

func (f *File) lacksDates(limit *Limit) error {
	return limit.At.Errorf("%s needs a column of dates, and %s has none; %s", limit.Name, f.File, f.Headings())
}

func (f *File) checkPeriod(l *timeline, step, stated time.Duration) error {
	row := l.entries[min(1, len(l.entries)-1)].Row
	switch {
	case step == clock.Month && !clock.IsMonth(stated):
		return f.Mistake(row, f.source.Column(), "advances by a month a row, and months are not equally long; set period_hours = 730 to take them so")
	case step != clock.Month && stated != 0 && stated.Round(time.Minute) != step:
		return f.Mistake(row, f.source.Column(), "advances by %.4g hours a row, but a period has %.4g; leave out period_hours, or set period_hours = %.4[1]g",
			step.Hours(), stated.Hours())
	}
	return nil
}

// checkSteps refuses a missing or misplaced row, which would shift every later value.
func (f *File) checkSteps(l *timeline, step time.Duration) error {
	for i, e := range l.entries[1:] {
		before := l.entries[i]
		elapsed := e.Instant().Sub(before.Instant())
		if l.Follows(before.Time, e.Time, step) {
			if shift := e.Wall.Sub(before.Wall) - step; shift.Abs() == time.Hour && step < clock.Day {
				l.note("the clock changes by an hour between %s and %s", l.format(before.Wall), l.format(e.Wall))
			}
			continue
		}
		from, to, column := input.Quote(f.source.Text(before.Row)), input.Quote(f.source.Text(e.Row)), f.source.Column()
		switch staysSo := i+2 < len(l.entries) && l.entries[i+2].Instant().Sub(e.Instant()) == elapsed; {
		case elapsed <= 0:
			return f.Mistake(e.Row, column, "goes back from %s to %s; give each row its calendar date, and sort the rows", from, to)
		case staysSo && l.Dated:
			return f.Mistake(e.Row, column, "advances by %s after %s, but elsewhere by %s; all periods must be equally long, so choose a part with from and until",
				spanText(elapsed), from, spanText(step))
		case elapsed > step:
			return f.Mistake(e.Row, column, "jumps from %s to %s; fill in the missing periods, or %s", from, to, clock.HowToIgnore)
		}
		return f.Mistake(e.Row, column, "holds %s, less than a period after %s; all periods must be equally long", to, from)
	}
	return nil
}

// checkEnds refuses a window of which whole periods are missing.
func (f *File) checkEnds(l *timeline, step time.Duration, w Window) error {
	first, last := l.entries[0], l.entries[len(l.entries)-1]
	reaches := func(before, after time.Time) bool {
		return l.Follows(clock.Time{Wall: before}, clock.Time{Wall: after}, step)
	}
	switch {
	case w.From != nil && first.after(w.From) >= step && !reaches(w.From.Wall.Add(-step), first.Wall):
		return w.From.At.Errorf("%s is %s, but the first period that %s has from then on is %s", w.From.Name, l.format(w.From.Wall), f.File, l.format(first.Wall))
	case w.Until != nil && len(l.entries) != w.Periods && -last.after(w.Until) > step && !reaches(last.Wall, w.Until.Wall):
		return w.Until.At.Errorf("%s is %s, but the last period with a value that %s has before then is %s", w.Until.Name, l.format(w.Until.Wall), f.File, l.format(last.Wall))
	}
	return nil
}

// untimedHorizon takes rows without times in their order, or in that of their numbers.
func (f *File) untimedHorizon(column int, w Window) (*Horizon, error) {
	if limit := cmp.Or(w.From, w.Until); limit != nil {
		return nil, f.lacksDates(limit)
	}
	rows := f.inOrderOfNumbers()
	if w.Period == 0 && f.layout.TimeColumn != NoTimes {
		f.noteAssumedHour(rows)
	}
	if filled := filledLength(len(rows), func(i int) string { return rows[i].Cells[column] }); 0 < filled && filled < len(rows) {
		if w.Periods == 0 {
			f.note("skipped %s at the end, from line %d, where %s is empty", input.Counted(len(rows)-filled, "row"), f.At(rows[filled].Line).Line, input.Quote(f.Header[column]))
		}
		rows = rows[:filled]
	}
	rows = rows[:min(len(rows), cmp.Or(w.Periods, len(rows)))]
	return &Horizon{Rows: rows, Step: cmp.Or(w.Period, time.Hour), file: f}, f.checkZones(rows)
}

// noteAssumedHour says that periods are taken for hours, if a column may say otherwise in a way that is not understood.
func (f *File) noteAssumedHour(rows []table.Row) {
	if f.source != nil {
		if numbers := f.source.Numbers(rows); len(numbers) < 2 || numbers[1] <= numbers[0]+1 {
			return
		}
	}
	for _, column := range f.others() {
		if clock.NamesTime(f.Header[column]) {
			f.note("column %s is not read as times, so each row is taken as an hour; set period_hours to say how long it is", input.Quote(f.Header[column]))
			return
		}
	}
}

// inOrderOfNumbers turns rows whose numbers fall, and notes a number that neither counts on nor starts again.
func (f *File) inOrderOfNumbers() []table.Row {
	if f.source == nil || len(f.rows) < 2 {
		return f.rows
	}
	rows, numbers := slices.Clone(f.rows), f.source.Numbers(f.rows)
	if last := len(numbers) - 1; last > 1 && numbers[0]-numbers[last] == last && slices.IsSortedFunc(numbers, func(a, b int) int { return b - a }) {
		slices.Reverse(rows)
		slices.Reverse(numbers)
		f.note("the last period comes first, so the rows are read from the bottom up")
	}
	for i := 1; i < len(numbers); i++ {
		if step := numbers[i] - numbers[i-1]; step == 0 || step != numbers[1]-numbers[0] && (step > 0 || numbers[i] > 1) {
			f.note("column %s goes from %d to %d on line %d; without dates, each row is taken as the next period",
				input.Quote(f.Header[f.source.Column()]), numbers[i-1], numbers[i], f.At(rows[i].Line).Line)
			break
		}
	}
	return rows
}

// Times returns the start of each period on the file's clock, or nil, and whether they have dates.
func (h *Horizon) Times() (starts []time.Time, dated bool) {
	if h.lines == nil {
		return nil, false
	}
	for _, e := range h.lines[0].entries {
		starts = append(starts, e.Wall)
	}
	return starts, h.lines[0].Dated
}

// String says how many periods there are, how long, and when.
func (h *Horizon) String() string {
	text := fmt.Sprintf("%s: %s of %s", h.file.File, input.Counted(len(h.Rows), "period"), spanText(h.Step))
	starts, dated := h.Times()
	if starts == nil {
		return text + ", without times"
	}
	return fmt.Sprintf("%s, the first at %s and the last at %s", text, clock.Format(starts[0], dated), clock.Format(starts[len(starts)-1], dated))
}

// Notes say what was skipped, reordered or assumed in the horizon's file.
func (h *Horizon) Notes() []string {
	if h.lines != nil {
		l := h.lines[0]
		for _, text := range l.notes {
			h.file.note("%s", text)
		}
		if first := l.entries[0]; h.doubtful {
			h.file.note("%s is read as %s; if that is wrong, %s", input.Quote(h.file.source.Text(first.Row)), l.format(first.Wall), howToGiveOrder)
		}
	}
	return h.file.notes
}
