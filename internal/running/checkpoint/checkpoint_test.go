package checkpoint

import (
	"bytes"
	"math"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// everything has each operation that a model can hold, since their codes are part of the fingerprint.
func everything(bound float64) *program.Program {
	m := model.New()
	x, n := m.Continuous("x", 1, bound), m.Integer("n", 0, 5)
	m.Require("c", model.Sum(x.Mul(n), model.Exp(x), model.Log(x), model.Abs(n), x.Pow(2)).AtMost(model.Const(99)))
	m.Minimize("f", x)
	m.Maximize("g", n.Minus(x))
	return (*program.Program)(m)
}

func sample() *State {
	return &State{
		Model: FingerprintOf(everything(3)), Gap: 0.25, Scale: []float64{2, 5},
		Solutions: [][]float64{{1, 0}, {1.5, 5}}, Proven: [][]float64{{0.5, math.Inf(1)}},
	}
}

// The file was written by the first release with checkpoints, and must open in every later one.
func TestFormat1Opens(t *testing.T) {
	store, err := Open("testdata/format1.checkpoint", everything(3))
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(sample(), store.Saved); diff != "" {
		t.Error(diff)
	}
	if _, err := Open("testdata/format1.checkpoint", everything(math.Nextafter(3, 4))); err == nil {
		t.Error("the checkpoint opens for another model")
	}
}

func TestEveryDamageIsNoticed(t *testing.T) {
	var written bytes.Buffer
	if err := sample().Write(&written); err != nil {
		t.Fatal(err)
	}
	data := written.Bytes()
	if state, err := Parse(data); err != nil || !cmp.Equal(state, sample()) {
		t.Fatalf("got %v and %v back", state, err)
	}
	for i := range data {
		flipped := bytes.Clone(data)
		flipped[i] ^= 4
		for _, damaged := range [][]byte{data[:i], flipped} {
			if _, err := Parse(damaged); err == nil {
				t.Fatalf("damage at byte %d passes", i)
			}
		}
	}
}

func TestAnInfeasibleSolutionIsRefused(t *testing.T) {
	path := t.TempDir() + "/run.checkpoint"
	store, err := Open(path, everything(3))
	if _, statErr := os.Stat(path); err != nil || store.Saved != nil || statErr == nil {
		t.Fatalf("opening a new checkpoint gives %v, and must leave no file", err)
	}
	state := sample()
	state.Solutions[1][1] = 4.5
	if err := store.Save(*state); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(path, everything(3)); err == nil {
		t.Error("a fractional integer passes")
	}
}
