package problems

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/instances/catalog"
	"github.com/pareto-minlp/pareto/internal/instances/generate"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

func revenueFormula(t *testing.T, path string, options Options) string {
	t.Helper()
	in, err := Load(path, options)
	if err != nil {
		t.Fatal(err)
	}
	return programOf(in).Objectives()[0].Body.String()
}

func TestFilesSavedOnWindows(t *testing.T) {
	windows := func(text string) string {
		saved, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		return saved
	}
	enterFolder(t, map[string]string{
		"clean/p.toml": plantFile, "clean/table.csv": seriesFile,
		"saved/p.toml":     windows(strings.Replace(plantFile, `"table.csv"`, `'data\t.csv'`, 1)),
		"saved/data/t.csv": windows("Hour;Price;Inflow\n1;30;2\n;;\n2;50,5;2\n3;40;3\n"),
	})
	if got, want := revenueFormula(t, "saved/p.toml", Options{}), revenueFormula(t, "clean/p.toml", Options{}); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOptionsAndFiles(t *testing.T) {
	enterFolder(t, map[string]string{"a/p.toml": "periods = 3\n" + plantFile, "a/table.csv": seriesFile, "other.csv": "price,inflow\n77,1\n88,1\n"})
	options := Options{Series: "other.csv", Periods: 1}
	if got := revenueFormula(t, "a/p.toml", options); !strings.Contains(got, "77") || strings.Contains(got, "88") {
		t.Errorf("the revenue is %s", got)
	}
	if in, err := Load("a/p.toml", Options{}); err != nil || !slices.Equal(in.Files, []string{"a/p.toml", filepath.Join("a", "table.csv")}) {
		t.Errorf("got %+v, %v", in, err)
	}
	if in, err := Example("hydro", options); err != nil || !slices.Equal(in.Files, []string{"other.csv"}) {
		t.Errorf("got %+v, %v", in, err)
	}
	for options, want := range map[Options]string{
		{Series: "other.csv"}:              "a/p.toml:1: periods is 3, but other.csv has only 2",
		{Series: "other.csv", Periods: 9}:  "other.csv:3: the series ends after 2 periods, but --periods asks for 9",
		{Series: "other.csv", Periods: -1}: "a/p.toml: --periods must be 1 or more",
		{Series: "none.csv"}:               "none.csv: no such file",
	} {
		_, err := Load("a/p.toml", options)
		expectMistake(t, err, want)
	}
	_, err := Example("knapsack", Options{Periods: 3})
	expectMistake(t, err, "knapsack.toml: --series and --periods apply to a hydro plant")
}

func TestWrongFiles(t *testing.T) {
	enterFolder(t, map[string]string{
		"p.toml": plantFile, "tabel.csv": seriesFile, "empty.toml": "", "m.txt": "Dear all,\n",
		"folder.toml": strings.Replace(plantFile, "table.csv", ".", 1),
	})
	for path, want := range map[string]string{
		"p.toml":      `p.toml:2: series file table.csv: no such file; did you mean "tabel.csv"?`,
		"folder.toml": "folder.toml:2: series file .: is a directory",
		"tabel.csv":   "tabel.csv:1: this is a table, not a problem",
		"m.txt":       "m.txt:1: this is neither a model file",
		"empty.toml":  "empty.toml:1: the file is empty",
		".":           ".: is a directory",
	} {
		_, err := Load(path, Options{})
		expectMistake(t, err, want)
	}
	if _, err := Load("p.toml", Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v does not wrap fs.ErrNotExist", err)
	}
}

func TestExplainTracesAMissingBoundToItsLine(t *testing.T) {
	const pole = "name,a,b,w,max,integer\ntea,1,1,1,4,0\n"
	for _, test := range []struct{ problem, table, want string }{
		{strings.Replace(knapsackFile, "b * x^2", "b / (x - 0.3)", 1), pole, `p.toml:10: objective "risk" is not known to be convex`},
		{strings.Replace(knapsackFile, "w * x", "w / (x - 0.3)", 1), pole, `p.toml:14: limit "room" is not known to be convex`},
	} {
		in := mustLoad(t, test.problem, test.table)
		structure, err := pareto.Inspect(in.Model, pareto.Options{})
		if err != nil || structure.MissingBound == nil {
			t.Fatalf("no bound is missing: %v", err)
		}
		err = in.Explain(structure.MissingBound)
		expectMistake(t, err, test.want)
		if refusal, ok := errors.AsType[*pareto.NotConvexError](err); !ok || !strings.Contains(err.Error(), refusal.Variable+" has no "+refusal.Bound) {
			t.Errorf("%v has lost the refusal or what it lacks", err)
		}
	}
}

func TestExplainNamesTheFileOfOtherErrors(t *testing.T) {
	in := mustLoad(t, plantFile, seriesFile)
	expectMistake(t, in.Explain(errors.New("no such objective")), "p.toml: no such objective")
	expectMistake(t, in.Explain(&pareto.NotConvexError{Kind: "objective", Name: "added", Term: "spill[1]^2"}), `p.toml: objective "added"`)
	if err := in.Explain(nil); err != nil {
		t.Errorf("got %v for no error", err)
	}
}

func TestExamplesLoad(t *testing.T) {
	for _, entry := range catalog.List() {
		in, err := Example(entry.Name, Options{})
		if err != nil || !strings.HasPrefix(entry.Name, in.Kind) && in.Kind != "ampl" || len(programOf(in).Objectives()) < 2 {
			t.Errorf("%s: got %+v, %v", entry.Name, in, err)
		}
	}
}

func TestGeneratedInstancesAreConvexAndFeasible(t *testing.T) {
	loadGenerated := func(files []generate.File, err error) *Instance {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		in, err := load(files[0].Name, string(files[0].Data), &source{embedded: files[1:]}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if s, err := pareto.Inspect(in.Model, pareto.Options{}); err != nil || s.Nonconvex != nil {
			t.Errorf("got %+v, %v", s.Nonconvex, err)
		}
		return in
	}
	for seed := range 24 {
		shape := []string{"linear", "concave", "mixed"}[seed%3]
		in := loadGenerated(generate.Knapsack(generate.KnapsackSize{Items: 1 + seed, Objectives: 1 + seed%5, Limits: 1 + seed%2, Shape: shape, Seed: uint64(seed)}))
		if err := in.Model.Check(make([]float64, 1+seed)); err != nil {
			t.Errorf("seed %d: the empty knapsack is infeasible: %v", seed, err)
		}
		in = loadGenerated(generate.Hydro(generate.HydroSize{Periods: 1 + 3*seed, Units: 1 + seed%generate.MaxUnits, Seed: uint64(seed)}))
		if err := in.Model.Check(spillEverything(in)); err != nil {
			t.Errorf("seed %d: standing still is infeasible: %v", seed, err)
		}
	}
}

// spillEverything returns the schedule of an hourly plant that keeps its volume constant.
func spillEverything(in *Instance) []float64 {
	p := programOf(in)
	s := &solution{in: in, x: make([]float64, len(p.Variables()))}
	var initial float64
	for _, row := range p.Constraints() {
		if index, ok := strings.CutPrefix(row.Name, "balance"); ok {
			if index == "[1]" {
				initial = -row.Body.Eval(s.x)
			}
			s.set("volume"+index, initial)
			s.set("spill"+index, row.Upper/3600)
		}
	}
	return s.x
}

func FuzzLoad(f *testing.F) {
	f.Add(plantFile+"forbidden = [[8, 9]]\npump_flow = 4\npump_power = 5\nstart_water = 1", seriesFile)
	f.Add(knapsackFile, itemsFile)
	for _, text := range benchmarkLayouts([][]int{{4, 5}, {7, 8}}, []int{1, 2}, 2) {
		f.Add(text, "")
	}
	f.Fuzz(func(t *testing.T, problem, table string) {
		_, err := loadTexts(problem, table)
		if failure, ok := errors.AsType[*input.Error](err); err != nil && (!ok || failure.Line == 0) {
			t.Errorf("%v has no line", err)
		}
	})
}
