package problems

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/instances/generate"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

const (
	plantFile = `problem = "hydro"
series = "table.csv"

[reservoir]
initial = 2_000_000
min = 1_000_000
max = 3_000_000

[[units]]
name = "a"
min_flow = 5
max_flow = 20
power = [-1, 1, -0.01]
`
	seriesFile = "price,inflow\n30,2\n50.5,2\n40,3\n"

	knapsackFile = `problem = "knapsack"
items = "table.csv"

[[objectives]]
name = "gain"
maximize = "a * log(1 + x)"

[[objectives]]
name = "risk"
minimize = "b * x^2"

[[limits]]
name = "room"
use = "w * x"
capacity = 10
`
	itemsFile = "name,min,max,integer,a,b,w\nrope,0,3,1,4,1,2\nsand,0.5,2.5,0,3,2,3\n"
)

// loadTexts loads p.toml, whose table is table.csv, without touching the disk.
func loadTexts(problem, table string) (*Instance, error) {
	return load("p.toml", problem, &source{embedded: []generate.File{{Name: "table.csv", Data: []byte(table)}}}, Options{})
}

func mustLoad(t *testing.T, problem, table string) *Instance {
	t.Helper()
	in, err := loadTexts(problem, table)
	if err != nil {
		t.Fatalf("%v in\n%s", err, problem)
	}
	return in
}

// enterFolder makes a folder with the files the working directory.
func enterFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o750), os.WriteFile(name, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
}

func programOf(in *Instance) *program.Program { return (*program.Program)(in.Model) }

func objectives(in *Instance, x []float64) []float64 {
	var values []float64
	for _, objective := range programOf(in).Objectives() {
		values = append(values, objective.Body.Eval(x))
	}
	return values
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(b)) }

// expectMistake checks that err is an *input.Error that starts with want.
func expectMistake(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*input.Error](err); !ok || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got  %v\nwant %s", err, want)
	}
}

// edit is a mistake made by replacing some text of a problem or its table.
type edit struct{ old, replacement, want string }

func expectMistakes(t *testing.T, problem, table string, edits []edit) {
	t.Helper()
	for _, e := range edits {
		problem, table := problem, table
		if strings.Contains(problem, e.old) {
			problem = strings.Replace(problem, e.old, e.replacement, 1)
		} else {
			table = strings.Replace(table, e.old, e.replacement, 1)
		}
		_, err := loadTexts(problem, table)
		expectMistake(t, err, e.want)
	}
}
