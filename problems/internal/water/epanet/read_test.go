package epanet

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

const clean = `[JUNCTIONS]
a 10 4
b 12 -1.5
[RESERVOIRS]
r 50
[PIPES]
p r a 100 200 130
q a b 250 200 110
[OPTIONS]
UNITS LPS
`

func cleanNetwork() *Network {
	return &Network{
		Nodes:     []Node{{ID: "a", Level: 10, Demand: 4}, {ID: "b", Level: 12, Demand: -1.5}, {ID: "r", Level: 50}},
		Junctions: 2,
		Pipes:     []Pipe{{ID: "p", From: 2, Length: 100, Diameter: 200, Roughness: 130}, {ID: "q", To: 1, Length: 250, Diameter: 200, Roughness: 110}},
		Viscosity: 1.1e-5 * 0.3048 * 0.3048,
	}
}

var anywhere = cmpopts.IgnoreTypes(input.Position{})

func mustRead(t *testing.T, text string, period int) *Network {
	t.Helper()
	network, err := Read("n.inp", text, period)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return network
}

func TestWaysToWriteOneNetwork(t *testing.T) {
	for name, text := range map[string]string{
		"clean":            clean,
		"no final newline": strings.TrimSpace(clean),
		"lower case":       strings.ToLower(clean),
		"tabs, comments":   "; A town\n\n" + strings.NewReplacer(" ", " \t", "\n", "\t; a \"note\n ").Replace(clean),
		"after the end":    clean + "[end]\n[PUMPS]\nx r a\n[notes]",
		"quotes":           strings.Replace(clean, "q a b", `"q" "a" "b"`, 1),
		"any order": "[PIPES]\np r a 100 200 130\n[OPTIONS]\nUNITS GPM\n[JUNCTIONS]\na 10 4\n[RESERVOIRS]\nr 50\n" +
			"[PIPES]\nq a b 250 2e2 110\n[JUNCTIONS]\nb 12 -1.5\n[OPTIONS]\nUnits lps",
		"under tanks":       strings.Replace(clean, "[RESERVOIRS]", "[TANKS]", 1),
		"tank of no size":   strings.Replace(clean, "[RESERVOIRS]\nr 50", "[TANKS]\nr 48 2 0 5 0 0", 1),
		"padded":            string(Unpadded([]byte(clean + "[end]\x00\x00\xff"))),
		"empty sections":    clean + "[TANKS]\n;ID Elevation\n[PUMPS]\n[VALVES]\n[CONTROLS]\n\n[RULES]\n[EMITTERS]\na 0\n[LEAKAGE]\np 0 0.0",
		"skipped sections":  "[TITLE]\n6\" mains [draft]\n" + clean + "[CURVES]\n1 2 3\n[TIMES]\nDuration 24:00\n[BACKDROP]\nUNITS None",
		"other options":     clean + "Headloss h-w\nSpecific Gravity 1\nPattern\nPATTERN none\nDemand Model DDA\nRequired Pressure 0.1\nQuality None mg/L",
		"loss and status":   strings.NewReplacer("130", "130 0 Open", "110", "110 open").Replace(clean),
		"closed pipes":      clean + "[PIPES]\nx r b 1 1 100 0 Closed\ny r b 1 1 100 CLOSED\nz r b 1 1 100 0.0\n[STATUS]\nz closed",
		"reopened":          "[STATUS]\nq Open\n" + strings.Replace(clean, "110", "110 0 Closed", 1),
		"demands replace":   "[DEMANDS]\na 1\n" + strings.Replace(clean, "a 10 4", "a 10 99", 1) + "[DEMANDS]\na 3 ;homes",
		"demands only":      strings.Replace(clean, "a 10 4", "a 10", 1) + "[DEMANDS]\na 4",
		"multiplier":        clean + "Demand Multiplier 0.5\n[DEMANDS]\na 8\nb -3",
		"old multiplier":    clean + "[DEMANDS]\nMULTIPLY 0.5\na 8\nb -3",
		"constant patterns": strings.NewReplacer("a 10 4", "a 10 2 two", "r 50", "r 25 two").Replace(clean) + "[PATTERNS]\ntwo 2 2\ntwo 2",
		"idle patterns":     clean + "PATTERN flat\n[PATTERNS]\n1 1 2 3\nflat\n[DEMANDS]\na 0 1\na 4",
	} {
		if diff := cmp.Diff(cleanNetwork(), mustRead(t, text, 0), anywhere); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
		if !IsNetwork(text) {
			t.Errorf("%s is not recognized", name)
		}
	}
	if IsNetwork("[reservoir]\nmin = 1") || IsNetwork("problem = 'water'\n[pipes]") {
		t.Error("a TOML file is taken for a network")
	}
}

