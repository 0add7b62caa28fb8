package compact

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/goal"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// randomForm returns a small Integral form with rows of every kind, some in units that no binary number holds exactly.
func randomForm(r *rand.Rand) *extended.Form {
	form, inside := &extended.Form{}, []float64{}
	for range 6 + r.IntN(5) {
		lower, width := 0.0, 1
		if r.IntN(5) == 0 {
			lower, width = float64(r.IntN(4)-2), r.IntN(4)
		}
		form.Lower, form.Upper, form.Integer = append(form.Lower, lower), append(form.Upper, lower+float64(width)), append(form.Integer, true)
		inside = append(inside, lower+float64(r.IntN(width+1)))
	}
	sum := func(density float64, coefficient func() int) (entries sparse.Vector) {
		for j := range inside {
			if r.Float64() < density {
				entries = append(entries, sparse.Entry{Index: j, Value: float64(coefficient())})
			}
		}
		return sparse.Merge(entries)
	}
	for range 1 + r.IntN(6) {
		entries := sum(0.5, []func() int{func() int { return 1 }, func() int { return r.IntN(15) - 4 }}[r.IntN(2)]).Times([]float64{1, 0.37, 1e4}[r.IntN(3)])
		at, margin := entries.Dot(inside), 0.3*r.Float64()*math.Abs(entries.Dot(form.Upper))
		limits := [][2]float64{{math.Inf(-1), at + margin}, {at - margin, math.Inf(1)}, {at - margin, at + margin}, {at, at}}[r.IntN(4)]
		form.Rows = append(form.Rows, sparse.Row{Entries: entries, Lower: limits[0], Upper: limits[1]})
	}
	for range 2 + r.IntN(2) {
		entries := sum(0.9, func() int { return r.IntN(41) - 20 })
		form.Objectives = append(form.Objectives, extended.Objective{Entries: entries, Constant: float64(r.IntN(100)), Step: 1 - 1e-6, Lattice: 1, Unit: 1})
	}
	return form
}

// pointAt returns nil for what is no solution.
func pointAt(form *extended.Form, x []float64) *front.Point {
	for _, row := range form.Rows {
		if at := row.Entries.Dot(x); max(row.Lower-at, at-row.Upper) > 1e-9 {
			return nil
		}
	}
	return &front.Point{Objectives: (&goal.Goal{Form: form}).Objectives(func(j int) float64 { return x[j] })}
}

func enumerate(form *extended.Form, x []float64) (points []*front.Point) {
	j := len(x)
	if j == len(form.Lower) {
		return slices.DeleteFunc([]*front.Point{pointAt(form, x)}, func(p *front.Point) bool { return p == nil })
	}
	for value := form.Lower[j]; value <= form.Upper[j]; value++ {
		points = append(points, enumerate(form, append(x, value))...)
	}
	return points
}

// searchAll searches the whole form, and then each box that a search leaves after so many nodes. It counts those boxes.
func searchAll(form *extended.Form, shift float64, nodes int) (found *archive.Archive, resumed int) {
	ones := slices.Repeat([]float64{1}, len(form.Objectives))
	found = archive.Start{Scale: ones}.Archive(form)
	tree := New(form, nil, ones)
	for boxes := [][]domain.Change{nil}; len(boxes) > 0; boxes, resumed = boxes[1:], resumed+1 {
		task := Task{Lower: slices.Clone(form.Lower), Upper: slices.Clone(form.Upper), Zones: zones{found.Root()}, Shift: shift}
		for _, c := range boxes[0] {
			task.Lower[c.Variable], task.Upper[c.Variable] = c.Lower, c.Upper
		}
		task.Offer = func(x []float64) {
			if p := pointAt(form, x); p != nil {
				found.Add(p)
			}
		}
		visited := 0
		task.Continue = func(more, _ int) bool {
			visited += more
			return visited < nodes
		}
		tree.pollWork = 0
		for _, changes := range tree.Search(task) {
			boxes = append(boxes, slices.Concat(boxes[0], changes))
		}
	}
	return found, resumed - 1
}

func values(points []*front.Point) (list [][]float64) {
	for _, p := range points {
		list = append(list, p.Objectives)
	}
	return list
}

func TestSearchFindsTheFrontOfAnEnumeration(t *testing.T) {
	resumed := 0
	for seed := range uint64(600) {
		form := randomForm(rand.New(rand.NewPCG(seed, 0)))
		found, boxes := searchAll(form, 0, []int{math.MaxInt, 3}[seed%2])
		got, want := values(found.Points()), values(form.Rounding().Nondominated(enumerate(form, nil)))
		if resumed += boxes; !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
	if resumed < 300 {
		t.Errorf("only %d boxes were resumed", resumed)
	}
}

func TestShiftedTargetsLeaveNoPointBeyondThem(t *testing.T) {
	const shift = 6
	skipped := 0
	for seed := range uint64(200) {
		form := randomForm(rand.New(rand.NewPCG(seed, 1)))
		found, _ := searchAll(form, shift, math.MaxInt)
		for _, p := range enumerate(form, nil) {
			if !found.Covers(p.Objectives) {
				skipped++
			}
			if floats.AddConst(shift, p.Objectives); !found.Covers(p.Objectives) {
				t.Fatalf("seed %d: no point covers %v", seed, p.Objectives)
			}
		}
	}
	if skipped == 0 {
		t.Error("the shift has spared no point")
	}
}

// The inverse is never computed afresh, so the proofs must hold whatever errors it gathers.
func TestABadInverseLosesNoPoint(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 2))
		form := randomForm(r)
		ones := slices.Repeat([]float64{1}, len(form.Objectives))
		found, tree := archive.Start{Scale: ones}.Archive(form), New(form, nil, ones)
		tree.pollWork = 0
		tree.Search(Task{
			Lower: form.Lower, Upper: form.Upper, Zones: zones{found.Root()},
			Offer: func(x []float64) {
				if p := pointAt(form, x); p != nil {
					found.Add(p)
				}
			},
			Continue: func(int, int) bool {
				for _, s := range tree.nodes {
					for _, line := range s.inverse {
						line[r.IntN(len(line))] += []float64{1e-6, 1e-2, 1}[seed%3] * r.NormFloat64()
					}
				}
				return true
			},
		})
		if got, want := values(found.Points()), values(form.Rounding().Nondominated(enumerate(form, nil))); !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
