package regret

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/reporting"
)

func frontOf(points [][]float64, maximize ...bool) reporting.Front {
	f := front.Front{Values: points}
	for _, m := range maximize {
		f.Objectives = append(f.Objectives, front.Objective{Maximize: m})
	}
	return reporting.NewFront("", f)
}

// curve samples y = shape(x) on [0, 1], with x in other units and y maximized as -y.
func curve(shape func(x float64) float64) Front {
	var points [][]float64
	for i := range 1001 {
		x := float64(i) / 1000
		points = append(points, []float64{5e6 + 300*x, -0.01 * shape(x)})
	}
	return New(frontOf(points, false, true))
}

func TestRulesMatchClosedForms(t *testing.T) {
	parabola := curve(func(x float64) float64 { return (1 - x) * (1 - x) })
	for name, c := range map[string]struct{ got, want int }{
		"the knee has slope -1":      {parabola.Knee(), 500},
		"balanced is (3-sqrt 5)/2":   {parabola.Balanced(), 382},
		"weights 1:2 give slope -.5": {parabola.Weighted([]float64{1, 2}), 750},
		"huge weights":               {parabola.Weighted([]float64{0.8e308, 1.6e308}), 750},
		"one weight":                 {parabola.Weighted([]float64{0, 1}), 1000},
		"a target in one objective":  {parabola.Nearest([]float64{math.NaN(), -0.0004}), 800},
		"a target on the normal":     {parabola.Nearest([]float64{5e6 + 300*0.4, -0.0015}), 500},
		"a line has no knee":         {curve(func(x float64) float64 { return 1 - x + 1e-8*math.Sin(50*x) }).Knee(), 500},
		"nor has a hollow front":     {curve(func(x float64) float64 { return 1 - x*x }).Knee(), 618},
		"a single point":             {New(frontOf([][]float64{{1, 2}}, true, false)).Knee(), 0},
	} {
		if c.got != c.want {
			t.Errorf("%s: got point %d, want %d", name, c.got, c.want)
		}
	}
}

func TestKneeOfThreeObjectives(t *testing.T) {
	points := [][]float64{{0, 10, 10, 7}, {10, 0, 10, 7}, {10, 10, 0, 7}, {5, 5, 5, 7}, {1, 2, 8, 7}, {1, 3, 7.5, 7}}
	minimize := make([]bool, 4)
	if f := New(frontOf(points, minimize...)); f.Knee() != 4 || f.Balanced() != 3 {
		t.Errorf("the knee is %d and the balanced point %d, want 4 and 3", f.Knee(), f.Balanced())
	}
	if got := KneeIn(frontOf(points, minimize...), []int{1, 2}); got != 3 {
		t.Errorf("the knee in two objectives is %d, want 3", got)
	}
	if got := KneeIn(frontOf(points[3:], minimize...), []int{0}); got != 1 {
		t.Errorf("the best in one objective is %d, want 1", got)
	}
}

func TestBalancedPoint(t *testing.T) {
	for name, c := range map[string]struct {
		points [][]float64 // The first objective is maximized.
		want   int
	}{
		"one point":                {[][]float64{{1, 2, 3}}, 0},
		"units do not matter":      {[][]float64{{0, 0, 1}, {0.3, 1e5, 1}, {0.6, 4e5, 1}, {1, 1e6, 1}}, 2},
		"rounding is not a range":  {[][]float64{{0, 0, 1}, {5, 5, 1 + 1e-15}, {10, 10, 1}}, 1},
		"the sum breaks a tie":     {[][]float64{{0, 0, 10}, {5, 3, 4}, {5, 4, 1}, {10, 10, 0}}, 2},
		"the first breaks another": {[][]float64{{0, 0, 0}, {1, 1, 0}}, 0},
	} {
		if got := New(frontOf(c.points, true, false, false)).Balanced(); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestNondominated(t *testing.T) {
	got := Nondominated(frontOf([][]float64{{3, 3}, {2, 1}, {1, 1}, {3, 3}, {4, 2}}, false, true))
	if !slices.Equal(got, []int{0, 2}) && !slices.Equal(got, []int{2, 3}) {
		t.Errorf("got %v", got)
	}
}

// sphere returns points of which none dominates another.
func sphere(random *rand.Rand, count, objectives int) [][]float64 {
	points := make([][]float64, count)
	for i := range points {
		length := 0.0
		for k := range objectives {
			points[i] = append(points[i], random.Float64())
			length = math.Hypot(length, points[i][k])
		}
		for k := range objectives {
			points[i][k] *= float64(1+k) / length
		}
	}
	return points
}

// gapOf follows the definition, for maximized points and a set of their indices.
func gapOf(points [][]float64, set uint) (gap float64) {
	for _, z := range points {
		least := math.Inf(1)
		for i, y := range points {
			if set>>i&1 == 0 {
				continue
			}
			worst := 0.0
			for k := range y {
				low, high := y[k], y[k]
				for _, p := range points {
					low, high = min(low, p[k]), max(high, p[k])
				}
				worst = max(worst, (z[k]-y[k])/(high-low))
			}
			least = min(least, worst)
		}
		gap = max(gap, least)
	}
	return gap
}

func TestThinningAgainstEnumeration(t *testing.T) {
	var heuristic, optimal float64
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		objectives, points := 2+int(seed%3), 2+random.IntN(9)
		front, count := sphere(random, points, objectives), 1+random.IntN(points+1)
		chosen, gap := New(frontOf(front, slices.Repeat([]bool{true}, objectives)...)).Thin(count)
		set, least := uint(0), math.Inf(1)
		for _, i := range chosen {
			set |= 1 << i
		}
		if count = min(count, points); len(chosen) != count || bits.OnesCount(set) != count || math.Abs(gap-gapOf(front, set)) > 1e-12 {
			t.Fatalf("seed %d: %v with gap %g, want %d points and the gap %g", seed, chosen, gap, count, gapOf(front, set))
		}
		for other := range uint(1) << points {
			if bits.OnesCount(other) == count {
				least = min(least, gapOf(front, other))
			}
		}
		if objectives > 2 && count > 1 {
			heuristic, optimal = heuristic+gap, optimal+least
		} else if gap > least+1e-12 {
			t.Fatalf("seed %d: the gap is %g, but %g is possible", seed, gap, least)
		}
	}
	if t.Logf("the local search is %.1f%% above the optimum", 100*(heuristic/optimal-1)); heuristic > 1.1*optimal {
		t.Fail()
	}
}

func TestALineIsThinnedEvenly(t *testing.T) {
	chosen, gap := curve(func(x float64) float64 { return 1 - x }).Thin(7)
	if want := []int{71, 214, 357, 500, 643, 786, 929}; !slices.Equal(chosen, want) || math.Abs(gap-0.071) > 1e-9 {
		t.Errorf("got %v with gap %g, want %v with 0.071", chosen, gap, want)
	}
}

func BenchmarkThin(b *testing.B) {
	for name, objectives := range map[string]int{"two": 2, "four": 4} {
		f := New(frontOf(sphere(rand.New(rand.NewPCG(1, 1)), 100_000, objectives), make([]bool, objectives)...))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f.Thin(20)
			}
		})
	}
}
