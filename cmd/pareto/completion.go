package main

import (
	"cmp"
	"embed"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/instances/catalog"
	"github.com/pareto-minlp/pareto/internal/instances/generate"
)

// shellScripts only pass the command line to "pareto __complete", so that an
// installed one stays right when commands change.
//
//go:embed completion
var shellScripts embed.FS

var shellNames = []string{"bash", "zsh", "fish", "powershell"}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the script that makes a shell complete commands, flags and their values",
		UsageText: "pareto completion " + strings.Join(shellNames, "|"),
		Description: `Example: pareto completion bash

To load it in every session, add to
   ~/.bashrc                    eval "$(pareto completion bash)"
   ~/.zshrc, after compinit     eval "$(pareto completion zsh)"
   ~/.config/fish/config.fish   pareto completion fish | source
   $PROFILE                     pareto completion powershell | Out-String | Invoke-Expression`,
		Action: printCompletion,
	}
}

func printCompletion(c *cli.Context) error {
	if err := cmp.Or(firstAmong(c, "shell", shellNames), atMost(1, c.Args().Slice())); err != nil {
		return err
	}
	script, err := shellScripts.ReadFile("completion/pareto." + strings.Replace(c.Args().First(), "powershell", "ps1", 1))
	if err != nil {
		return failed(err)
	}
	return show(func(w io.Writer) { fmt.Fprint(w, string(script)) })
}

// offer is what may stand at a place on the command line.
type offer struct {
	// kind is "words", or "files" or "folders" for the shell to list.
	kind string
	// words may each be followed by a tab and a description.
	words []string
}

// runCompletion takes "__complete :CURRENT [EARLIER...]", where the colon keeps PowerShell from
// dropping a current word that is empty. It prints the kind of the offer, and then its words, one a line.
func runCompletion(arguments []string) error {
	o := complete(newApp(), arguments[2:], strings.TrimPrefix(arguments[1], ":"))
	return show(func(w io.Writer) { fmt.Fprintln(w, strings.Join(append([]string{o.kind}, o.words...), "\n")) })
}

// complete returns the offer for the current word, after the earlier ones.
func complete(app *cli.App, earlier []string, current string) offer {
	if len(earlier) == 0 && strings.HasPrefix(current, "-") {
		return offerWords([]string{"--help", "--version"}, "", current)
	}
	if len(earlier) == 0 || slices.Equal(earlier, []string{"help"}) {
		var commands []string
		for _, command := range app.Commands {
			commands = append(commands, command.Name+"\t"+command.Usage)
		}
		return offerWords(commands, "", current)
	}
	command := app.Command(earlier[0])
	switch {
	case command == nil:
		return offer{kind: "words"}
	case slices.Contains(earlier, "--"):
		return offer{kind: "files"}
	}
	var pending cli.Flag // whose value comes next
	arguments := 0
	for _, word := range earlier[1:] {
		if pending == nil && !strings.HasPrefix(word, "-") {
			arguments++
		}
		pending = flagWithValue(command, word)
	}
	name, _, assigned := strings.Cut(current, "=")
	switch {
	case pending != nil:
		return valuesOf(command, pending, "", current)
	case assigned && flagWithValue(command, name) != nil:
		return valuesOf(command, flagWithValue(command, name), name+"=", current)
	case strings.HasPrefix(current, "-"):
		return offerWords(flagsOf(command), "", current)
	}
	kinds, takesKind := map[string][]string{"view": viewNames, "example": exampleNames(), "generate": generatorKinds(), "completion": shellNames}[command.Name]
	switch {
	case !takesKind:
		return offer{kind: "files"}
	case arguments > 0:
		return offerWords(flagsOf(command), "", current)
	}
	return offerWords(kinds, "", current)
}

// offerWords puts a prefix before each word, and offers those that then continue the current one.
func offerWords(words []string, prefix, current string) offer {
	o := offer{kind: "words"}
	for _, word := range words {
		if strings.HasPrefix(prefix+word, current) {
			o.words = append(o.words, prefix+word)
		}
	}
	return o
}

// flagWithValue returns the flag that a word names, unless it is a switch.
func flagWithValue(command *cli.Command, word string) cli.Flag {
	flag, err := findFlag(command, word)
	if _, isSwitch := flag.(*cli.BoolFlag); isSwitch || err != nil {
		return nil
	}
	return flag
}

func usageOf(flag cli.Flag) string { return flag.(cli.DocGenerationFlag).GetUsage() }

func flagsOf(command *cli.Command) (flags []string) {
	for _, flag := range command.Flags {
		flags = append(flags, "--"+flag.Names()[0]+"\t"+strings.ReplaceAll(usageOf(flag), "`", ""))
	}
	return append(flags, "--help\tshow help")
}

// valuesOf returns the offer for a flag's value, which follows the prefix in the current word.
func valuesOf(command *cli.Command, flag cli.Flag, prefix, current string) offer {
	name := flag.Names()[0]
	switch {
	case strings.Contains(usageOf(flag), "`FILE`"):
		return offer{kind: "files"}
	case strings.Contains(usageOf(flag), "`FOLDER`"):
		return offer{kind: "folders"}
	case name == "methods":
		prefix = current[:max(len(prefix), strings.LastIndex(current, ",")+1)]
	}
	return offerWords(choicesOf(command.Name, name), prefix, current)
}

// choicesOf returns the words that a command's flag takes, if they are few.
func choicesOf(command, flag string) []string {
	if command == "convert" && flag == "perspective" {
		return words(pareto.PerspectiveOff, pareto.PerspectiveAP2R)
	}
	return map[string][]string{
		"view": viewNames, "example": exampleNames(), "method": methodNames, "methods": methodNames, "refine": refinementNames,
		"algorithm": algorithmNames, "cut-strategy": cutStrategyNames, "perspective": perspectiveNames, "shape": generate.Shapes,
		"approximate": approximationNames,
	}[flag]
}

func exampleNames() (names []string) {
	for _, entry := range catalog.List() {
		names = append(names, entry.Name+"\t"+entry.Description)
	}
	return names
}
