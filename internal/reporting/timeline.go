package reporting

import (
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/clock"
)

// Timeline is the start of each period on the clock of a series, which may skip or repeat an hour.
type Timeline struct {
	Starts []time.Time
	Dated  bool
}

// Texts returns the times in full, or nil if there are none.
func (l Timeline) Texts() (texts []string) {
	for _, start := range l.Starts {
		texts = append(texts, clock.Format(start, l.Dated))
	}
	return texts
}

// Tick is a label at the start of the period with an index, from 0.
type Tick struct {
	Index int    `json:"index"`
	Text  string `json:"text"`
}

// tickStep is a round length of time, or a number of months.
type tickStep struct {
	length time.Duration
	months int
}

var tickSteps = []tickStep{
	{length: time.Minute}, {length: 5 * time.Minute}, {length: 15 * time.Minute}, {length: 30 * time.Minute},
	{length: time.Hour}, {length: 2 * time.Hour}, {length: 3 * time.Hour}, {length: 6 * time.Hour}, {length: 12 * time.Hour},
	{length: clock.Day}, {length: 2 * clock.Day}, {length: 7 * clock.Day}, {length: 14 * clock.Day},
	{months: 1}, {months: 2}, {months: 3}, {months: 6}, {months: 12}, {months: 60}, {months: 240},
}

// floor returns the last round time at or before t. Weeks start on Monday, as year 1 does.
func (s tickStep) floor(t time.Time) time.Time {
	if s.months == 0 {
		return t.Truncate(s.length)
	}
	month := 12*t.Year() + int(t.Month()-time.January)
	return time.Date(0, time.January+time.Month(month-month%s.months), 1, 0, 0, 0, 0, time.UTC)
}

// Ticks marks the first period after each round time, in the finest step that needs at most so many marks.
// It returns nil if that leaves fewer than two.
func (l Timeline) Ticks(most int) []Tick {
	for _, step := range tickSteps {
		var ticks []Tick
		for i, start := range l.Starts {
			if floor := step.floor(start); i == 0 && floor.Equal(start) || i > 0 && !floor.Equal(step.floor(l.Starts[i-1])) {
				ticks = append(ticks, Tick{i, start.Format(l.layout(step, start))})
			}
		}
		if len(ticks) < 2 {
			break
		} else if len(ticks) <= most {
			return slices.Clip(ticks)
		}
	}
	return nil
}

func (l Timeline) layout(step tickStep, start time.Time) string {
	switch {
	case !l.Dated:
	case step.months > 0:
		return "Jan 2006"
	case step.length >= clock.Day || start.Truncate(clock.Day).Equal(start):
		return "2 Jan"
	}
	return "15:04"
}
