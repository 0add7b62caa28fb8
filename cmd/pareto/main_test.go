package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts a copy of the test binary on PATH that behaves as pareto.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"pareto": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":        exits,
			"refuses":      refuses,
			"expand":       expand,
			"withoutslurm": withoutSlurm,
		},
	})
}

// exits is the script command "exits STATUS ARGUMENT...", which runs pareto.
func exits(script *testscript.TestScript, _ bool, arguments []string) {
	status := 0
	err := script.Exec("pareto", arguments[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		script.Check(err)
	}
	if strconv.Itoa(status) != arguments[0] {
		script.Fatalf("exit status %d, want %s", status, arguments[0])
	}
}

// refuses is the script command "refuses TEXT ARGUMENT...". It wants exit
// status 2, no output, and a message of one line that holds the text.
func refuses(script *testscript.TestScript, _ bool, arguments []string) {
	exits(script, false, append([]string{"2"}, arguments[1:]...))
	message := script.ReadFile("stderr")
	if !strings.Contains(message, arguments[0]) || strings.Count(message, "\n") != 1 || script.ReadFile("stdout") != "" {
		script.Fatalf("want only one line, with %q", arguments[0])
	}
}

// expand is the script command "expand FILE", which puts the values of variables into a file.
func expand(script *testscript.TestScript, _ bool, arguments []string) {
	script.Check(os.WriteFile(script.MkAbs(arguments[0]), []byte(os.Expand(script.ReadFile(arguments[0]), script.Getenv)), 0o600))
}

// withoutSlurm is the script command that leaves only pareto on the PATH.
func withoutSlurm(script *testscript.TestScript, _ bool, _ []string) {
	program, err := exec.LookPath("pareto")
	script.Check(err)
	script.Setenv("PATH", filepath.Dir(program))
}
