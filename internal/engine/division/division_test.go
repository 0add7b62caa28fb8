package division

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBoxesFillSpaceAndShareTheWork(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range 40 {
		p, count := 2+seed%4, 1+random.IntN(20)
		draw := func(spread float64) (y []float64) {
			for range p {
				y = append(y, spread*random.NormFloat64())
			}
			return y
		}
		samples, total := make([]Sample, []int{1, 3, 2000}[seed%3]), 0.0
		for i := range samples {
			samples[i] = Sample{draw(1), 1 + random.Float64()}
			total += samples[i].Work
		}
		boxes := Divide(samples, slices.Repeat([]float64{1}, p), count)
		for range 200 {
			if y := draw(3); len(boxes) != count || !slices.ContainsFunc(boxes, func(b Box) bool { return b.Holds(y) }) {
				t.Fatalf("none of %d boxes, for %d, holds %v", len(boxes), count, y)
			}
		}
		for _, b := range boxes {
			work := 0.0
			for _, s := range samples {
				if b.Holds(s.At) {
					work += s.Work
				}
			}
			if share := work / total * float64(count); len(samples) > 3 && math.Abs(share-1) > 0.1 {
				t.Errorf("a box of %d has %g times its share", count, share)
			}
		}
	}
}
