package main

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// optionsVariable is where "option pareto_options" of AMPL arrives.
const optionsVariable = "pareto_options"

// amplFlags are those of solve that apply to a model file, and two more.
func amplFlags() []cli.Flag {
	flags := slices.DeleteFunc(solveCommand().Flags, func(flag cli.Flag) bool {
		return flag.Names()[0] != "objectives" && slices.ContainsFunc(instanceFlags(), func(other cli.Flag) bool {
			return other.Names()[0] == flag.Names()[0]
		})
	})
	return append(flags, &cli.StringFlag{Name: "objno"}, &cli.StringFlag{Name: "point"})
}

// synonyms are the names that AMPL's other solvers have for flags.
var synonyms = map[string]string{"timelim": "time_limit", "timelimit": "time_limit", "lim:time": "time_limit", "mipgap": "tolerance", "mip:gap": "tolerance"}

// levels are their options that take a small number, and the flag for each value, if any.
// The .sol file is always written, whatever wantsol says.
var levels = map[string][]string{
	"outlev":   {"--quiet", "", "--verbose", "--verbose", "--verbose", "--verbose"},
	"multiobj": {"--objno=1", "", ""},
	"wantsol":  make([]string, 16),
}

var (
	// optionWord matches a word of the environment, which may have blanks within quotes.
	optionWord = regexp.MustCompile(`([\w:-]*=)?("[^"]*"|'[^']*')|\S+`)
	// assignment splits a word at its first equals sign, unless that is part of a value, as in cost<=3.
	assignment = regexp.MustCompile(`(?s)^([\w:-]*)=(.*)$`)
)

// amplOptions translates the options in the environment, and then those on the
// command line, into flags. Options read "name=value" or "name value".
func amplOptions(flags []cli.Flag, environment string, arguments []string) ([]string, error) {
	var words []string
	given := optionWord.FindAllString(environment, -1)
	for i, value := range slices.Concat(given, arguments) {
		if parts := assignment.FindStringSubmatch(value); parts != nil {
			if parts[1] != "" {
				words = append(words, parts[1])
			}
			if words, value = append(words, "="), parts[2]; value == "" {
				continue
			}
		}
		// JuMP puts quotes around text on the command line too, where no shell removes them.
		switch opens := strings.IndexAny(value, `"'`) == 0; {
		case opens && len(value) > 1 && strings.HasSuffix(value, value[:1]):
			value = value[1 : len(value)-1]
		case opens && i < len(given):
			return nil, fmt.Errorf("%s: a quote is not closed", optionsVariable)
		}
		words = append(words, value)
	}
	var translated []string
	for len(words) > 0 {
		flag, rest, err := nextOption(flags, words)
		if err != nil {
			return nil, err
		}
		// Pyomo gives each option in both places.
		if translated, words = slices.DeleteFunc(translated, func(earlier string) bool { return earlier == flag }), rest; flag != "" {
			translated = append(translated, flag)
		}
	}
	return translated, nil
}

// nextOption translates the option that the words start with into a flag, or into "" if it has no effect.
func nextOption(flags []cli.Flag, words []string) (translated string, rest []string, err error) {
	name, rest := words[0], words[1:]
	assigned := len(rest) > 0 && rest[0] == "="
	if assigned {
		rest = rest[1:]
	}
	if choices := levels[name]; choices != nil {
		for level, flag := range choices {
			if len(rest) > 0 && rest[0] == fmt.Sprint(level) {
				return flag, rest[1:], nil
			}
		}
		return "", nil, fmt.Errorf("option %s is a whole number from 0 to %d", name, len(choices)-1)
	}
	flag, err := findOption(flags, name)
	if err != nil {
		return "", nil, err
	}
	translated = "--" + flag.Names()[0]
	_, isSwitch := flag.(*cli.BoolFlag)
	isTruth := len(rest) > 0 && slices.Contains([]string{"0", "1", "false", "true", "False", "True"}, rest[0])
	switch {
	case isSwitch && !isTruth && !assigned:
		return translated, rest, nil
	case isSwitch && !isTruth:
		return "", nil, fmt.Errorf("option %s is 0 or 1", name)
	case len(rest) == 0 || rest[0] == "" || len(rest) > 1 && rest[1] == "=":
		return "", nil, fmt.Errorf("option %s needs a value", name)
	}
	return translated + "=" + rest[0], rest[1:], nil
}

// findOption returns the flag with a name, which may have _ for -.
func findOption(flags []cli.Flag, name string) (cli.Flag, error) {
	var known []string
	for _, flag := range flags {
		if flag.Names()[0] == strings.ReplaceAll(cmp.Or(synonyms[name], name), "_", "-") {
			return flag, nil
		}
		known = append(known, strings.ReplaceAll(flag.Names()[0], "-", "_"))
	}
	return nil, fmt.Errorf("unknown option %s; %s", input.Quote(name), input.Suggest(name, append(known, slices.Sorted(maps.Keys(levels))...)))
}
