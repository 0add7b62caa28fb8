package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func commandIn(t *testing.T, folder string, arguments ...string) *exec.Cmd {
	t.Helper()
	command := exec.CommandContext(t.Context(), "pareto", arguments...)
	command.Dir = folder
	return command
}

func TestKilledRunsResumeToTheSameFront(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	if said, err := commandIn(t, folder, "generate", "knapsack", "--items", "60", "--objectives", "3").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	began := time.Now()
	want, err := commandIn(t, folder, "solve", "knapsack.toml").Output()
	if err != nil {
		t.Fatal(err)
	}
	// Runs are killed at random within a window that grows, so that one of them gets through on any machine.
	random, window, resumed := rand.New(rand.NewPCG(1, 2)), time.Since(began)/3, false
	for ; ; window += window / 8 {
		_, missing := os.Stat(filepath.Join(folder, "run.checkpoint"))
		var front, said bytes.Buffer
		run := commandIn(t, folder, "solve", "knapsack.toml", "--checkpoint", "run.checkpoint")
		run.Stdout, run.Stderr = &front, &said
		if err := run.Start(); err != nil {
			t.Fatal(err)
		}
		killer := time.AfterFunc(time.Duration(random.Int64N(int64(window))), func() { _ = run.Process.Kill() })
		err := run.Wait()
		if killed := !killer.Stop(); killed && err != nil && !strings.Contains(said.String(), "run.checkpoint") {
			continue
		}
		if err != nil || !bytes.Equal(front.Bytes(), want) {
			t.Fatalf("%v, with %d bytes of front for %d: %s", err, front.Len(), len(want), &said)
		}
		if resumed = resumed || missing == nil; resumed {
			return
		}
	}
}
