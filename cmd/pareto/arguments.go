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

// arrange checks the command and the names of its flags, and moves the flags
// ahead of the other arguments, because cli stops reading flags at the first
// file name.
func arrange(app *cli.App, arguments []string) ([]string, error) {
	if len(arguments) == 0 {
		return nil, nil
	}
	name, rest := arguments[0], arguments[1:]
	switch {
	case name == "help" || isFlag(name, cli.HelpFlag):
		if len(rest) == 0 {
			return []string{"--help"}, nil
		}
		return arrange(app, []string{rest[0], "--help"})
	case name == "version" || isFlag(name, cli.VersionFlag):
		return []string{"--version"}, atMost(0, rest)
	case strings.HasPrefix(name, "-"):
		return nil, fmt.Errorf("unknown flag %s before a command; %s", name, input.Suggest(name, []string{"--help", "--version"}))
	}
	command := app.Command(name)
	if command == nil {
		var names []string
		for _, known := range app.Commands {
			names = append(names, known.Name)
		}
		return nil, fmt.Errorf("unknown command %q; %s", name, input.Suggest(name, names))
	}
	return flagsFirst(command, rest)
}

func flagsFirst(command *cli.Command, arguments []string) ([]string, error) {
	flags, files := []string{command.Name}, []string{"--"}
	for i := 0; i < len(arguments); i++ {
		argument := arguments[i]
		switch {
		case argument == "--":
			return slices.Concat(flags, files, arguments[i+1:]), nil
		case argument == "-" || !strings.HasPrefix(argument, "-"):
			files = append(files, argument)
			continue
		case isFlag(argument, cli.HelpFlag):
			return []string{command.Name, "--help"}, nil
		}
		name, value, hasValue := strings.Cut(argument, "=")
		flag, err := findFlag(command, name)
		if err != nil {
			return nil, err
		}
		if _, isSwitch := flag.(*cli.BoolFlag); isSwitch {
			if hasValue && value != "true" && value != "false" {
				return nil, fmt.Errorf("%s takes no value", name)
			}
			flags = append(flags, argument)
			continue
		}
		if !hasValue && i+1 < len(arguments) && !strings.HasPrefix(arguments[i+1], "--") {
			i++
			value = arguments[i]
		}
		if value == "" {
			return nil, fmt.Errorf("%s needs a value", name)
		}
		flags = append(flags, name, value)
	}
	return append(flags, files...), nil
}

func isFlag(argument string, flag cli.Flag) bool {
	name, dashed := strings.CutPrefix(argument, "-")
	return dashed && slices.Contains(flag.Names(), strings.TrimPrefix(name, "-"))
}

func findFlag(command *cli.Command, name string) (cli.Flag, error) {
	var names []string
	for _, flag := range command.Flags {
		if isFlag(name, flag) {
			return flag, nil
		}
		names = append(names, "--"+flag.Names()[0])
	}
	return nil, fmt.Errorf("unknown flag %s for %s; %s", name, command.Name, input.Suggest(name, names))
}

// firstAmong refuses a first argument that is missing or is not one of the known things.
func firstAmong(c *cli.Context, thing string, known []string) error {
	switch word := c.Args().First(); {
	case word == "":
		return fmt.Errorf("%s needs a %s: %s", c.Command.Name, thing, strings.Join(known, ", "))
	case !slices.Contains(known, word):
		return fmt.Errorf("unknown %s %q; %s", thing, word, input.Suggest(word, known))
	}
	return nil
}

// atMost refuses arguments beyond the first count.
func atMost(count int, arguments []string) error {
	if len(arguments) > count {
		return fmt.Errorf("unexpected argument %q", arguments[count])
	}
	return nil
}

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
	if !slices.Contains(available, word) {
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
