package reporting

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

func TestNumbersAreFriendly(t *testing.T) {
	for want, v := range map[string]float64{
		"0": math.Copysign(0, -1), "21000000": 2.1e7, "-17526314.25": -17526314.25, "0.1": 0.1,
		"0.000012": 1.2e-5, "1.2e-09": 1.2e-9, "1e+300": 1e300,
	} {
		if got := string(AppendNumber(nil, v)); got != want {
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
		if back, err := strconv.ParseFloat(string(AppendNumber(nil, v)), 64); err != nil || back != v {
			t.Fatalf("read back %v, %v", back, err)
		}
	})
}

func TestNamesNeverBecomeFormulas(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.StringOfN(rapid.RuneFrom([]rune("=+-@' \ta")), 1, 4, -1).Draw(t, "name")
		cell := Guard(name)
		if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 || Unguard(cell) != name {
			t.Fatalf("written as %q, read as %q", cell, Unguard(cell))
		}
	})
}

func TestPrintable(t *testing.T) {
	if got, want := Printable("m³\n\x1b[2J\u202e\xff"), "m³ \ufffd[2J\ufffd\ufffd"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTable(t *testing.T) {
	front := Front{
		Objectives: []Objective{{Name: "cost\n", Sense: Minimize}, {Name: "volume", Sense: Maximize, Unit: "m³"}},
		Points:     [][]float64{{-1e-7, 2.1e7}, {1234.5678, 5}},
		Numbers:    Sequence(1, 2),
	}
	want := "  point  min cost   max volume (m³)\n" +
		"      1       0.00         21000000\n" +
		"      2    1234.57                5\n"
	if got := front.Excerpt(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	for range 98 {
		front.Points = append(front.Points, []float64{1, 1})
	}
	front.Numbers = Sequence(1, len(front.Points))
	got := front.Excerpt()
	if strings.Count(got, "\n") != excerptRows+2 || !strings.Contains(got, "  100  ") || !strings.Contains(got, "15 of 100 points") {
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
		front := Front{Points: c.points}
		for _, sense := range c.given {
			front.Objectives = append(front.Objectives, Objective{Sense: sense})
		}
		InferSenses(front.Objectives, []Front{{}, front})
		for k, o := range front.Objectives {
			if o.Sense != c.want[k] {
				t.Errorf("%s: objective %d is %q, want %q", name, k, o.Sense, c.want[k])
			}
		}
	}
}

func TestSplitName(t *testing.T) {
	for full, want := range map[string][]string{
		"flow[francis,3]":  {"flow", "francis", "3"},
		"x[New York, 2]":   {"x", "New York", "2"},
		"x['a,b',\"c]\"]":  {"x", "a,b", "c]"},
		"x['t Zand,1]":     {"x", "'t Zand", "1"},
		"x[pipe[1,2],3]":   {"x", "pipe[1,2]", "3"},
		"x[a,]":            {"x", "a", ""},
		"x[']":             {"x", "'"},
		"x":                {"x"},
		"x[]":              {"x[]"},
		"[1]":              {"[1]"},
		"x[1":              {"x[1"},
		"block[1].flow[2]": {"block[1].flow[2]"},
	} {
		name, indices := splitName(full)
		if diff := cmp.Diff(want, append([]string{name}, indices...)); diff != "" {
			t.Errorf("%s: %s", full, diff)
		}
	}
}

func TestUsersNamesSurviveInAFamily(t *testing.T) {
	for _, c := range []struct {
		texts  []string
		period string
	}{
		{[]string{"tent", "map, large", "a,b", "x]y", "x[y", `5" pipe`, `"Bertha"`, "'t Zand", "size,2"}, ""},
		{[]string{"Smith, John", "Doe, Jane"}, ""},
		{[]string{`"Big Bertha"`, "tent"}, ""},
		{[]string{"a,b", "c,d"}, ""},
		{[]string{"size,1", "depth,2"}, ""},
		{[]string{"'tent'", "rope"}, ""},
		{[]string{"Lake, 2"}, "7"},
		{[]string{"unit [1", "b"}, "7"},
		{[]string{"a]"}, "7"},
	} {
		var full []string
		var want []Name
		for _, text := range c.texts {
			indices := strings.Fields("_ " + c.period)
			indices[0] = text
			full, want = append(full, "x["+strings.Join(indices, ",")+"]"), append(want, Name{"x", indices})
		}
		if diff := cmp.Diff(want, SplitNames(full, "")); diff != "" {
			t.Error(diff)
		}
	}
	regular := SplitNames([]string{"ship['a, b',c]", "ship[d,e]", "y[1]", "y[1,2]", "b[1].z[2]"}, "")
	if diff := cmp.Diff([]Name{{"ship", []string{"a, b", "c"}}, {"ship", []string{"d", "e"}}, {"y", []string{"1"}}, {"y", []string{"1", "2"}}, {"b[1].z[2]", nil}}, regular); diff != "" {
		t.Error(diff)
	}
}
