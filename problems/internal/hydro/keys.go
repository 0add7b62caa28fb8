package hydro

import (
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
)

func positive(s settings.Section, key string) float64 {
	value := s.Number(key)
	if value <= 0 {
		s.Failf(key, "%s must be above 0, not %s", key, input.FormatNumber(value))
	}
	return value
}

func nonnegative(s settings.Section, key string, fallback float64) float64 {
	value := s.NumberOr(key, fallback)
	if value < 0 {
		s.Failf(key, "%s must be 0 or more, not %s", key, input.FormatNumber(value))
	}
	return value
}

func hours(s settings.Section, key string, fallback float64) float64 {
	value := nonnegative(s, key, fallback)
	if s.Has(key) && value > maxHours {
		s.Failf(key, "%s is %s, more than the limit of %d", key, input.FormatNumber(value), maxHours)
	}
	return value
}

func ordered(s settings.Section, lowKey, highKey string) {
	if low, high := s.Number(lowKey), s.Number(highKey); low > high {
		s.Failf(lowKey, "%s %s is above %s %s", lowKey, input.FormatNumber(low), highKey, input.FormatNumber(high))
	}
}

func heading(s settings.Section, key, fallback string) string {
	label := s.Label(key, fallback)
	if label == "" && s.Has(key) {
		s.Failf(key, "%s must be the heading of a column", key)
	}
	return label
}

// readProfile reads a number, or the heading of the column that has one for each period.
func readProfile(s settings.Section, key string, fallback float64) profile {
	if s.IsText(key) {
		return profile{heading: heading(s, key, "")}
	}
	return steady(s.NumberOr(key, fallback))
}

// readLimit is readProfile for what must not be negative.
func readLimit(s settings.Section, key string, fallback float64) profile {
	if !s.IsText(key) {
		nonnegative(s, key, fallback)
	}
	return readProfile(s, key, fallback)
}
