package main

import (
	"embed"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// shellScripts only pass the command line to "pareto __complete", so that an
// installed one stays right when commands change.
//
//go:embed completion
var shellScripts embed.FS

func shellNames() []string { return []string{"bash", "zsh", "fish", "powershell"} }

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the script that makes a shell complete commands, flags and their values",
		UsageText: "pareto completion " + strings.Join(shellNames(), "|"),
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
	shell := c.Args().First()
	switch {
	case shell == "":
		return fmt.Errorf("completion needs a shell: %s", strings.Join(shellNames(), ", "))
	case !slices.Contains(shellNames(), shell):
		return fmt.Errorf("unknown shell %q; %s", shell, input.Suggest(shell, shellNames()))
	case c.NArg() > 1:
		return atMost(1, c.Args().Slice())
	}
	script, err := shellScripts.ReadFile("completion/pareto." + strings.Replace(shell, "powershell", "ps1", 1))
	if err != nil {
		return failed(err)
	}
	return show(func(w io.Writer) { fmt.Fprint(w, string(script)) })
}
