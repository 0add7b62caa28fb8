package results

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/output"
)

func saved(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFrontReadsBack(t *testing.T) {
	for _, names := range [][]string{
		{"=1+1", "-loss", "'@home"}, {"a;b;c", `say "x", y`, "m³"}, {"point", "1", "2"}, {"a|b|c|d"}, {"cost", "Cost"},
	} {
		var f front.Front
		for _, name := range names {
			f.Objectives = append(f.Objectives, front.Objective{Name: name})
		}
		for _, point := range [][]float64{{1.234, -1e300, 2.1e7}, {5.678, 1e-9, 1.0 / 3}} {
			f.Values = append(f.Values, point[:len(names)])
		}
		var text strings.Builder
		if err := output.WriteFront(&text, f); err != nil {
			t.Fatal(err)
		}
		back, err := ReadFront(saved(t, text.String()))
		if diff := cmp.Diff(names, back.Names()) + cmp.Diff(f.Values, back.Points); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", names, err, diff)
		}
	}
}

func TestSummaryReadsBackWithAndWithoutHandOvers(t *testing.T) {
	for _, handOvers := range []int64{0, 3} {
		want := output.Summary{Status: "complete", Gap: new(0.25), HandOvers: handOvers, Objectives: []output.Objective{{Name: "a<b", Sense: "max", Unit: "m³", Scale: 2}}}
		var text strings.Builder
		if err := output.WriteSummary(&text, want); err != nil {
			t.Fatal(err)
		}
		older := strings.Replace(text.String(), `"hand_overs": 0,`, "", 1)
		back, err := ReadSummary(saved(t, older))
		if diff := cmp.Diff(&want, back); err != nil || diff != "" {
			t.Errorf("%v\n%s", err, diff)
		}
	}
}

func TestProofGoesToTheFrontOfItsRun(t *testing.T) {
	objectives := []reporting.Objective{{Name: "b"}, {Name: "a"}}
	fronts := []reporting.Front{
		{Objectives: objectives, Points: [][]float64{{0, 0}, {1, 1}}},
		{Objectives: objectives, Points: [][]float64{{0, 0}, {8, 4}}},
	}
	err := ApplySummary(saved(t, `{"format": 1, "status": "complete", "gap": 0.5, "points": 2, "objectives": [
		{"name": "a", "sense": "min", "scale": 4}, {"name": "b", "sense": "max", "unit": "kg", "scale": 8}]}`), fronts)
	if err != nil || fronts[0].Proof != nil || objectives[0] != (reporting.Objective{Name: "b", Sense: reporting.Maximize, Unit: "kg"}) {
		t.Fatalf("got %v, %v", fronts, err)
	}
	if diff := cmp.Diff(&reporting.Proof{Status: "complete", Gap: new(0.5), Slack: []float64{4, 2}}, fronts[1].Proof); diff != "" {
		t.Error(diff)
	}
}
