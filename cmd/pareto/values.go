package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// textFlag returns a flag whose value is left for values to read.
func textFlag(name, usage string) cli.Flag { return &cli.StringFlag{Name: name, Usage: usage} }

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// values reads the values of flags and remembers the first that is wrong.
// A flag that was not given reads as zero, and so does a whole number that is wrong.
type values struct {
	context *cli.Context
	err     error
}

// refuse rejects the value of a flag, if it was given.
func (v *values) refuse(flag, want string) {
	if v.err == nil && v.context.IsSet(flag) {
		v.err = fmt.Errorf("--%s %s: %s", flag, v.context.String(flag), want)
	}
}

// choice reads one of the available words.
func (v *values) choice(flag string, available []string) string {
	word := v.context.String(flag)
	if word != "" && !slices.Contains(available, word) {
		v.refuse(flag, "not available; choose from "+strings.Join(available, ", "))
	}
	return word
}

// whole reads a whole number from least to most.
func (v *values) whole(flag string, least, most uint64) uint64 {
	n, err := strconv.ParseUint(v.context.String(flag), 10, 64)
	if err != nil || n < least || n > most {
		v.refuse(flag, fmt.Sprintf("want a whole number from %d to %d", least, most))
		return 0
	}
	return n
}

// count reads a size from 1 to most.
func (v *values) count(flag string, most uint64) int { return int(v.whole(flag, 1, most)) }

// fraction reads a number that is not negative, or a percentage.
func (v *values) fraction(flag string) float64 {
	x, ok := parseFraction(v.context.String(flag))
	if !ok {
		v.refuse(flag, "want a number that is 0 or more, such as 0.001 or 0.1%")
	}
	return x
}

func parseFraction(text string) (x float64, ok bool) {
	text, isPercentage := strings.CutSuffix(text, "%")
	if x, ok = input.ParseNumber(text); isPercentage {
		x /= 100
	}
	return x, ok && x >= 0
}

// wantStep says what parseStep accepts.
const wantStep = "want a step above 0 and at most 1, such as 0.1 or 10%"

// step reads the spacing of a grid.
func (v *values) step(flag string) float64 {
	step, ok := parseStep(v.context.String(flag))
	if !ok {
		v.refuse(flag, wantStep)
	}
	return step
}

func parseStep(text string) (step float64, ok bool) {
	step, ok = parseFraction(text)
	return step, ok && step > 0 && step <= 1
}

// size reads a number of bytes such as 500MB or 1.5G, in powers of 1024.
func (v *values) size(flag string) int64 {
	text := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(v.context.String(flag)), "B"), "I")
	for i, unit := range []string{"M", "G", "T"} {
		digits, has := strings.CutSuffix(text, unit)
		if number, ok := input.ParseNumber(strings.TrimSpace(digits)); has && ok && number > 0 {
			const largest = 1 << 60
			return int64(math.Ceil(min(math.Ldexp(number, 10*(i+2)), largest)))
		}
	}
	v.refuse(flag, "want a size with its unit, such as 500MB or 2GB")
	return 0
}

// duration reads a positive time such as 90s or 5m, or a bare number of seconds.
func (v *values) duration(flag string) time.Duration {
	text := v.context.String(flag)
	if seconds, ok := input.ParseNumber(text); ok && seconds > 0 {
		const century = 100 * 365 * 24 * time.Hour // Anything longer could overflow.
		return time.Duration(math.Ceil(min(seconds*float64(time.Second), float64(century))))
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		v.refuse(flag, "want a positive time, such as 90s, 5m or a number of seconds")
	}
	return limit
}

// names reads a list that is separated by commas.
func (v *values) names(flag string) []string {
	if !v.context.IsSet(flag) {
		return nil
	}
	names := splitNames(v.context.String(flag))
	if slices.Contains(names, "") {
		v.refuse(flag, "a name is empty")
	}
	return names
}

// splitNames splits lists at their commas, except those in brackets, as in cost[a,b].
func splitNames(lists ...string) []string {
	var names []string
	for _, list := range lists {
		start, depth := 0, 0
		for i, r := range list {
			switch {
			case r == '[':
				depth++
			case r == ']':
				depth--
			case r == ',' && depth <= 0:
				names = append(names, strings.TrimSpace(list[start:i]))
				start = i + 1
			}
		}
		names = append(names, strings.TrimSpace(list[start:]))
	}
	return names
}
