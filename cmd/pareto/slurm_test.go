//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto/output"
)

// workplace is a folder with a knapsack, in which a test runs commands.
type workplace struct {
	*testing.T
	folder string
}

func newWorkplace(t *testing.T, name string, items, objectives int) workplace {
	t.Helper()
	w := workplace{t, filepath.Join(t.TempDir(), name)}
	w.check(os.Mkdir(w.folder, 0o700))
	w.pareto("generate", "knapsack", "--items", fmt.Sprint(items), "--objectives", fmt.Sprint(objectives))
	return w
}

func (w workplace) check(err error) {
	if w.Helper(); err != nil {
		w.Fatal(err)
	}
}

// process is a pareto that has been started.
type process struct {
	*exec.Cmd
	out, said bytes.Buffer
}

func (w workplace) start(arguments ...string) *process {
	w.Helper()
	p := &process{Cmd: commandIn(w.T, w.folder, arguments...)}
	p.Stdout, p.Stderr = &p.out, &p.said
	w.check(p.Start())
	return p
}

// finish wants a process to end with a status, and to have said the texts.
func (w workplace) finish(p *process, status int, texts ...string) *process {
	w.Helper()
	err := p.Wait()
	if p.ProcessState.ExitCode() != status || slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(p.said.String(), text) }) {
		w.Fatalf("%q: %v, want status %d and %q:\n%s", p.Args, err, status, texts, &p.said)
	}
	return p
}

func (w workplace) pareto(arguments ...string) *process {
	w.Helper()
	return w.finish(w.start(arguments...), exitSuccess)
}

func (w workplace) await(what string, done func() bool) {
	w.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.Fatal("waited in vain for " + what)
		}
	}
}

func (w workplace) awaitFile(name string) {
	w.Helper()
	w.await(name, func() bool {
		_, err := os.Stat(filepath.Join(w.folder, name))
		return err == nil
	})
}

func (w workplace) summary() (s output.Summary) {
	w.Helper()
	text, err := os.ReadFile(filepath.Join(w.folder, "summary.json"))
	w.check(err)
	w.check(json.Unmarshal(text, &s))
	return s
}

func (w workplace) wantWholeFront(p *process) {
	w.Helper()
	if whole := w.pareto("solve", "knapsack.toml"); p.out.String() != whole.out.String() {
		w.Fatalf("the parts give\n%s\nand one run\n%s", &p.out, &whole.out)
	}
}

func TestPartsSurviveKillsAndSecondStarts(t *testing.T) {
	t.Parallel()
	w := newWorkplace(t, "work", 45, 3)
	w.pareto("split", "knapsack.toml", "--parts", "2", "--dir", "run")
	killed := w.start("work", "run", "--part", "1", "--threads", "1")
	w.await("a file of part 1", func() bool {
		saved, _ := filepath.Glob(filepath.Join(w.folder, "run", "parts", "1.*"))
		return saved != nil
	})
	_ = killed.Process.Kill() // On a quick machine it has ended.
	_ = killed.Wait()
	w.finish(w.start("merge", "run"), exitStopped, "part 2 is missing")
	var twins []*process
	for _, part := range []string{"1", "1", "2", "2"} {
		twins = append(twins, w.start("work", "run", "--part", part, "--threads", "1"))
	}
	for _, twin := range twins {
		w.finish(twin, exitSuccess, "complete")
	}
	w.wantWholeFront(w.pareto("merge", "run"))
}

// cluster is newWorkplace for a test that needs the Slurm of .ci/with-slurm. It never uses another.
func cluster(t *testing.T, name string, items, objectives int) workplace {
	t.Helper()
	if os.Getenv("PARETO_SLURM") == "" {
		t.Skip("run under .ci/with-slurm")
	}
	w := newWorkplace(t, name, items, objectives)
	t.Cleanup(func() {
		if t.Failed() {
			said, _ := exec.Command("sh", "-c", `squeue --states=all; tail "$0"/*/logs/*; scancel --partition=main`, w.folder).CombinedOutput()
			t.Logf("%s", said)
		}
	})
	return w
}

func (w workplace) slurm(command string, arguments ...string) string {
	w.Helper()
	said, err := exec.CommandContext(w.Context(), command, arguments...).CombinedOutput()
	if err != nil {
		w.Fatalf("%s: %v: %s", command, err, said)
	}
	return strings.TrimSpace(string(said))
}

// task returns the job of a part in the first array, or "" if it is not in the queue.
func (w workplace) task(part int) string {
	w.Helper()
	for job := range strings.FieldsSeq(w.slurm("squeue", "--noheader", "--array", "--format=%i")) {
		if strings.HasSuffix(job, fmt.Sprint("_", part)) {
			return job
		}
	}
	return ""
}

