package output

import (
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/model"
)

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// twoPoints returns a model and a front of it.
func twoPoints() (*model.Model, front.Front) {
	m := model.New()
	m.Define("-twice", m.Continuous("flow[a,1]", 0, 9).Times(-2))
	return m, front.Front{
		Objectives: []front.Objective{{Name: "=cost"}, {Name: "volume", Unit: "m³", Maximize: true}},
		Values:     [][]float64{{0, 0.1}, {2.5, 2.1e7}},
		Solutions:  [][]float64{{0}, {1.25}},
	}
}

func TestFrontHasANumberedRowForEachPoint(t *testing.T) {
	_, f := twoPoints()
	got := written(t, func(w io.Writer) error { return WriteFront(w, f) })
	if want := "point,'=cost,volume\n1,0,0.1\n2,2.5,21000000\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSolutionsHoldDefinitionsThenVariables(t *testing.T) {
	m, f := twoPoints()
	got := written(t, func(w io.Writer) error { return WriteSolutions(w, m, f) })
	if want := "point,'-twice,\"flow[a,1]\"\n1,0,0\n2,-2.5,1.25\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSummary(t *testing.T) {
	s := Summary{
		Method: "classic", Status: "time-limit", Tolerance: 1e-3, Subproblems: 7, Nodes: 12, HandOvers: 2, Seconds: 1.5,
		Tree:       &Tree{Nodes: 5, Dominated: 1, Leaves: 2},
		Objectives: []Objective{{Name: "a<b", Sense: "max", Unit: "m³", Scale: 2.1e7}, {Name: "cost", Sense: "min"}},
	}
	text := written(t, func(w io.Writer) error { return WriteSummary(w, s) })
	want := `{"format":1,"method":"classic","status":"time-limit","gap":null,"tolerance":0.001,"points":0,` +
		`"subproblems":7,"nodes":12,"hand_overs":2,"tree":{"nodes":5,"dominated":1,"leaves":2},"seconds":1.5,"objectives":[` +
		`{"name":"a<b","sense":"max","unit":"m³","scale":21000000},{"name":"cost","sense":"min","scale":0}]}`
	if got := strings.Join(strings.Fields(text), ""); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestPlotFormats(t *testing.T) {
	_, f := twoPoints()
	for format, start := range map[string]string{"png": "\x89PNG", "svg": "<?xml", "pdf": "%PDF"} {
		got := written(t, func(w io.Writer) error { return WritePlot(w, format, Series{"a", f}, Series{"b", f}) })
		if !strings.HasPrefix(got, start) {
			t.Errorf("%s starts with %.10q", format, got)
		}
	}
}

func TestPageShowsWhatItIsGiven(t *testing.T) {
	m, f := twoPoints()
	page := func(m *model.Model, run *Summary) string {
		return written(t, func(w io.Writer) error {
			_, err := WritePage(w, Series{"week", f}, m, run)
			return err
		})
	}
	bare := page(nil, nil)
	full := page(m, &Summary{Status: "complete", Gap: new(0.5), Objectives: []Objective{{Name: "=cost", Scale: 2}, {Name: "volume", Scale: 6}}})
	for _, part := range []string{`"slack":[1,3]`, `"names":["-twice","flow[a,1]"]`} {
		if !strings.Contains(full, part) || strings.Contains(bare, part) {
			t.Errorf("%s is missing, or shown unasked", part)
		}
	}
}

func TestMistakesAreErrors(t *testing.T) {
	m, f := twoPoints()
	with := func(values ...[]float64) front.Front { return front.Front{Objectives: f.Objectives, Values: values} }
	other := front.Front{Objectives: f.Objectives[:1]}
	_, otherRun := WritePage(io.Discard, Series{Front: f}, nil, &Summary{})
	for name, err := range map[string]error{
		"no objectives":            WriteFront(io.Discard, front.Front{}),
		"a short point":            WriteFront(io.Discard, with([]float64{1})),
		"not a number":             WritePlot(io.Discard, "svg", Series{Front: with([]float64{1, math.NaN()})}),
		"no solutions":             WriteSolutions(io.Discard, m, with([]float64{1, 2})),
		"another model":            WriteSolutions(io.Discard, model.New(), f),
		"no front":                 WritePlot(io.Discard, "svg"),
		"an unknown format":        WritePlot(io.Discard, "gif", Series{Front: f}),
		"different objectives":     WritePlot(io.Discard, "svg", Series{Front: f}, Series{Front: other}),
		"a summary of another run": otherRun,
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

// BenchmarkSolutions writes 2,000 points of 1,500 variables, a third of them fractional.
func BenchmarkSolutions(b *testing.B) {
	m := model.New()
	for i := range 1500 {
		m.Continuous("x"+strconv.Itoa(i), 0, 100)
	}
	random := rand.New(rand.NewPCG(1, 1))
	f := front.Front{Values: make([][]float64, 2000), Solutions: make([][]float64, 2000)}
	for p := range f.Solutions {
		for range 500 {
			f.Solutions[p] = append(f.Solutions[p], 0, 1, 100*random.Float64())
		}
	}
	for b.Loop() {
		if err := WriteSolutions(io.Discard, m, f); err != nil {
			b.Fatal(err)
		}
	}
}
