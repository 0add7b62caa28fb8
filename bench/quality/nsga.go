package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
)

//go:embed nsga.py
var nsgaScript string

// nsga is NSGA-II from pymoo. python is empty if that is not installed.
type nsga struct{ python, version string }

func findNSGA(ctx context.Context, w io.Writer) nsga {
	python, version := harness.FindPython(ctx, "import pymoo; print(pymoo.__version__)")
	if python == "" {
		fmt.Fprint(w, "NSGA-II is not installed and is left out: no Python on PATH can import pymoo.\n\n")
		return nsga{version: "none"}
	}
	return nsga{python, "pymoo " + version}
}

// run returns the archive of one run at each of the times.
func (n nsga) run(ctx context.Context, folder string, in instance, seed int, times []float64) ([]snapshot, error) {
	taskPath, archivesPath := filepath.Join(folder, "task.json"), filepath.Join(folder, "archives.json")
	task, err := json.Marshal(struct {
		Encoding string    `json:"encoding"`
		Data     data      `json:"data"`
		Seed     int       `json:"seed"`
		Times    []float64 `json:"times"`
	}{in.encoding, in.data, seed, times})
	if err := errors.Join(err, os.WriteFile(taskPath, task, 0o600)); err != nil {
		return nil, err
	}
	if _, err := harness.Execute(ctx, folder, n.python, "-c", nsgaScript, taskPath, archivesPath); err != nil {
		return nil, err
	}
	var archives []struct{ Solutions, Objectives [][]float64 }
	text, err := os.ReadFile(archivesPath)
	if err := errors.Join(err, json.Unmarshal(text, &archives)); err != nil {
		return nil, err
	}
	snapshots := make([]snapshot, len(archives))
	for i, archive := range archives {
		snapshots[i] = snapshot{seconds: times[i], gap: math.Inf(1)}
		for j, x := range archive.Solutions {
			y, err := pointOf(in.program(), x)
			if err != nil {
				return nil, err
			}
			if !floats.EqualApprox(y.Objectives, archive.Objectives[j], rounding) {
				return nil, fmt.Errorf("its encoding gives %v where the model gives %v", archive.Objectives[j], y.Objectives)
			}
			snapshots[i].points = append(snapshots[i].points, y)
		}
	}
	return snapshots, nil
}
