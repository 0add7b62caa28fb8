//go:build unix

package main

import (
	"bufio"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// startEndless starts a command that cannot finish and returns once it has printed a line with the text.
func startEndless(t *testing.T, folder, command, text string, flags ...string) (*exec.Cmd, io.Reader) {
	t.Helper()
	generate := exec.Command("pareto", "generate", "knapsack", "--items", "150", "--objectives", "5", "--dir", folder)
	if said, err := generate.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	run := exec.CommandContext(t.Context(), "pareto", append([]string{command, "knapsack.toml", "--threads", "1"}, flags...)...)
	run.Dir = folder
	stderr, err := run.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := run.Start(); err != nil {
		t.Fatal(err)
	}
	lines := bufio.NewReader(stderr)
	for line := ""; !strings.Contains(line, text); {
		if line, err = lines.ReadString('\n'); err != nil {
			t.Fatalf("no line with %q: %v", text, err)
		}
	}
	return run, lines
}

func TestSignalWritesThePointsSoFar(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			run, stderr := startEndless(t, folder, "solve", "proven gap", "--out", "front.csv", "--summary", "run.json")
			if err := run.Process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			said, _ := io.ReadAll(stderr)
			if err := run.Wait(); run.ProcessState.ExitCode() != exitStopped || !strings.Contains(string(said), "interrupted: ") {
				t.Fatalf("%v: %s", err, said)
			}
			var summary struct {
				Status string
				Points int
			}
			text, _ := os.ReadFile(filepath.Join(folder, "run.json"))
			if err := json.Unmarshal(text, &summary); err != nil {
				t.Fatal(err)
			}
			front, _ := os.ReadFile(filepath.Join(folder, "front.csv"))
			if lines := strings.Count(string(front), "\n"); summary.Status != "interrupted" || lines != summary.Points+1 {
				t.Errorf("the front has %d lines and the summary is %s", lines, text)
			}
		})
	}
}

func TestSignalWritesTheComparisonSoFar(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	run, stderr := startEndless(t, folder, "compare", "bb: ", "--methods", "bb,epsilon", "--out", "table.csv", "--plot", "fronts.svg")
	if err := run.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	said, _ := io.ReadAll(stderr)
	if err := run.Wait(); run.ProcessState.ExitCode() != exitStopped || !strings.Contains(string(said), "has 1 of 2 methods") {
		t.Fatalf("%v: %s", err, said)
	}
	table, _ := os.ReadFile(filepath.Join(folder, "table.csv"))
	if !strings.Contains(string(table), "\nbb,interrupted,") || strings.Contains(string(table), "epsilon") {
		t.Errorf("the table is %s", table)
	}
	if _, err := os.Stat(filepath.Join(folder, "fronts.svg")); err != nil {
		t.Error(err)
	}
}

func TestSecondSignalKills(t *testing.T) {
	t.Parallel()
	// Nobody reads the pipe, so the first signal leaves the run waiting to write.
	folder := t.TempDir()
	if err := syscall.Mkfifo(filepath.Join(folder, "pipe"), 0o600); err != nil {
		t.Skip(err)
	}
	run, _ := startEndless(t, folder, "solve", "tolerance", "--verbose", "--out", "pipe")
	go func() {
		for run.Process.Signal(syscall.SIGTERM) == nil {
			time.Sleep(signalEcho)
		}
	}()
	if err := run.Wait(); !run.ProcessState.Sys().(syscall.WaitStatus).Signaled() {
		t.Errorf("ended with %v, want it killed", err)
	}
}
