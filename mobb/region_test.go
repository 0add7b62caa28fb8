package mobb

import (
	"math"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
)

// A zone is closed exactly if its target is outside the half-space, and the gap of the rest is their distance from it.
func TestAHalfSpaceClosesTheZonesBelowIt(t *testing.T) {
	a, scale := archive.New(make(front.Rounding, 2), []float64{0.1, 0.1}), []float64{1, 1}
	for _, y := range [][]float64{{0, 4}, {1, 3}, {4, 0}} {
		a.Add(&front.Point{Objectives: y})
	}
	ideal := []*halfSpace{{normal: []float64{1, 0}, anchor: []float64{0, 0}}, {normal: []float64{0, 1}, anchor: []float64{0, 0}}}
	open := region{{upper: a.Root(), support: ideal[0]}}.refresh(nil, ideal)
	if len(open) != 2 {
		t.Fatalf("%d zones, want those below (1, 4) and (4, 3)", len(open))
	}
	open, deepest := open.restrict(&halfSpace{normal: []float64{0.5, 0.5}, anchor: []float64{0, 0}, height: 3})
	if len(open) != 1 || open[0].upper.Apex[0] != 4 || math.Abs(deepest-0.4) > 1e-9 || math.Abs(open.gap(scale)-0.5) > 1e-9 {
		t.Errorf("%d zones with the depth %g and the gap %g, want one with 0.4 and 0.5", len(open), deepest, open.gap(scale))
	}
}

// The root branches only once every zone is marked, so a copy that stayed unmarked would be probed for ever.
func TestBothCopiesOfAZoneAreMarkedAsProbed(t *testing.T) {
	one, other := &archive.LocalUpperBound{}, &archive.LocalUpperBound{}
	open := region{{upper: one}, {upper: other}, {upper: one}}
	if open.markProbed(one); !open[0].probed || open[1].probed || !open[2].probed {
		t.Errorf("the zones are %v", open)
	}
}
