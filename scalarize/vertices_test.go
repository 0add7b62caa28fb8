package scalarize_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/core"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/scalarize"
)

// mixtures is the model that mixes the given points.
func mixtures(points [][]float64) *model.Model {
	m := model.New()
	shares := make([]model.Expr, len(points))
	for i := range shares {
		shares[i] = m.Continuous(fmt.Sprint("x", i), 0, 1)
	}
	m.Require("whole", model.Sum(shares...).Equals(model.Const(1)))
	for k := range points[0] {
		var values []float64
		for _, y := range points {
			values = append(values, y[k])
		}
		m.Minimize(fmt.Sprint("y", k), model.Dot(values, shares))
	}
	return m
}

// bowl returns n points of a sphere that face the origin, each a vertex of the front, and then n midpoints, which are none.
// The objectives differ in their units.
func bowl(r *rand.Rand, n, p int) (points [][]float64) {
	for range n {
		y := make([]float64, p)
		for k := range y {
			y[k] = -0.05 - r.Float64()
		}
		floats.Scale(1/floats.Norm(y, 2), y)
		for k := range y {
			y[k] *= math.Pow(30, float64(k))
		}
		points = append(points, y)
	}
	for i := range n {
		middle := floats.AddTo(make([]float64, p), points[i], points[(i+1)%n])
		points = append(points, floats.ScaleTo(middle, 0.5, middle))
	}
	return points
}

// lattice returns the whole points of a paraboloid, many of which share a face, and all of which are vertices.
func lattice(side, p int) (points [][]float64) {
	for i := range int(math.Pow(float64(side), float64(p-1))) {
		y := make([]float64, p)
		for k := 1; k < p; k, i = k+1, i/side {
			y[k] = -float64(i % side)
			y[0] += y[k] * y[k]
		}
		points = append(points, y)
	}
	return points
}

func TestVerticesAreThePlantedOnes(t *testing.T) {
	for p := 2; p <= 5; p++ {
		const n = 25
		grid := lattice(7-p, p)
		for want, points := range map[int][][]float64{n: bowl(rand.New(rand.NewPCG(1, uint64(p))), n, p), -len(grid): grid} {
			result, err := scalarize.Vertices(t.Context(), newSolver(t, mixtures(points)), scalarize.Settings{})
			if want = max(want, -want); err != nil || len(result.Points) != want || result.Gap > 1e-7 || result.Heuristic {
				t.Errorf("%d objectives: %d points with the gap %g, want %d: %v", p, len(result.Points), result.Gap, want, err)
			}
		}
	}
}

// stopAfter is a context that ends once a number of subproblems have been posed.
type stopAfter struct {
	context.Context
	work *core.Work
	most int64
}

func (s stopAfter) Err() error {
	if s.work.Subproblems.Load() > s.most {
		return context.Canceled
	}
	return nil
}

// A solution is within the gap of the hull only if no weighted sum gains more than the gap from it.
func TestTheGapOfVerticesHoldsForCoarseAndStoppedRuns(t *testing.T) {
	for seed := range uint64(12) {
		r, p := rand.New(rand.NewPCG(seed, 2)), 2+int(seed%3)
		points := bowl(r, 60, p)
		solver := newSolver(t, mixtures(points))
		ctx, settings, stopped := t.Context(), scalarize.Settings{Tolerance: 0.03}, seed%2 == 0
		if stopped {
			ctx, settings = stopAfter{ctx, core.Of(solver).Work, int64(p*p + 10)}, scalarize.Settings{}
		}
		result, err := scalarize.Vertices(ctx, solver, settings)
		if err != nil || len(result.Points) >= 60 || math.IsInf(result.Gap, 1) || !stopped && result.Gap > settings.Tolerance {
			t.Fatalf("seed %d: %d points with the gap %g: %v", seed, len(result.Points), result.Gap, err)
		}
		for range 300 {
			if gain := randomGain(r, points, result); gain > result.Gap+1e-9 {
				t.Fatalf("seed %d: a weighted sum gains %g, but the gap is %g", seed, gain, result.Gap)
			}
		}
	}
}

// randomGain returns by how much the points beat a result in a random weighted sum, in units of its scale.
func randomGain(r *rand.Rand, points [][]float64, result front.Result) float64 {
	weights := make([]float64, len(result.Scale))
	for k, scale := range result.Scale {
		weights[k] = r.ExpFloat64() / scale
	}
	found, least := math.Inf(1), math.Inf(1)
	for _, p := range result.Points {
		found = min(found, floats.Dot(weights, p.Objectives))
	}
	for _, y := range points {
		least = min(least, floats.Dot(weights, y))
	}
	return (found - least) / floats.Dot(weights, result.Scale)
}

func TestVerticesRefuseOtherModels(t *testing.T) {
	integer := mixtures(lattice(3, 2))
	integer.Binary("open")
	for reason, m := range map[string]*model.Model{"nonlinear": parabola(), `"open" is integer`: integer} {
		if _, err := scalarize.Vertices(t.Context(), newSolver(t, m), scalarize.Settings{}); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want a refusal with %q", err, reason)
		}
	}
}