func TestQuotedIDsKeepTheirSpaces(t *testing.T) {
	network := mustRead(t, strings.ReplaceAll(clean, "b ", `"Mühlen Weg" `), 0)
	if network.Nodes[1].ID != "Mühlen Weg" || network.Pipes[1].To != 1 {
		t.Errorf("got %+v", network)
	}
}

func TestUnits(t *testing.T) {
	for option, want := range map[string]units{
		"": {0.0630902, 0.3048}, "UNITS GPM": {0.0630902, 0.3048}, "UNITS CFS": {28.31685, 0.3048}, "UNITS MGD": {43.81264, 0.3048},
		"UNITS IMGD": {52.61678, 0.3048}, "UNITS AFD": {14.27641, 0.3048}, "UNITS LPM": {0.01666667, 1}, "UNITS MLD": {11.57407, 1},
		"UNITS CMH": {0.2777778, 1}, "UNITS CMD": {0.01157407, 1}, "UNITS CMS": {1000, 1}, "UNITS SI": {1, 1},
	} {
		converted := cleanNetwork()
		for v := range converted.Nodes {
			converted.Nodes[v].Level *= want.length
			converted.Nodes[v].Demand *= want.flow
		}
		for e := range converted.Pipes {
			if converted.Pipes[e].Length *= want.length; want.length != 1 {
				converted.Pipes[e].Diameter *= 25.4
			}
		}
		got := mustRead(t, strings.Replace(clean, "UNITS LPS", option, 1), 0)
		if diff := cmp.Diff(converted, got, anywhere, cmpopts.EquateApprox(1e-6, 0)); diff != "" {
			t.Errorf("%q:\n%s", option, diff)
		}
	}
}

func TestDarcyWeisbachUnits(t *testing.T) {
	text := strings.NewReplacer("130", "0.5", "110", "0", "UNITS LPS", "HEADLOSS D-W").Replace(clean)
	for options, want := range map[string][2]float64{
		"UNITS LPS": {0.5, 1.02193e-6}, "UNITS GPM": {0.1524, 1.02193e-6}, "VISCOSITY 1.3\nUNITS CMH": {0.5, 1.32851e-6},
		"VISCOSITY 1.3e-6\nUNITS LPS": {0.5, 1.3e-6}, "VISCOSITY 1e-5": {0.1524, 9.2903e-7},
	} {
		n := mustRead(t, text+options, 0)
		if got := [2]float64{n.Pipes[0].Roughness, n.Viscosity}; !cmp.Equal(got, want, cmpopts.EquateApprox(1e-5, 0)) {
			t.Errorf("%q: got %v, want %v", options, got, want)
		}
	}
	if _, err := Read("n.inp", text+"VISCOSITY 0", 0); err == nil || !strings.HasPrefix(err.Error(), "n.inp:11:11: the viscosity is 0 times") {
		t.Errorf("got %v", err)
	}
}

func TestAFileThatIsCutShortKeepsItsPadding(t *testing.T) {
	if data := clean + "\x00\x00\n[END]"; string(Unpadded([]byte(data))) != data {
		t.Error("NUL bytes before [END] are dropped")
	}
}

