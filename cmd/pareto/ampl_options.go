package main

import (
	"fmt"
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

// optionWord matches a quoted value, an equals sign, a bare word, or a stray quote.
var optionWord = regexp.MustCompile(`"[^"]*"|'[^']*'|=|[^\s="'][^\s=]*|["']`)

// amplOptions translates the options in the environment, and then those on the
// command line, into flags. Options read "name=value" or "name value".
func amplOptions(flags []cli.Flag, environment string, arguments []string) ([]string, error) {
	words := optionWord.FindAllString(environment, -1)
	for i, word := range words {
		if quote := word[:1]; quote == word && strings.ContainsAny(quote, `"'`) {
			return nil, fmt.Errorf("%s: a quote is not closed", optionsVariable)
		} else if strings.ContainsAny(quote, `"'`) {
			words[i] = word[1 : len(word)-1]
		}
	}
	for _, argument := range arguments {
		if name, value, found := strings.Cut(argument, "="); found && name != "" {
			words = append(words, name, "=", value)
		} else {
			words = append(words, argument)
		}
	}
	var translated []string
	for len(words) > 0 {
		flag, rest, err := nextOption(flags, words)
		if err != nil {
			return nil, err
		}
		translated, words = append(translated, flag), rest
	}
	return translated, nil
}

// nextOption translates the option that the words start with.
func nextOption(flags []cli.Flag, words []string) (translated string, rest []string, err error) {
	name, rest := words[0], words[1:]
	flag, err := findOption(flags, name)
	if err != nil {
		return "", nil, err
	}
	translated = "--" + flag.Names()[0]
	assigned := len(rest) > 0 && rest[0] == "="
	if assigned {
		rest = rest[1:]
	}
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
		if flag.Names()[0] == strings.ReplaceAll(name, "_", "-") {
			return flag, nil
		}
		known = append(known, strings.ReplaceAll(flag.Names()[0], "-", "_"))
	}
	return nil, fmt.Errorf("unknown option %s; %s", input.Quote(name), input.Suggest(name, known))
}
