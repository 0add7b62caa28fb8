package problems

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/instances/catalog"
	"github.com/pareto-minlp/pareto/internal/reading/format"
)

var modelFiles = map[string]string{
	"m.mod":     "param n;\nvar x >= 0, <= n;\nmaximize gain: x;\n",
	"m.dat":     "param n := 4;\n",
	"model":     "param n;\nvar x >= 0, <= n;\nmaximize gain: x;\n",
	"numbers":   "param n := 4;\n",
	"items.dat": "2\n2\n1\n3 4\n5 6\n1 1\n1\n",
	"curved.lp": "max\n gain: x\nst\n a: x <= 4\n b: [ x^2 + y^2 ] >= 1\nend\n",
	"bowl.lp":   "\nmax\n b: [ x^2 ] / 2\nst\n b: x >= 4\nend\n",
	"rows.txt":  "ROWS\n G c\nCOLUMNS\n x c 1\nRHS\n R c 2\nENDATA\n",
}

func TestModelAndDataInEitherOrder(t *testing.T) {
	enterFolder(t, modelFiles)
	for _, paths := range [][]string{{"m.mod", "m.dat"}, {"m.dat", "m.mod"}, {"model", "numbers"}, {"numbers", "model"}} {
		in, err := Load(paths[0], Options{Data: paths[1]})
		if err != nil || in.Kind != "ampl" || !slices.Equal(in.Files, paths) || programOf(in).Variables()[0].Upper != 4 {
			t.Errorf("%v: got %+v, %v", paths, in, err)
		}
	}
	if in, err := Load("items.dat", Options{}); err != nil || in.Kind != knapsackKind {
		t.Errorf("got %+v, %v for a benchmark", in, err)
	}
	for paths, want := range map[[2]string]string{
		{"m.dat"}:              "m.dat: is neither a model nor a knapsack benchmark; if it is the data of an AMPL model, give the .mod file too",
		{"m.mod", "n.dat"}:     "n.dat: no such file",
		{"m.mod", "bowl.lp"}:   "bowl.lp: is a model of its own",
		{"bowl.lp", "m.dat"}:   "bowl.lp: is not an AMPL model, so it takes no data file",
		{"items.dat", "m.dat"}: "items.dat: is not an AMPL model",
	} {
		_, err := Load(paths[0], Options{Data: paths[1]})
		expectMistake(t, err, want)
	}
}

func TestAMissingBoundOfAModelFileHasItsLine(t *testing.T) {
	enterFolder(t, modelFiles)
	for path, want := range map[string]string{"curved.lp": `curved.lp:5: constraint "b"`, "bowl.lp": `bowl.lp:3: objective "b"`} {
		in, err := Load(path, Options{})
		if err != nil {
			t.Fatal(err)
		}
		structure, _ := pareto.Inspect(in.Model, pareto.Options{})
		expectMistake(t, in.Explain(structure.MissingBound), want)
	}
}

func TestModelWithoutObjectiveGivesAFeasiblePoint(t *testing.T) {
	enterFolder(t, modelFiles)
	in, err := Load("rows.txt", Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := pareto.Solve(t.Context(), in.Model, pareto.Options{})
	if err != nil || result.Status != pareto.Complete || len(result.Points) != 1 || result.Points[0].Variables[0] < 2 {
		t.Errorf("got %+v, %v", result, err)
	}
}

// TestExamplesKeepTheirFrontInEveryFormat compares exact fronts point by point,
// and others within the gap that both are proven to.
func TestExamplesKeepTheirFrontInEveryFormat(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, entry := range catalog.List() {
		t.Run(entry.Name, func(t *testing.T) {
			var options Options
			options.Periods = map[string]int{"hydro": 24, "hydro-valley": 6}[entry.Name]
			example, err := Example(entry.Name, options)
			if err != nil {
				t.Fatal(err)
			}
			want := frontOf(t, example)
			for _, path := range []string{"m.nl", "m.mod", "m.mps", "m.mop.gz", "m.lp"} {
				converted, err := convert(t, example, path)
				if err != nil {
					if path == "m.nl" || path == "m.mod" || !strings.Contains(err.Error(), "is neither linear nor quadratic") {
						t.Errorf("%s: %v", path, err)
					}
				} else if got := frontOf(t, converted); !covers(got, want) || !covers(want, got) {
					t.Errorf("%s has another front", path)
				}
			}
		})
	}
}

func convert(t *testing.T, in *Instance, path string) (*Instance, error) {
	target, err := format.TargetOf(path)
	if err != nil {
		t.Fatal(err)
	}
	contents, err := target.Contents(programOf(in))
	if err != nil {
		return nil, err
	}
	for i, path := range target.Paths() {
		if err := os.WriteFile(path, contents[i], 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Load(path, Options{})
}

func frontOf(t *testing.T, in *Instance) *pareto.Result {
	options := pareto.Options{Threads: 1}
	if structure, err := pareto.Inspect(in.Model, options); err == nil && structure.Tolerance > 0 {
		options.Tolerance = 0.04
	}
	result, err := pareto.Solve(t.Context(), in.Model, options)
	if err != nil || result.Status != pareto.Complete || len(result.Points) == 0 {
		t.Fatalf("%s: got %+v, %v", in.file, result, err)
	}
	return result
}

// covers reports whether a has, for each point of b, one that is as good within the gap of a.
func covers(a, b *pareto.Result) bool {
	return !slices.ContainsFunc(b.Points, func(theirs pareto.Point) bool {
		return !slices.ContainsFunc(a.Points, func(ours pareto.Point) bool {
			for k, o := range a.Objectives {
				worse := ours.Objectives[k] - theirs.Objectives[k]
				if o.Maximize {
					worse = -worse
				}
				if o.Maximize != b.Objectives[k].Maximize || worse > a.Gap*o.Scale+1e-7*math.Abs(ours.Objectives[k]) {
					return false
				}
			}
			return true
		})
	})
}
