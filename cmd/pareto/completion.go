package main

import (
	"cmp"
	"embed"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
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
