package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/internal/reading/format/nl"
	"github.com/pareto-minlp/pareto/internal/reading/results"
)

// bench is what all instances are solved with. ipopt is empty if that is not installed.
type bench struct {
	pareto        harness.Pareto
	ipopt, folder string
	limit         time.Duration
}

func (b *bench) findIpopt(ctx context.Context, w io.Writer) {
	path, _ := exec.LookPath("ipopt")
	banner, err := harness.Execute(ctx, "", path, "--version")
	if err != nil {
		fmt.Fprintln(w, "Ipopt is not installed and is left out: no ipopt on PATH runs.")
		return
	}
	b.ipopt = path
	fmt.Fprintf(w, "Against %s.\n\n", banner.LastLine())
}

func (b *bench) path(name string) string { return filepath.Join(b.folder, name) }

// outcome is how a solve ended. The value is infinite without a feasible point.
type outcome struct {
	value  float64
	status string
}

var failed = outcome{math.Inf(1), "failed"}

func (b *bench) solve(ctx context.Context, in instance) (ours, theirs outcome, err error) {
	file, err := b.write(in)
	if err != nil {
		return failed, failed, err
	}
	ours, ourErr := b.solveByPareto(ctx, file)
	if b.ipopt == "" {
		return ours, outcome{math.Inf(1), "not installed"}, ourErr
	}
	theirs, err = b.solveByIpopt(ctx, file)
	return ours, theirs, errors.Join(ourErr, err)
}

// write saves an instance with its start, and returns it with its variables in the file's order.
func (b *bench) write(in instance) (instance, error) {
	var text bytes.Buffer
	if err := errors.Join(in.model.Err(), nl.Write(&text, in.model)); err != nil {
		return instance{}, err
	}
	startOf := map[string]float64{}
	for j, v := range in.model.Variables() {
		startOf[v.Name] = in.start[j]
	}
	fmt.Fprintf(&text, "x%d\n", len(in.start))
	for j, name := range strings.Split(strings.TrimSuffix(nl.NamesOf(in.model).Columns, "\n"), "\n") {
		fmt.Fprintln(&text, j, startOf[name])
	}
	if err := os.WriteFile(b.path("model.nl"), text.Bytes(), 0o600); err != nil {
		return instance{}, err
	}
	return readInstance(b.path("model.nl"))
}

func (b *bench) solveByPareto(ctx context.Context, in instance) (outcome, error) {
	var names, values []string
	for j, v := range in.model.Variables() {
		names, values = append(names, v.Name), append(values, fmt.Sprint(in.start[j]))
	}
	var start bytes.Buffer
	if err := errors.Join(csv.NewWriter(&start).WriteAll([][]string{names, values}), os.WriteFile(b.path("start.csv"), start.Bytes(), 0o600)); err != nil {
		return failed, err
	}
	run, err := b.pareto.SolveOnce(ctx, 1, b.limit, "--assume-convex", "--start", b.path("start.csv"), "--solutions", b.path("solution.csv"), b.path("model.nl"))
	if err != nil {
		return failed, err
	}
	if len(run.Front) == 0 {
		return outcome{math.Inf(1), string(run.Status)}, nil
	}
	solutions, _, err := results.ReadStart(b.path("solution.csv"), names)
	if err != nil {
		return failed, err
	}
	return outcome{in.value(solutions[0]), string(run.Status)}, nil
}

// solveByIpopt judges the last iterate, whether or not Ipopt has converged.
func (b *bench) solveByIpopt(ctx context.Context, in instance) (outcome, error) {
	if err := os.RemoveAll(b.path("model.sol")); err != nil {
		return failed, err
	}
	if _, err := harness.Execute(ctx, b.folder, b.ipopt, "model.nl", "-AMPL", fmt.Sprint("max_wall_time=", b.limit.Seconds())); err != nil {
		return failed, err
	}
	text, err := os.ReadFile(b.path("model.sol"))
	if err != nil {
		return failed, err
	}
	x, err := readSolution(string(text), len(in.start))
	if err != nil {
		return failed, err
	}
	message, _, _ := strings.Cut(strings.TrimSpace(string(text)), "\n")
	_, status, _ := strings.Cut(message, ": ")
	return outcome{in.value(x), status}, nil
}

// readSolution returns the variables of a .sol file, which stand just before its line objno.
func readSolution(text string, variables int) ([]float64, error) {
	head, _, found := strings.Cut(text, "\nobjno")
	fields := strings.Fields(head)
	if !found || len(fields) < variables {
		return nil, errors.New("the .sol file of Ipopt has no solution")
	}
	x := make([]float64, variables)
	for j, field := range fields[len(fields)-variables:] {
		var err error
		if x[j], err = strconv.ParseFloat(field, 64); err != nil {
			return nil, fmt.Errorf("the .sol file of Ipopt has no solution: %w", err)
		}
	}
	return x, nil
}
