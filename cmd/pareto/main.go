package main

import (
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"
)

func main() {
	signal.Ignore(syscall.SIGPIPE) // A closed pipe must not end a run that has files to write.
	os.Exit(report(run(os.Args[1:])))
}

func run(arguments []string) (err error) {
	defer func() {
		// An uncaught panic would exit with the status that means bad input.
		if cause := recover(); cause != nil {
			fmt.Fprintf(os.Stderr, "internal error: %v\n%s", cause, debug.Stack())
			err = exitError(exitFailure)
		}
	}()
	if isCompletionCall(arguments) {
		return runCompletion(arguments)
	}
	if isAMPLCall(arguments) {
		return runAMPL(arguments)
	}
	app := newApp()
	arranged, err := arrange(app, arguments)
	if err != nil {
		return err
	}
	return app.Run(append([]string{app.Name}, arranged...))
}

func newApp() *cli.App {
	app := &cli.App{
		Name:        "pareto",
		HelpName:    "pareto",
		Usage:       "proven Pareto fronts of mixed-integer nonlinear programs",
		UsageText:   "pareto COMMAND [FILE] [flags]\npareto COMMAND --help\npareto STUB -AMPL [option=value...]",
		Description: "Try: pareto solve --example hydro --plot front.png",
		Version:     version(),
		Commands: []*cli.Command{
			solveCommand(), checkCommand(), plotCommand(), exploreCommand(), pickCommand(), verifyCommand(),
			compareCommand(), metricsCommand(), convertCommand(), exampleCommand(), generateCommand(), completionCommand(),
		},
		HideHelpCommand:           true,
		DisableSliceFlagSeparator: true,                         // splitNames knows which commas separate.
		ExitErrHandler:            func(*cli.Context, error) {}, // report prints errors and picks the status.
	}
	for _, command := range app.Commands {
		command.HideHelpCommand = true // A file may be called "help".
	}
	return app
}

// version returns the module version that the Go toolchain recorded. It always
// has digits, since Pyomo takes a solver without them for one that is missing.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "v0.0.0-devel"
}
