// Package slurm runs numbered tasks as Slurm job arrays, through sbatch, squeue, scancel and scontrol.
//
// It keeps no list of job numbers. The jobs are found by their name, so another process can take over from one that has ended.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/internal/running/destination"
)

// script is the same for every job. The command reaches it as arguments, which no shell reads. By exec the command itself
// gets the SIGTERM that Slurm sends at a time limit, a pre-emption or a cancellation, KillWait seconds before SIGKILL.
const script = `#!/bin/sh
task=$(($1 + SLURM_ARRAY_TASK_ID))
shift
exec "$@" "$task" >>"logs/$task.log" 2>&1
`

const (
	// defaultArraySize is Slurm's default for MaxArraySize.
	defaultArraySize = 1001
	// longestCall limits a call of a Slurm command, which may wait for a controller that is down.
	longestCall = 2 * time.Minute
)

// Check says which of Slurm's commands is missing, if any is.
func Check() error {
	for _, name := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(name); err != nil {
			return fmt.Errorf("%s is not on the PATH", name)
		}
	}
	return nil
}

// reserved holds the options of sbatch that would keep the tasks from running or from being found.
var reserved = []string{"--array", "--chdir", "--clusters", "--job-name", "--test-only", "--wait", "--wrap"}

// CheckOption says why a user may not add an option to those of sbatch.
func CheckOption(option string) error {
	switch name, _, _ := strings.Cut(option, "="); {
	case !strings.HasPrefix(name, "--") || name == "--":
		return errors.New("want one long option of sbatch with its value, as in --slurm-option=--qos=long")
	case slices.Contains(reserved, name):
		return fmt.Errorf("the jobs could not be followed with %s; leave it out", name)
	}
	return nil
}

// Jobs are the tasks of one run.
type Jobs struct {
	// Name tells them from the user's other jobs. It has no blank and no "+".
	Name string
	// Folder is an absolute path. The tasks run in it, and it gets their script and their logs.
	Folder string
	// Command is run with the number of a task as its last argument.
	Command []string
	// Options are for sbatch.
	Options []string
}

// Task is one that is in the queue.
type Task struct {
	Number int
	// Waiting reports that it has no node yet, and Reason why.
	Waiting bool
	Reason  string
	job     string
}

// Submit queues tasks, given in ascending order, and returns the numbers of their arrays. An array's indices
// must stay below a limit of the cluster, so higher tasks go into further arrays, which count from their first.
func (j Jobs) Submit(ctx context.Context, tasks []int) (arrays []string, err error) {
	if err := destination.MakeFolder(filepath.Join(j.Folder, "logs")); err != nil {
		return nil, err
	}
	file, err := destination.Check(filepath.Join(j.Folder, "job.sh"))
	if err == nil {
		err = file.Write(func(w io.Writer) error {
			_, err := io.WriteString(w, script)
			return err
		})
	}
	if err != nil {
		return nil, err
	}
	config, _ := call(ctx, "scontrol", "show", "config") // Without it the default has to do.
	for size := arraySize(config); len(tasks) > 0; {
		first := tasks[0] / size * size
		count, _ := slices.BinarySearch(tasks, first+size)
		answer, err := call(ctx, "sbatch", j.arguments(first, tasks[:count], file.Name)...)
		if err != nil {
			return arrays, err
		}
		lines := strings.Split(strings.TrimSpace(answer), "\n")
		id, _, _ := strings.Cut(lines[len(lines)-1], ";") // The name of a cluster may follow.
		arrays, tasks = append(arrays, id), tasks[count:]
	}
	return arrays, nil
}

// arguments puts the user's options after the defaults that they may override, and before what the run relies on.
func (j Jobs) arguments(first int, tasks []int, scriptPath string) []string {
	indices := make([]int, len(tasks))
	for i, task := range tasks {
		indices[i] = task - first
	}
	// Slurm reads the whole path of its log as a pattern, in which nothing stands for a backslash.
	log := strings.ReplaceAll(j.Folder, "%", "%%") + "/logs/slurm-%A.log"
	if strings.Contains(log, `\`) {
		log = os.DevNull
	}
	return slices.Concat(
		[]string{"--nodes=1", "--ntasks=1", "--requeue", "--open-mode=append", "--output=" + log},
		j.Options,
		[]string{"--parsable", fmt.Sprintf("--job-name=%s+%d", j.Name, first), "--array=" + Ranges(indices, ","), "--chdir=" + j.Folder},
		[]string{scriptPath, strconv.Itoa(first)}, j.Command,
	)
}

var arrayLimits = regexp.MustCompile(`\b(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// arraySize returns how many indices, from 0, an array may have under a configuration.
func arraySize(config string) (size int) {
	for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if limit, _ := strconv.Atoi(match[1]); limit > 0 && (size == 0 || limit < size) {
			size = limit
		}
	}
	return cmp.Or(size, defaultArraySize)
}

// Ranges writes ascending numbers as in 1-3,7.
func Ranges(numbers []int, separator string) string {
	var runs []string
	for last := 0; last < len(numbers); last++ {
		first := last
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		run := strconv.Itoa(numbers[first])
		if last > first {
			run += "-" + strconv.Itoa(numbers[last])
		}
		runs = append(runs, run)
	}
	return strings.Join(runs, separator)
}

// Queue returns the tasks that are waiting, running, suspended or being stopped.
func (j Jobs) Queue(ctx context.Context) ([]Task, error) {
	listing, err := call(ctx, "squeue", "--all", "--array", "--noheader", "--states=all", fmt.Sprint("--user=", os.Getuid()), "--format=%j %F %K %T %r")
	return j.parseQueue(listing), err
}

// ended holds the states from which a job does not come back by itself.
var ended = []string{"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}

func (j Jobs) parseQueue(listing string) (tasks []Task) {
	for line := range strings.Lines(listing) {
		rest, ours := strings.CutPrefix(line, j.Name+"+")
		if fields := strings.Fields(rest); ours && len(fields) >= 4 && !slices.Contains(ended, fields[3]) {
			first, _ := strconv.Atoi(fields[0])
			index, _ := strconv.Atoi(fields[2])
			tasks = append(tasks, Task{Number: first + index, Waiting: fields[3] == "PENDING", Reason: strings.Join(fields[4:], " "), job: fields[1]})
		}
	}
	return tasks
}

// Cancel cancels the arrays of the tasks. They stay in the queue until they have stopped.
func Cancel(ctx context.Context, tasks []Task) error {
	var arrays []string
	for _, task := range tasks {
		if !slices.Contains(arrays, task.job) {
			arrays = append(arrays, task.job)
		}
	}
	_, err := call(ctx, "scancel", append([]string{"--quiet"}, arrays...)...)
	return err
}

// call returns the output of a command. If that fails, the error has what it said.
func call(ctx context.Context, name string, arguments ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, longestCall)
	defer cancel()
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, name, arguments...)
	command.Stderr, command.WaitDelay = &complaint, time.Second
	// The user's defaults for these two are filters, which would hide jobs.
	command.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "SQUEUE_") || strings.HasPrefix(setting, "SCANCEL_")
	})
	answer, err := command.Output()
	switch said := strings.TrimSpace(complaint.String()); {
	case err == nil:
		return string(answer), nil
	case said == "":
		return "", fmt.Errorf("%s: %w", name, err)
	default:
		return "", errors.New(strings.ReplaceAll(said, "\n", "; "))
	}
}