func TestSlurmGivesTheWholeFrontFromSeveralArrays(t *testing.T) {
	w := cluster(t, `it's "50%a" $(touch x); `+"`y`", 30, 3)
	t.Setenv("SQUEUE_PARTITION", "elsewhere")
	command := []string{"solve", "knapsack.toml", "--slurm", "6"}
	w.wantWholeFront(w.finish(w.start(command...), exitSuccess, "submitted 6 parts (1-6)", "the exact front"))
	runs, _ := os.ReadDir(w.folder)
	run := runs[slices.IndexFunc(runs, func(entry os.DirEntry) bool { return entry.IsDir() })].Name()
	if log, err := os.ReadFile(filepath.Join(w.folder, run, "logs", "6.log")); !bytes.Contains(log, []byte("part 6: complete")) {
		t.Errorf("the log of part 6 is %q (%v)", log, err)
	}
	w.check(os.Remove(filepath.Join(w.folder, run, "parts", "5.result")))
	w.check(os.WriteFile(filepath.Join(w.folder, run, "parts", "2.result"), []byte("cut short"), 0o600))
	w.wantWholeFront(w.finish(w.start(command...), exitSuccess, "submitted 2 parts (2, 5)"))
	if again := w.pareto(command...); strings.Contains(again.said.String(), "submitted") {
		t.Errorf("a finished run says %s", &again.said)
	}
}

func TestSlurmTasksThatAreKilledOrCancelledAreNamedAndResumed(t *testing.T) {
	w := cluster(t, `back\slash`, 90, 3)
	command := []string{"solve", "knapsack.toml", "--slurm", "3", "--dir", "run", "--summary", "summary.json"}
	first := w.start(command...)
	w.awaitFile("run/parts/1.checkpoint")
	w.slurm("scancel", "--full", "--signal=KILL", w.task(1))
	w.awaitFile("run/parts/2.checkpoint")
	w.slurm("scancel", w.task(2))
	w.finish(first, exitStopped, "parts 1-2 are unfinished", "parts done")
	if s := w.summary(); s.Status != "interrupted" || s.Gap == nil || *s.Gap == 0 || s.Parts[2].State != "finished" {
		t.Errorf("the summary is %+v", s)
	}
	w.wantWholeFront(w.finish(w.start(command...), exitSuccess, "submitted 2 parts (1-2)"))
}

func TestSlurmRunIsTakenOverRequeuedAndInterrupted(t *testing.T) {
	w := cluster(t, "work", 5000, 2) // so large that no part ends by itself
	command := []string{
		"solve", "knapsack.toml", "--slurm", "2", "--dir", "run", "--summary", "summary.json", "--slurm-partition", "main",
		"--slurm-account", "hydro", "--slurm-time", "7", "--slurm-memory", "300M", "--threads", "2", "--slurm-option=--comment=a 'b' $c",
	}
	lost := w.start(command...)
	w.awaitFile("run/parts/1.checkpoint")
	w.check(lost.Process.Kill())
	_ = lost.Wait() // It was killed.
	job := w.task(1)
	if got, want := w.slurm("squeue", "--noheader", "--jobs="+job, "--format=%P %a %l %m %C %k"), "main hydro 7:00 300M 2 a 'b' $c"; got != want {
		t.Errorf("the job has %q, want %q", got, want)
	}
	second := w.start(command...)
	w.slurm("scontrol", "requeue", job) // as a pre-emption does
	w.await("its second start", func() bool {
		log, _ := os.ReadFile(filepath.Join(w.folder, "run", "logs", "1.log"))
		_, after, _ := bytes.Cut(log, []byte("part 1: interrupted"))
		return bytes.Contains(after, []byte(" s: ")) // a line of progress
	})
	w.check(second.Process.Signal(os.Interrupt))
	w.finish(second, exitStopped, "2 tasks already in the queue", "cancelling 2 tasks", "parts 1-2 are unfinished")
	if left := w.slurm("squeue", "--noheader"); left != "" || strings.Contains(second.said.String(), "submitted") || w.summary().Parts[0].Nodes == 0 {
		t.Errorf("the queue has %q after\n%s", left, &second.said)
	}
}

func TestSlurmTimeLimitCancelsTheJobs(t *testing.T) {
	w := cluster(t, "work", 1500, 2)
	w.finish(w.start("solve", "knapsack.toml", "--slurm", "2", "--time-limit", "4", "--slurm-option=--hold"), exitStopped, "JobHeldUser", "time-limit: ", "parts 1-2 are missing")
	if left := w.slurm("squeue", "--noheader"); left != "" {
		t.Errorf("the queue has %q", left)
	}
}

func TestSlurmRejectionIsReported(t *testing.T) {
	w := cluster(t, "work", 30, 2)
	w.finish(w.start("solve", "knapsack.toml", "--slurm", "2", "--slurm-partition", "nowhere"), exitBadInput, "Slurm rejected the job", "nowhere")
}
