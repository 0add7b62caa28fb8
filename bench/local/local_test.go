package main

import (
	"io"
	"math"
	"slices"
	"testing"
	"time"
)

func TestTally(t *testing.T) {
	var got tally
	none := math.Inf(1)
	for _, values := range [][2]float64{{-100, -100.001}, {0, 1e-7}, {-3, -2}, {5, 4}, {none, 1}, {none, 2}, {1, none}, {none, none}} {
		got.add(values[0], values[1])
	}
	if want := (tally{instanceCount: 8, oursFeasible: 5, theirsFeasible: 6, better: 1, same: 2, worse: 1}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The file has its variables in another order, so this shows that each keeps its start.
func TestStartSurvivesTheFile(t *testing.T) {
	b := bench{folder: t.TempDir()}
	bodies := func(in instance) (sum float64) {
		for _, c := range in.model.Constraints() {
			value := c.Body.Eval(in.start)
			sum += max(c.Lower-value, value-c.Upper)
		}
		return sum + in.model.Minimized(in.start)[0]
	}
	for _, f := range families {
		in := f.instance(1, 0, 1)
		file, err := b.write(in)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := bodies(file), bodies(in); !(math.Abs(got-want) <= 1e-9*math.Abs(want)) {
			t.Errorf("%s: the start gives %g in the file, and %g in the model", f.name, got, want)
		}
		if !slices.Equal(in.start, f.instance(1, 0, 1).start) || bodies(in) == bodies(f.instance(2, 0, 1)) {
			t.Errorf("%s does not follow its seed", f.name)
		}
	}
}

func TestSolutionIsRead(t *testing.T) {
	const text = "Ipopt: Optimal Solution Found\n\nOptions\n3\n1\n1\n0\n1\n1\n2\n2\n-7\n0.5\n1e3\nobjno 0 0\nsuffix 4 1 13 0 0\nipopt_zU_out\n0 -1\n"
	if x, err := readSolution(text, 2); err != nil || !slices.Equal(x, []float64{0.5, 1000}) {
		t.Errorf("%v, %v", x, err)
	}
	if _, err := readSolution("Ipopt: Invalid number\nobjno 0 550\n", 2); err == nil {
		t.Error("a file without values was accepted")
	}
}

func TestIpoptFindsKnownOptima(t *testing.T) {
	b := bench{folder: t.TempDir(), limit: time.Minute}
	if b.findIpopt(t.Context(), io.Discard); b.ipopt == "" {
		t.Skip("Ipopt is not installed")
	}
	for want, f := range map[float64]family{
		6 / math.Sqrt(8.0/3): {"tetrahedron", electrons, 4, 4},
		-math.Sqrt(3) / 4:    {"equilateral triangle", largestPolygon, 3, 3},
	} {
		file, err := b.write(f.instance(1, 0, 1))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := b.solveByIpopt(t.Context(), file); err != nil || math.Abs(got.value-want) > 1e-6 {
			t.Errorf("%s: %v, %v, want the value %g", f.name, got, err, want)
		}
	}
}
