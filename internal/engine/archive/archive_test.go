package archive

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
)

// Small whole coordinates make ties, repeats and dominated points common.
func TestArchiveAgainstBruteForce(t *testing.T) {
	for seed := range uint64(300) {
		r, p := rand.New(rand.NewPCG(seed, 0)), 1+int(seed%5)
		draw := func() []float64 {
			y := make([]float64, p)
			for k := range y {
				y[k] = float64(1 + r.IntN(7))
			}
			return y
		}
		archive := New(make(front.Rounding, p), slices.Repeat([]float64{0.5}, p))
		var want [][]float64
		covered := func(y []float64) bool {
			return slices.ContainsFunc(want, func(z []float64) bool { return front.Below(z, y) })
		}
		for range 40 {
			y := draw()
			if added := archive.Add(&front.Point{Objectives: y}); added == covered(y) {
				t.Fatalf("seed %d: Add(%v) = %t beside %v", seed, y, added, want)
			} else if added {
				want = append(slices.DeleteFunc(want, func(z []float64) bool { return front.Below(y, z) }), y)
			}
		}
		slices.SortFunc(want, slices.Compare)
		if !slices.EqualFunc(archive.Points(), want, func(p *front.Point, y []float64) bool { return slices.Equal(p.Objectives, y) }) || archive.Len() != len(want) {
			t.Fatalf("seed %d: the archive has %d points, want %v", seed, archive.Len(), want)
		}
		bounds := archive.Root().Remains()
		for range 200 {
			y := draw()
			if inside := slices.ContainsFunc(bounds, func(c *LocalUpperBound) bool { return front.Below(y, c.Target) }); inside == covered(y) {
				t.Fatalf("seed %d: %v is covered and below a bound, or neither", seed, y)
			}
		}
	}
}

func TestEqualPointsAtZeroAreOne(t *testing.T) {
	archive := New(make(front.Rounding, 2), []float64{0, 0})
	if zero := (&front.Point{Objectives: []float64{0, 0}}); !archive.Add(zero) || archive.Add(zero) {
		t.Error("a point is not taken exactly once")
	}
}

func TestNearTiesDoNotAddUp(t *testing.T) {
	rounding := front.Rounding{{Noise: 1}, {Noise: 1}}
	anyCovers := func(rivals []*front.Point, p *front.Point) bool {
		return slices.ContainsFunc(rivals, func(q *front.Point) bool { return rounding.Covers(q.Objectives, p.Objectives) })
	}
	for axis := range 2 {
		var chain []*front.Point
		for i := range 20 {
			y := []float64{-10 * float64(i), -10 * float64(i)}
			y[axis] = 0.6 * float64(i)
			chain = append(chain, &front.Point{Objectives: y})
		}
		kept := rounding.Nondominated(chain)
		for _, p := range chain {
			if !anyCovers(kept, p) {
				t.Errorf("%v is lost", p.Objectives)
			}
		}
		for i, p := range kept {
			if anyCovers(kept[:i], p) || anyCovers(kept[i+1:], p) {
				t.Errorf("%v is kept although another covers it", p.Objectives)
			}
		}
	}
}