func TestAPeriodChoosesTheMultipliers(t *testing.T) {
	// Junction a follows the default pattern, b its own, and the reservoir none.
	text := strings.Replace(clean, "-1.5", "-1.5 short", 1) + "[PATTERNS]\n1 0.5 2\nshort 2 4\n1 3"
	for period, want := range map[int][3]float64{1: {2, -3, 50}, 2: {8, -6, 50}, 3: {12, -3, 50}, 4: {2, -6, 50}} {
		nodes := mustRead(t, text, period).Nodes
		if got := [3]float64{nodes[0].Demand, nodes[1].Demand, nodes[2].Level}; got != want {
			t.Errorf("period %d: got %v, want %v", period, got, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	const end = "UNITS LPS\n"
	for _, c := range []struct{ old, replacement, want string }{
		{end, "[PUMPS]\nx r a HEAD 1", `11: pump "x": pumps are not supported`},
		{end, "[VALVES]\nx r a 100 PRV 30", `11: valve "x": valves are not supported`},
		{end, "[TANKS]\nx 1 2 0 5 10 0", `11: tank "x": tanks are not supported`},
		{end, "[EMITTERS]\na 0.5", `11:3: the emitter at junction "a" is not supported`},
		{end, "[LEAKAGE]\np 0 1", `11:5: the leakage of pipe "p" is not supported`},
		{end, "[CONTROLS]\nLINK p CLOSED AT TIME 2", "11: controls are not supported"},
		{end, "[RULES]\nRULE 1", "11: rules are not supported"},
		{end, "[ROUGHNESS]\np 100", "11: the section [ROUGHNESS] is not supported"},
		{end, "Headloss d-w", `7:15: the roughness of pipe "p" must be from 0 to 15 mm`},
		{end, "Headloss C-M", `7:15: the roughness of pipe "p" must be from 0.001 to 1`},
		{end, "Headloss", `10: unknown head-loss formula ""`},
		{end, "Demand Model PDA", "10:14: pressure-driven demand (PDA) is not supported"},
		{end, "Demand Factor 2", "10:8: unknown demand option"},
		{end, "Demand Multiplier 0", "10:19: the demand multiplier must be above 0"},
		{"UNITS", "UNTS", `10:1: unknown option "UNTS"; did you mean "UNITS"?`},
		{"LPS", "l/s", `10:7: unknown flow units "l/s"; write one of AFD,`},
		{"[PIPES]", "[PIPE]", `6: unknown section "[PIPE]"; did you mean "[PIPES]"?`},
		{"[PIPES]\n", "[PIPES] ", `6: "p r a 100 200 130" follows the heading [PIPES]`},
		{"[JUNCTIONS]\n", "", `1: "a 10 4" comes before any section`},
		{"130", "130 0 CV", `7:21: pipe "p" has a check valve (CV)`},
		{"130", "130 cv", `7:19: pipe "p" has a check valve (CV)`},
		{"130", "130 -2 Open", `7:19: the minor loss of pipe "p" must be 0 or more`},
		{"130", "130 0 shut", `7:21: unknown status "shut"`},
		{"130", "130 Open 0", `7:19: the minor loss "Open" is not a number`},
		{"130", "130 0 Open old", `7:26: unexpected "old"`},
		{"130", "0", `7:15: the roughness of pipe "p" must be at least 5`},
		{"130", "0.26", `7:15: the roughness of pipe "p" must be at least 5`},
		{" 130", "", "7: the line is too short"},
		{"100", "-100", `7:7: the length of pipe "p" must be positive`},
		{"100", "100,5", `7:7: the length "100,5" is not a number; write it with a decimal point`},
		{"100", "NaN", `7:7: the length "NaN" is not a number`},
		{"100", "1e99", "7:7: the length 1e+99 is beyond the limit"},
		{"q a b", "p a b", `8: the pipe name "p" is already used on line 7`},
		{"q a b", "q a a", `8:5: pipe "q" starts and ends at node "a"`},
		{"q a b", "ö a B", `8:5: the node "B" is in neither [JUNCTIONS] nor [RESERVOIRS]; did you mean "b"?`},
		{"q a b", `q a "b`, "8:5: the quotation mark is not closed"},
		{"q a b", "\uFFFD a b", "8:1: the pipe id is in an unknown code page"},
		{"r 50", "a 50", `5: the node name "a" is already used on line 2`},
		{"r 50", "r 50 2 0 5 10", `5:8: unexpected "0"`},
		{"a 10 4", "a", "2: the line is too short"},
		{"a 10 4", "a 10 four", `2:6: the demand "four" is not a number`},
		{"a 10 4", "a 10 4 day", `2:8: the pattern "day" is not in [PATTERNS]`},
		{end, "[PATTERNS]\n1 1 3\n1 2", `2:6: the demand follows the pattern "1", which varies, and one steady state is designed for; choose it in the TOML file, as with pattern_period = 2 `},
		{"r 50", "r 50 tide\n[PATTERNS]\ntide 1 1.1", `5:3: the head follows the pattern "tide", which varies`},
		{end, "[DEMANDS]\nc 1", `11:1: the node "c" is in neither`},
		{end, "[DEMANDS]\nr 1", `11:1: "r" is a reservoir`},
		{end, "[STATUS]\nx Closed", `11:1: the pipe "x" is not in [PIPES]`},
		{end, "[STATUS]\np q Closed", `11:5: unexpected "Closed"`},
		{end, "[STATUS]\nq Closed", `3: no open pipes lead from a reservoir to junction "b"`},
		{"[RESERVOIRS]\n", "", " the network has no reservoir"},
		{clean, "", " the network has no junctions"},
		{end, "[PATTERNS]\n" + strings.Repeat("1 ", mostFields), "11: the network has more than 3000000 values"},
		{clean, chain(mostElements), "100003: the network has more than 100000 nodes"},
	} {
		_, err := Read("n.inp", strings.Replace(clean, c.old, c.replacement, 1), 0)
		if _, ok := errors.AsType[*input.Error](err); !ok || !strings.HasPrefix(err.Error(), "n.inp:"+c.want) {
			t.Errorf("got  %v\nwant n.inp:%s", err, c.want)
		}
	}
}

// chain returns a network of junctions in a row.
func chain(junctions int) string {
	var nodes, pipes strings.Builder
	for j := 1; j <= junctions; j++ {
		fmt.Fprintf(&nodes, "%d 10 0.5\n", j)
		fmt.Fprintf(&pipes, "%d %d %[1]d 100 200 130 0 Open\n", j, j-1)
	}
	return "[JUNCTIONS]\n" + nodes.String() + "[RESERVOIRS]\n0 50\n[PIPES]\n" + pipes.String()
}

func BenchmarkReadTheLargestNetwork(b *testing.B) {
	text := chain(mostElements - 1)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := Read("n.inp", text, 0); err != nil {
			b.Fatal(err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(clean+"PATTERN d\nDEMAND MULTIPLIER 2\n[PATTERNS]\nd 1 2\n[DEMANDS]\n\"a\" 1 d\n[STATUS]\nq OPEN\n[END]", uint8(3))
	f.Fuzz(func(t *testing.T, text string, period uint8) {
		network, err := Read("n.inp", text, int(period))
		if err != nil {
			if _, ok := errors.AsType[*input.Error](err); !ok {
				t.Errorf("%v names no file", err)
			}
			return
		}
		for _, node := range network.Nodes {
			if sum := node.Level + node.Demand; math.IsNaN(sum) || math.IsInf(sum, 0) {
				t.Errorf("got %+v", node)
			}
		}
	})
}
