package local

import (
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// A store takes 1 a period and releases x[0..3] at the prices 1, 2, 4 and 3. Its levels are x[4..7], and the last is the second objective.
func store() *extended.Form {
	form := &extended.Form{Lower: make([]float64, 8), Upper: slices.Repeat([]float64{4}, 8), Integer: make([]bool, 8), Declared: 8}
	for t := range 4 {
		row := sparse.Row{Entries: sparse.Vector{{Index: t, Value: 1}, {Index: 4 + t, Value: 1}}, Lower: 1, Upper: 1}
		if t > 0 {
			row.Entries = append(row.Entries, sparse.Entry{Index: 3 + t, Value: -1})
		}
		form.Rows = append(form.Rows, row)
	}
	form.Objectives = []extended.Objective{
		{Entries: sparse.Vector{{Index: 0, Value: -1}, {Index: 1, Value: -2}, {Index: 2, Value: -4}, {Index: 3, Value: -3}}},
		{Entries: sparse.Vector{{Index: 7, Value: -1}}},
	}
	return form
}

func TestARecombinedPointStaysPolished(t *testing.T) {
	s := New(store(), nil)
	patient, greedy := s.Finish([]float64{0, 2, 0, 0, 1, 0, 1, 2}), s.Finish([]float64{1, 1, 1, 1, 0, 0, 0, 0})
	greedy.Polished = true
	if child := s.Recombine(&goal.Goal{Direction: []float64{1, 1}, Caps: greedy.Objectives}, greedy, patient); child == greedy || !child.Polished {
		t.Errorf("got %+v", child)
	}
}

// Both plans are empty after two periods. One is better before that, and the other earns more after it but keeps less.
func TestRecombineTakesTheBetterSpans(t *testing.T) {
	form := store()
	s := New(form, nil)
	patient, greedy := s.Finish([]float64{0, 2, 0, 0, 1, 0, 1, 2}), s.Finish([]float64{1, 1, 1, 1, 0, 0, 0, 0})
	revenue := &goal.Goal{Weights: []float64{1, 0}, Caps: goal.NoCaps(2)}
	at := func(p *front.Point) *goal.Goal { return &goal.Goal{Direction: []float64{1, 1}, Caps: p.Objectives} }
	best := []float64{0, 2, 1, 1, 1, 0, 0, 0}
	for name, c := range map[string]struct {
		got  *front.Point
		want []float64
	}{
		"for revenue":                  {s.Recombine(revenue, patient, greedy), best},
		"for revenue, the other way":   {s.Recombine(revenue, greedy, patient), best},
		"for a target":                 {s.Recombine(at(greedy), greedy, patient), best},
		"with only a trade-off to get": {s.Recombine(at(patient), patient, greedy), patient.Variables},
	} {
		if !slices.Equal(c.got.Variables, c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got.Variables, c.want)
		}
	}
}
