package harness

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// Main runs a benchmark with a temporary folder, which is removed after Ctrl-C
// too, and exits with status 1 if it fails.
func Main(run func(ctx context.Context, folder string) error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	folder, err := os.MkdirTemp("", "pareto-bench")
	if err == nil {
		err = run(ctx, folder)
		err = errors.Join(err, os.RemoveAll(folder))
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// The memory of a process is read after each pause, and the pauses double
// between these lengths.
const shortestPause, longestPause = 250 * time.Microsecond, 4 * time.Millisecond

// Process is what a finished process leaves.
type Process struct {
	// Output holds standard output and standard error.
	Output string
	// Memory is the peak resident size in bytes, or zero if it is unknown.
	Memory int64
}

// Command prepares a command in a folder, with its numerical libraries on one thread.
func Command(ctx context.Context, folder, name string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, name, args...)
	command.Dir = folder
	command.Env = append(command.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	command.WaitDelay = time.Second // The child of a killed script may hold the output open.
	return command
}

// Execute runs a command in a folder. If it fails, the error has its last line.
func Execute(ctx context.Context, folder, name string, args ...string) (Process, error) {
	var output bytes.Buffer
	command := Command(ctx, folder, name, args...)
	command.Stdout, command.Stderr = &output, &output
	if err := command.Start(); err != nil {
		return Process{}, err
	}
	done := make(chan error)
	go func() { done <- command.Wait() }()
	var p Process
	for pause := shortestPause; ; pause = min(2*pause, longestPause) {
		select {
		case <-time.After(pause):
			p.Memory = max(p.Memory, PeakMemory(command.Process.Pid))
		case err := <-done:
			if p.Output = output.String(); err != nil {
				return p, fmt.Errorf("%s: %w: %s", filepath.Base(name), err, p.LastLine())
			}
			return p, nil
		}
	}
}

// LastLine returns the last line of the output that is not blank.
func (p Process) LastLine() string {
	text := strings.TrimSpace(p.Output)
	return text[strings.LastIndexByte(text, '\n')+1:]
}

// PeakMemory returns the high-water mark of a running process on Linux, and
// otherwise zero. The figure that wait4 gives would not do: it is never below
// the size of the parent.
func PeakMemory(pid int) int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, mark, _ := strings.Cut(string(status), "VmHWM:")
	var kilobytes int64
	if _, err := fmt.Sscan(mark, &kilobytes); err != nil {
		return 0
	}
	return kilobytes << 10
}

// Machine describes the hardware and the toolchain. Only Linux names its processor.
func Machine() string {
	processor := "an unnamed processor"
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if name := regexp.MustCompile(`model name\s*: (.*\S)`).FindSubmatch(info); name != nil {
			processor = string(name[1])
		}
	}
	return fmt.Sprintf("%s, %d cores, %s/%s, %s", processor, runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
}
