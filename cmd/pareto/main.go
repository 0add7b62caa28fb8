package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/running/destination"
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
	if len(arguments) >= 2 && arguments[0] == "__complete" {
		return runCompletion(arguments)
	}
	if len(arguments) >= 2 && arguments[1] == "-AMPL" {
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
			splitCommand(), workCommand(), mergeCommand(),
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

// release is the version that the release script gives the linker.
var release string

// version returns the release, or else the module version that the Go toolchain recorded.
// It always has digits, since Pyomo takes a solver without them for one that is missing.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "v0.0.0-devel"
}

// The exit statuses.
const (
	exitSuccess  = 0
	exitFailure  = 1
	exitBadInput = 2
	exitNoFront  = 3
	exitStopped  = 4
	exitFaults   = 5
)

// exitError ends the program with a status, once its cause has been printed.
// Any other error that a command returns is bad usage or input.
type exitError int

func (e exitError) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// report prints err on one line and returns the exit status for it.
func report(err error) int {
	if err == nil {
		return exitSuccess
	}
	if status, ok := errors.AsType[exitError](err); ok {
		return int(status)
	}
	say(err.Error())
	return exitBadInput
}

// failed prints an I/O failure and returns the error that exits with its status.
func failed(err error) error {
	if err == nil {
		return nil
	}
	say(err.Error())
	return exitError(exitFailure)
}

// finished reports whether a run has done all that its method can.
func finished(status pareto.Status) bool {
	return status == pareto.Complete || status == pareto.Heuristic
}

// hasNoFront reports whether a run has shown that the model has no front.
func hasNoFront(status pareto.Status) bool {
	return status == pareto.Infeasible || status == pareto.Unbounded
}

// ending returns the error that exits with the status for a run's outcome.
func ending(status pareto.Status) error {
	switch {
	case finished(status):
		return nil
	case hasNoFront(status):
		return exitError(exitNoFront)
	}
	return exitError(exitStopped)
}

// say prints a line on standard error.
func say(line string) { fmt.Fprintln(os.Stderr, reporting.Printable(line)) }

// note says a remark, unless it is empty.
func note(remark string) {
	if remark != "" {
		say("note: " + remark)
	}
}

// show prints a command's answer on standard output.
func show(answer func(io.Writer)) error {
	return failed(destination.StandardOutput().Write(func(w io.Writer) error {
		answer(w) // Write reports the errors of w.
		return nil
	}))
}
