package explorer

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// curveOf returns an exact front on y = (1-x)², whose knee is at x = 1/2.
func curveOf(count int) reporting.Front {
	f := reporting.Front{
		Objectives: []reporting.Objective{{Name: "x", Sense: reporting.Minimize}, {Name: "y", Sense: reporting.Minimize}},
		Numbers:    reporting.Sequence(1, count),
		Proof:      reporting.NewProof("complete", new(0.0), []float64{1, 1}, nil),
	}
	for i := range count {
		x := float64(i) / float64(count-1)
		f.Points = append(f.Points, []float64{x, (1 - x) * (1 - x)})
	}
	return f
}

func TestLargeFrontIsThinnedWithATrueGap(t *testing.T) {
	whole, names := curveOf(100_000), make([]string, 60)
	for i := range names {
		names[i] = "v" + strconv.Itoa(i)
	}
	page, random, row := New(whole), rand.New(rand.NewPCG(1, 2)), make([]float64, len(names))
	page.AddSolutions(0, names, func(int) []float64 {
		for i := range row {
			row[i] = random.Float64()
		}
		return row
	})
	var text strings.Builder
	notes, err := page.Write(&text)
	if err != nil || text.Len() >= 5_000_000 || len(notes) != 1 || !strings.Contains(text.String(), notes[0]) {
		t.Fatalf("%d bytes, notes %q, error %v", text.Len(), notes, err)
	}
	var data struct{ Fronts []shownFront }
	_, script, _ := strings.Cut(text.String(), `type="application/json">`)
	if err := json.NewDecoder(strings.NewReader(script)).Decode(&data); err != nil {
		t.Fatal(err)
	}
	shown := data.Fronts[0]
	if knee := shown.Points[shown.Start]; math.Abs(knee[0]-0.5) > 0.002 || shown.Solutions == nil || *shown.Gap <= 0 || *shown.Gap > 1e-3 {
		t.Errorf("the page starts on %v with the gap %v", knee, *shown.Gap)
	}
	for i, z := range whole.Points {
		next, _ := slices.BinarySearch(shown.Numbers, i+1)
		covers := func(y []float64) bool { return y[0] <= z[0]+shown.Slack[0]+1e-15 && y[1] <= z[1]+shown.Slack[1]+1e-15 }
		if !slices.ContainsFunc(shown.Points[max(0, next-1):next+1], covers) {
			t.Fatalf("%v lies beyond the band", z)
		}
	}
}

func TestTitleNamesModelAndObjectives(t *testing.T) {
	for _, c := range []struct{ model, file, objectives, want string }{
		{"plant.toml", "front", "a b", "plant: a against b"},
		{"", "front", "a b c", "a, b and c"},
		{"", "april", "a", "april: a"},
		{"", "front", "a b c d e f", "a, b and 4 more objectives"},
	} {
		f := reporting.Front{Model: c.model, Name: c.file}
		for name := range strings.FieldsSeq(c.objectives) {
			f.Objectives = append(f.Objectives, reporting.Objective{Name: name})
		}
		if got := New(f).title(); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
