package archive

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/front"
)

// follow replaces the dead ones among some bounds by their successors.
func follow(v *View, bounds []*LocalUpperBound) (live []*LocalUpperBound) {
	for _, c := range bounds {
		if v.Live(c) {
			live = append(live, c)
		} else {
			live = append(live, follow(v, v.Successors(c))...)
		}
	}
	return live
}

// Three views add crowded points and merge at random. Each follows its own share of the first bounds, as a worker does.
func TestViewsLoseNoBound(t *testing.T) {
	missed := 0
	for seed := range uint64(400) {
		r, p := rand.New(rand.NewPCG(seed, 0)), 2+int(seed%3)
		draw := func(sum int) *front.Point {
			y := make([]float64, p)
			for range sum + r.IntN(4) {
				y[r.IntN(p)] += float64(1 + r.IntN(2))
			}
			return &front.Point{Objectives: y}
		}
		a, all := New(make(front.Rounding, p), slices.Repeat([]float64{0.5}, p)), []*front.Point{}
		for range 10 {
			all = append(all, draw(16))
			a.Add(all[len(all)-1])
		}
		views, held := []*View{a.View(), a.View(), a.View()}, make([][]*LocalUpperBound, 3)
		known := [][]*front.Point{slices.Clone(all), slices.Clone(all), slices.Clone(all)}
		for i, c := range a.Root().Remains() {
			held[i%3] = append(held[i%3], c)
		}
		first, merged := slices.Clone(held), slices.Clone(all)
		merge := func(i int) {
			for _, c := range views[i].Merge() {
				if slices.Contains(follow(nil, first[i]), c) {
					held[i], missed = append(held[i], c), missed+1
				}
			}
			merged = append(merged, known[i]...)
			known[i] = a.rounding.Nondominated(merged)
		}
		for step := range 40 {
			i, point := r.IntN(3), draw(14-step/5)
			covered := slices.ContainsFunc(known[i], func(q *front.Point) bool { return front.Below(q.Objectives, point.Objectives) })
			if views[i].Reaches(point.Objectives) == covered || views[i].Add(point) == covered {
				t.Fatalf("seed %d: a view is wrong about %v", seed, point.Objectives)
			}
			if all, known[i] = append(all, point), append(known[i], point); r.IntN(2) == 0 {
				held[i] = follow(views[i], held[i])
			}
			if r.IntN(4) == 0 {
				merge(i)
			}
		}
		for i := range views {
			merge(i)
		}
		same := func(p, q *front.Point) bool { return slices.Equal(p.Objectives, q.Objectives) }
		if want := a.rounding.Nondominated(all); !slices.EqualFunc(a.Points(), want, same) || a.Len() != len(want) {
			t.Fatalf("seed %d: the archive has %d points, want %d", seed, a.Len(), len(want))
		}
		got, want := follow(nil, slices.Concat(held...)), a.Root().Remains()
		if len(got) != len(want) || slices.ContainsFunc(want, func(c *LocalUpperBound) bool { return !slices.Contains(got, c) }) {
			t.Fatalf("seed %d: the views hold %d bounds, want the archive's %d", seed, len(got), len(want))
		}
	}
	if missed < 50 {
		t.Errorf("only %d bounds were missed", missed)
	}
}

func TestAClaimReachesTheOthersAtTheirNextMerge(t *testing.T) {
	a := New(make(front.Rounding, 2), []float64{0, 0})
	one, other := a.View(), a.View()
	if !one.Claim(a.Root()) || one.Claim(a.Root()) {
		t.Error("a view does not get a bound exactly once")
	}
	if one.Merge(); other.Claimed(a.Root()) || !one.Claimed(a.Root()) {
		t.Error("a merge shows the claim to another view, or hides it from its own")
	}
	if other.Merge(); other.Claim(a.Root()) {
		t.Error("a bound is claimed twice")
	}
}
