package front

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func pointsOf(values ...[]float64) (points []*Point) {
	for _, y := range values {
		points = append(points, &Point{Objectives: y})
	}
	return points
}

func wantClose[T Assessment | Score](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-12), cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
}

func TestAssessByHand(t *testing.T) {
	// Normalized: (0, 1), (0.5, 0.5), (1, 0); then (0, 1), (0.75, 0.5); then nothing.
	got := Assess(t.Context(), [][]*Point{
		pointsOf([]float64{10, 0}, []float64{12, -100}, []float64{14, -200}),
		pointsOf([]float64{10, 0}, []float64{13, -100}),
		nil,
	})
	undefined, toEnd, between := math.NaN(), math.Hypot(0.25, 0.5), math.Hypot(0.75, 0.5)
	wantClose(t, Assessment{
		ReferenceSize: 3, Ideal: []float64{10, -200}, Nadir: []float64{14, 0}, Scale: []float64{4, 200},
		Scores: []Score{
			{Hypervolume: 0.46, Coverage: 1, Covers: []float64{1, 1, undefined}},
			{
				Dominated: 1, Hypervolume: 0.285, Epsilon: 0.5, IGDPlus: 0.25, Spread: toEnd / (toEnd + 2*between),
				Coverage: 1.0 / 3, Covers: []float64{1.0 / 3, 1, undefined},
			},
			{Epsilon: undefined, IGDPlus: undefined, Spread: undefined, Covers: []float64{0, 0, undefined}},
		},
	}, got)
}

func TestAssessWithoutRange(t *testing.T) {
	got := Assess(t.Context(), [][]*Point{pointsOf([]float64{20, 0}, []float64{20, 0}), pointsOf([]float64{21, 0})})
	wantClose(t, Assessment{
		ReferenceSize: 1, Ideal: []float64{20, 0}, Nadir: []float64{20, 0}, Scale: []float64{20, 0.01},
		Scores: []Score{
			{Hypervolume: 1.21, Spread: math.NaN(), Coverage: 1, Covers: []float64{1, 1}},
			{Dominated: 1, Hypervolume: 1.05 * 1.1, Epsilon: 0.05, IGDPlus: 0.05, Spread: math.NaN(), Covers: []float64{0, 1}},
		},
	}, got)
	if none := Assess(t.Context(), [][]*Point{nil}); none.ReferenceSize != 0 || !math.IsNaN(none.Scores[0].Coverage) {
		t.Errorf("no points at all: %+v", none)
	}
}

func TestRoundingDominatesNothing(t *testing.T) {
	got := Assess(t.Context(), [][]*Point{
		pointsOf([]float64{0, 1e6}, []float64{500, 500}, []float64{1e6, 0}),
		pointsOf([]float64{1e-10, 1e6 + 1e-4}, []float64{500, 500.00001}, []float64{1e6, 0}),
	})
	if second := got.Scores[1]; got.ReferenceSize != 3 || second.Dominated != 1 || second.Covers[0] != 2.0/3 {
		t.Errorf("%+v", got)
	}
}

// scoreByDefinition compares every pair of points of a, which is nondominated, and b.
func scoreByDefinition(a, b, reference [][]float64) (score Score) {
	least := func(points [][]float64, target []float64, distance metric) float64 {
		least := math.Inf(1)
		for _, y := range points {
			least = min(least, distance(y, target))
		}
		return least
	}
	for _, r := range reference {
		score.Epsilon = max(score.Epsilon, least(a, r, excess))
		score.IGDPlus += least(a, r, shortfall) / float64(len(reference))
		if least(a, r, excess) <= 0 {
			score.Coverage += 1 / float64(len(reference))
		}
	}
	score.Covers = []float64{1, 0}
	for _, y := range b {
		if least(a, y, excess) <= 0 {
			score.Covers[1] += 1 / float64(len(b))
		}
	}
	var ends, sum, deviation float64
	var distances []float64
	for i, y := range a {
		if least(b, y, excess) < 0 {
			score.Dominated++
		}
		distances = append(distances, least(slices.Concat(a[:i], a[i+1:]), y, euclidean))
		sum += distances[i]
	}
	for _, d := range distances {
		deviation += math.Abs(d - sum/float64(len(a)))
	}
	for _, r := range reference {
		for _, value := range r {
			if value == 0 {
				ends += least(a, r, euclidean)
			}
		}
	}
	score.Spread = (ends + deviation) / (ends + sum)
	return score
}

func TestAssessAgainstEveryPair(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for p := 2; p <= 5; p++ {
		a, b := onSphere(random, 150, p), onSphere(random, 100, p)
		for _, y := range b {
			for k := range y {
				y[k] *= 0.8 + 0.4*random.Float64()
			}
		}
		got := Assess(t.Context(), [][]*Point{pointsOf(a...), pointsOf(b...)})
		all := slices.Concat(a, b)
		for _, y := range all {
			for k := range y {
				y[k] = (y[k] - got.Ideal[k]) / got.Scale[k]
			}
		}
		reference := slices.DeleteFunc(slices.Clone(all), func(r []float64) bool {
			return slices.ContainsFunc(all, func(y []float64) bool { return excess(y, r) < 0 })
		})
		want := scoreByDefinition(a, b, reference)
		want.Hypervolume = volumeOf(t, a, slices.Repeat([]float64{ReferenceLevel}, p))
		wantClose(t, want, got.Scores[0])
		if got.ReferenceSize != len(reference) || want.Dominated == 0 {
			t.Errorf("%d objectives: %d reference points, want %d; %d dominated", p, got.ReferenceSize, len(reference), want.Dominated)
		}
	}
}
