package output

import (
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/pareto-minlp/pareto"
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

func saved(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestNumbersAreFriendly(t *testing.T) {
	for want, v := range map[string]float64{
		"0": math.Copysign(0, -1), "21000000": 2.1e7, "-17526314.25": -17526314.25, "0.1": 0.1,
		"0.000012": 1.2e-5, "1.2e-09": 1.2e-9, "1e+300": 1e300,
	} {
		if got := string(appendNumber(nil, v)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for want, v := range map[string]float64{"0.0988": 0.09876, "123457": 123456.7, "12": 12.001, "1.23e-08": 1.234e-8} {
		if got := Rounded(v, 3); got != want {
			t.Errorf("Rounded(%v) = %s, want %s", v, got, want)
		}
	}
}

func TestNumbersRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.Float64().Draw(t, "v")
		if back, err := strconv.ParseFloat(string(appendNumber(nil, v)), 64); err != nil || back != v {
			t.Fatalf("read back %v, %v", back, err)
		}
	})
}

func TestNamesNeverBecomeFormulas(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.StringOfN(rapid.RuneFrom([]rune("=+-@' \ta")), 1, 4, -1).Draw(t, "name")
		cell := guard(name)
		if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 || unguard(cell) != name {
			t.Fatalf("written as %q, read as %q", cell, unguard(cell))
		}
	})
}

func TestFrontReadsBack(t *testing.T) {
	for _, names := range [][]string{
		{"=1+1", "-loss", "'@home"}, {"a;b;c", `say "x", y`, "m³"}, {"point", "1", "2"}, {"a|b|c|d"}, {"cost", "Cost"},
	} {
		var front Front
		for _, name := range names {
			front.Objectives = append(front.Objectives, Objective{Name: name})
		}
		for _, point := range [][]float64{{1.234, -1e300, 2.1e7}, {5.678, 1e-9, 1.0 / 3}} {
			front.Points = append(front.Points, point[:len(names)])
		}
		back, err := ReadFront(saved(t, written(t, front.WriteCSV)))
		if diff := cmp.Diff(front, back); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", names, err, diff)
		}
	}
}

func TestPrintable(t *testing.T) {
	if got, want := Printable("m³\n\x1b[2J\u202e\xff"), "m³ \ufffd[2J\ufffd\ufffd"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSolutionsHoldDefinitionsThenVariables(t *testing.T) {
	m := model.New()
	m.Define("-twice", m.Continuous("flow[a,1]", 0, 9).Times(-2))
	got := written(t, func(w io.Writer) error {
		return WriteSolutions(w, m, []pareto.Point{{Variables: []float64{0}}, {Variables: []float64{1.25}}})
	})
	if want := "point,'-twice,\"flow[a,1]\"\n1,0,0\n2,-2.5,1.25\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSummary(t *testing.T) {
	result := &pareto.Result{
		Status: pareto.TimeLimit, Gap: math.Inf(1), Tolerance: 1e-3, Nodes: 12, Elapsed: 1500 * time.Millisecond,
		Subproblems: 7, Tree: &pareto.Tree{Nodes: 5, Dominated: 1, Leaves: 2},
		Objectives: []pareto.Objective{{Name: "a<b", Unit: "m³", Maximize: true, Scale: 2.1e7}, {Name: "cost"}},
	}
	text := written(t, func(w io.Writer) error { return WriteSummary(w, pareto.Options{Method: pareto.MethodClassic}, result) })
	want := `{"format":1,"method":"classic","status":"time-limit","gap":null,"tolerance":0.001,"points":0,` +
		`"subproblems":7,"nodes":12,"tree":{"nodes":5,"dominated":1,"leaves":2},"seconds":1.5,"objectives":[` +
		`{"name":"a<b","sense":"max","unit":"m³","scale":21000000},{"name":"cost","sense":"min","scale":0}]}`
	if got := strings.Join(strings.Fields(text), ""); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	back, err := ReadObjectives(saved(t, text))
	if diff := cmp.Diff(FrontOf(result).Objectives, back); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestTable(t *testing.T) {
	front := Front{
		Objectives: []Objective{{Name: "cost\n", Sense: Minimize}, {Name: "volume", Sense: Maximize, Unit: "m³"}},
		Points:     [][]float64{{-1e-7, 2.1e7}, {1234.5678, 5}},
	}
	want := "  point  min cost   max volume (m³)\n" +
		"      1       0.00         21000000\n" +
		"      2    1234.57                5\n"
	if got := written(t, front.WriteTable); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	for range 98 {
		front.Points = append(front.Points, []float64{1, 1})
	}
	got := written(t, front.WriteTable)
	if strings.Count(got, "\n") != tableRows+2 || !strings.Contains(got, "  100  ") || !strings.Contains(got, "15 of 100 points") {
		t.Errorf("got\n%s", got)
	}
}

func TestInferSenses(t *testing.T) {
	falling, rising := [][]float64{{1, 3}, {2, 2}, {3, 1}}, [][]float64{{1, 1}, {2, 2}}
	for name, c := range map[string]struct {
		points      [][]float64
		given, want []Sense
	}{
		"falling":       {falling, []Sense{Maximize, ""}, []Sense{Maximize, Maximize}},
		"rising":        {rising, []Sense{"", Maximize}, []Sense{Minimize, Maximize}},
		"nothing known": {falling, []Sense{"", ""}, []Sense{"", ""}},
		"one point":     {rising[:1], []Sense{Minimize, ""}, []Sense{Minimize, ""}},
		"no front":      {append(rising, falling...), []Sense{Minimize, ""}, []Sense{Minimize, ""}},
		"three":         {[][]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, -1}}, []Sense{Maximize, "", ""}, []Sense{Maximize, Maximize, Minimize}},
	} {
		front := Fronts{Series: []Series{{}, {Points: c.points}}}
		for _, sense := range c.given {
			front.Objectives = append(front.Objectives, Objective{Sense: sense})
		}
		front.InferSenses()
		for k, o := range front.Objectives {
			if o.Sense != c.want[k] {
				t.Errorf("%s: objective %d is %q, want %q", name, k, o.Sense, c.want[k])
			}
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
	points := make([]pareto.Point, 2000)
	for p := range points {
		for range 500 {
			points[p].Variables = append(points[p].Variables, 0, 1, 100*random.Float64())
		}
	}
	for b.Loop() {
		if err := WriteSolutions(io.Discard, m, points); err != nil {
			b.Fatal(err)
		}
	}
}
