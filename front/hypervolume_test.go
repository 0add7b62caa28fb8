package front

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func volumeOf(t *testing.T, points [][]float64, reference []float64) float64 {
	t.Helper()
	volume, err := Hypervolume(t.Context(), pointsOf(points...), reference)
	if err != nil {
		t.Fatal(err)
	}
	return volume
}

func drawPoints(count, p int, value func() float64) [][]float64 {
	points := make([][]float64, count)
	for i := range points {
		for range p {
			points[i] = append(points[i], value())
		}
	}
	return points
}

func euclidean(a, b []float64) (distance float64) {
	for k := range a {
		distance = math.Hypot(distance, a[k]-b[k])
	}
	return distance
}

// onSphere returns nondominated points of the unit sphere.
func onSphere(random *rand.Rand, count, p int) [][]float64 {
	points := drawPoints(count, p, func() float64 { return math.Abs(random.NormFloat64()) })
	for _, y := range points {
		length := euclidean(y, make([]float64, p))
		for k := range y {
			y[k] /= length
		}
	}
	return points
}

func TestHypervolumeByHand(t *testing.T) {
	for _, c := range []struct {
		points    [][]float64
		reference []float64
		want      float64
	}{
		{nil, []float64{1, 1}, 0},
		{[][]float64{{3}, {1}}, []float64{4}, 3},
		{[][]float64{{1, 3}, {2, 2}, {3, 1}}, []float64{4, 4}, 6},
		{[][]float64{{1, 1}, {1, 1}, {2, 3}, {0, 5}, {4, 0}}, []float64{4, 4}, 9},
		{[][]float64{{0, 1, 1}, {1, 0, 1}, {1, 1, 0}}, []float64{2, 2, 2}, 4},
		{[][]float64{{0, 1, 1, 1}, {1, 1, 1, 0}}, []float64{2, 3, 4, 5}, 48 + 30 - 24},
	} {
		if got := volumeOf(t, c.points, c.reference); got != c.want {
			t.Errorf("%v below %v: got %v, want %v", c.points, c.reference, got, c.want)
		}
	}
}

// Small whole coordinates give many ties, repeats and points outside the reference.
func TestHypervolumeCountsCells(t *testing.T) {
	const side = 4
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		p := 1 + trial%6
		points := drawPoints(1+random.IntN(40), p, func() float64 { return float64(random.IntN(side + 2)) })
		want, cell := 0.0, make([]float64, p)
		for number := range int(math.Pow(side, float64(p))) {
			for k := range cell {
				cell[k], number = float64(number%side), number/side
			}
			if slices.ContainsFunc(points, func(y []float64) bool { return excess(y, cell) <= 0 }) {
				want++
			}
		}
		if got := volumeOf(t, points, slices.Repeat([]float64{side}, p)); got != want {
			t.Fatalf("%v: got %v, want %v", points, got, want)
		}
	}
}

func TestHypervolumeByInclusionAndExclusion(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 70 {
		p := 2 + trial%7
		points, want := onSphere(random, 10, p), 0.0
		for subset := uint(1); subset < 1<<len(points); subset++ {
			common := float64(bits.OnesCount(subset)%2*2 - 1)
			for k := range p {
				worst := 0.0
				for i, y := range points {
					worst = max(worst, y[k]*float64(subset>>i&1))
				}
				common *= 1 - worst
			}
			want += common
		}
		if got := volumeOf(t, points, slices.Repeat([]float64{1}, p)); math.Abs(got-want) > 1e-12 {
			t.Fatalf("%v: got %v, want %v", points, got, want)
		}
	}
}

func TestHypervolumeStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	random := rand.New(rand.NewPCG(3, 3))
	for p, unfinished := range map[int]bool{3: false, 12: true} {
		a := Assess(ctx, [][]*Point{pointsOf(onSphere(random, 500, p)...)})
		if score := a.Scores[0]; a.Unfinished != unfinished || math.IsNaN(score.Hypervolume) != unfinished || score.Coverage != 1 {
			t.Errorf("%d objectives: %+v", p, a)
		}
	}
}

func BenchmarkAssess(b *testing.B) {
	for _, size := range [][2]int{{2, 100_000}, {3, 100_000}, {4, 10_000}, {5, 2000}, {6, 1000}, {8, 200}} {
		b.Run(fmt.Sprintf("%d objectives %d points", size[0], size[1]), func(b *testing.B) {
			points := pointsOf(onSphere(rand.New(rand.NewPCG(4, 4)), size[1], size[0])...)
			for b.Loop() {
				Assess(b.Context(), [][]*Point{points})
			}
		})
	}
}
