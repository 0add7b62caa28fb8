package heuristics

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/model"
)

// The front is the simplex, so the target c is reached at c + t*direction with t = (1 - sum of c)/(sum of direction).
// Three points are levelled in pairs, which only comes near that.
func TestAMixtureOfTheEndsOfAFlatFrontIsOptimal(t *testing.T) {
	for p, within := range map[int]float64{2: 1e-5, 3: 0.05} {
		m, target, direction := model.New(), []float64{0.1, 0.3, 0.2}[:p], []float64{1, 2, 1}[:p]
		var x []model.Expr
		for k := range p {
			x = append(x, m.Continuous(fmt.Sprint("x", k), 0, 1))
			m.Minimize(fmt.Sprint("f", k), x[k])
		}
		m.Require("sum", model.Sum(x...).AtLeast(model.Const(1)))
		n, want := newRoot(t, m, direction), (1-floats.Sum(target))/floats.Sum(direction)
		for k := range p {
			end := make([]float64, p)
			end[k] = 1
			n.Incumbents = append(n.Incumbents, pointAt(t, n, end...))
		}
		n.Aim(target)
		if n.Bound, n.Precision = want-0.1, within; find(t, n, Mixture, 0) != nil {
			t.Errorf("%d objectives: a chord is taken although it is far from the bound", p)
		}
		n.Bound = want
		if got := n.Goal.Value(find(t, n, Mixture, 0)); math.Abs(got-want) > within {
			t.Errorf("%d objectives: got %g, want %g", p, got, want)
		}
	}
}

func TestAMixtureThroughAHoleIsRefused(t *testing.T) {
	m := model.New()
	x, y := m.Continuous("x", 0, 1), m.Continuous("y", 0, 1)
	m.Require("outside", x.Pow(2).Plus(y.Pow(2)).AtLeast(model.Const(1)))
	m.Minimize("x", x)
	m.Minimize("y", y)
	n := newRoot(t, m, []float64{1, 1})
	n.Incumbents = []*front.Point{pointAt(t, n, 1, 0), pointAt(t, n, 0, 1)}
	if n.Bound = 0.5; find(t, n, Mixture, 0) != nil {
		t.Error("the middle of the chord passes for feasible")
	}
}
