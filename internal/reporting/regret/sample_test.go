package regret

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// simplex returns random points that sum to 1, in objectives of one sense.
func simplex(count, objectives int, sense reporting.Sense) reporting.Front {
	random := rand.New(rand.NewPCG(3, 4))
	f := reporting.Front{Objectives: slices.Repeat([]reporting.Objective{{Sense: sense}}, objectives)}
	for range count {
		point, sum := make([]float64, objectives), 0.0
		for k := range point {
			point[k] = random.ExpFloat64()
			sum += point[k]
		}
		for k := range point {
			point[k] /= sum
		}
		f.Points = append(f.Points, point)
	}
	return f
}

func TestSampleKeepsRangesAndStatesItsGap(t *testing.T) {
	const count, wanted = 200, 17
	for objectives, enough := range map[int]float64{2: 0.011, 3: 0.08, 5: 0.35} {
		for _, sense := range []reporting.Sense{reporting.Minimize, reporting.Maximize, reporting.UnknownSense} {
			whole := simplex(2000, objectives, sense)
			whole.Numbers = reporting.Sequence(1, len(whole.Points))
			chosen := New(whole).Sample(count, wanted)
			if len(chosen) > count || len(chosen) < count/2 || !slices.Contains(chosen, wanted) {
				t.Errorf("%d objectives: chose %v", objectives, chosen)
			}
			sample, ranges := whole.Only(chosen...), make([]float64, objectives)
			for k := range ranges {
				low, high := reporting.Range(whole.Points, k)
				if a, b := reporting.Range(sample.Points, k); a != low || b != high {
					t.Errorf("%d objectives: number %d lost an end", objectives, k)
				}
				ranges[k] = high - low
			}
			want := 0.0
			for _, z := range whole.Points {
				least := math.Inf(1)
				for _, y := range sample.Points {
					worst := 0.0
					for k := range y {
						d := sense.Sign() * (y[k] - z[k]) / ranges[k]
						if sense == reporting.UnknownSense {
							d = math.Abs(d)
						}
						worst = max(worst, d)
					}
					least = min(least, worst)
				}
				want = max(want, least)
			}
			if got := New(whole).Gap(chosen); math.Abs(got-want) > 1e-12 || got > enough {
				t.Errorf("%d objectives, sense %q: the gap is %v, want %v, and at most %v", objectives, sense, got, want, enough)
			}
		}
	}
}

func BenchmarkSample(b *testing.B) {
	f := New(simplex(100_000, 3, reporting.Minimize))
	for b.Loop() {
		f.Gap(f.Sample(10_000))
	}
}
