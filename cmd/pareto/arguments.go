package main

import (
	"fmt"
	"slices"
	"strings"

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
