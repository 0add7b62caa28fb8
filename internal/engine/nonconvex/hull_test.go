package nonconvex

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// The variables of a scene. The indicators come from the third on, unless that is a product's.
const (
	auxIndex, argIndex, thirdIndex = 0, 1, 2
	sceneSize                      = 5
)

// scene is a part in a box, with samples of its points there.
type scene struct {
	name    string
	hulls   Hulls
	box     *domain.Domain
	samples []Vector
	slack   func(value float64) float64
}

func (s *scene) String() string {
	return fmt.Sprintf("%s with the states %v in %v to %v", s.name, s.hulls[0].States, s.box.Lower, s.box.Upper)
}

func newScene(name string, part Part, bounds ...expr.Interval) *scene {
	lower, upper := make([]float64, sceneSize), make([]float64, sceneSize)
	for j, b := range bounds {
		lower[j], upper[j] = b.Lower, b.Upper
	}
	part.Aux, part.Arg, part.Below, part.Above = auxIndex, argIndex, true, true
	integer := []bool{false, false, part.Shape != nil, true, true}
	return &scene{name: name, hulls: NewHulls([]Part{part}), box: domain.New(lower, upper, integer, nil)}
}

func productScene(r *rand.Rand) *scene {
	side := func() expr.Interval {
		return within(r, between(pick(r, -3.0, -1, 0, 1), pick(r, 1.0, 3)).Times(pick(r, 1, 1, -1, 1e-5, 1e6)))
	}
	x, y := side(), side()
	s := newScene("a product", Part{Times: thirdIndex}, expr.Everything(), x, y)
	s.slack = func(value float64) float64 { return 1e-12 * math.Abs(value) }
	const steps = 12
	for i := range (steps + 1) * (steps + 1) {
		a, b := x.Clamp(x.Lower+x.Width()*float64(i/(steps+1))/steps), y.Clamp(y.Lower+y.Width()*float64(i%(steps+1))/steps)
		s.samples = append(s.samples, Vector{a * b, a, b, 0, 0})
	}
	return s
}

// shapeScene is a function on its own, with a switch, or scaled by a binary or a choice.
func shapeScene(r *rand.Rand, f sampled) *scene {
	states, all := Always(), expr.Everything()
	factor := func() float64 { return pick(r, -2, 0, 0.5, 1, 3) }
	switch inverted := r.IntN(2) == 0; r.IntN(5) {
	case 0:
		off := expr.Point(pick(r, f.on.Lower, f.on.Clamp(0), f.on.Upper))
		states = []State{{thirdIndex, inverted, 1, within(r, f.on)}, {thirdIndex, !inverted, 1, off}}
	case 1:
		states = []State{{thirdIndex, false, factor(), all}, {thirdIndex, true, factor(), all}}
	case 2:
		states = []State{{thirdIndex, false, factor(), all}, {thirdIndex + 1, false, factor(), all}, {thirdIndex + 2, false, factor(), all}}
	}
	on, binary := within(r, f.on), between(0, 1)
	s := newScene(f.String(), Part{Times: None, Shape: f.Shape, States: states}, all, on, binary, binary, binary)
	s.slack = f.slack
	for _, state := range states {
		for _, p := range f.points(on.Intersect(state.Range)) {
			x := Vector{state.Factor * p.value, p.x, 0, 0, 0}
			if state.Indicator != None && !state.Inverted {
				x[state.Indicator] = 1
			}
			s.samples = append(s.samples, x)
		}
	}
	return s
}

func randomScene(r *rand.Rand) *scene {
	if r.IntN(5) == 0 {
		return productScene(r)
	}
	for {
		if s := shapeScene(r, randomShape(r)); len(s.samples) > 0 {
			return s
		}
	}
}

func (s *scene) sample(r *rand.Rand) Vector { return s.samples[r.IntN(len(s.samples))] }

// narrow cuts a side off one variable's range, next to a sample, and drops the samples there.
func (s *scene) narrow(r *rand.Rand) {
	j := pick(r, auxIndex, auxIndex, argIndex, thirdIndex)
	change, at := domain.Change{Variable: j, Lower: math.Inf(-1), Upper: math.Inf(1)}, s.sample(r)[j]
	margin := 0.0
	if j == auxIndex {
		margin = s.slack(at)
	}
	if r.IntN(2) == 0 {
		change.Lower = at - margin
	} else {
		change.Upper = at + margin
	}
	s.box.Narrow(change)
	s.samples = slices.DeleteFunc(s.samples, func(x Vector) bool { return x[j] < change.Lower+margin/2 || x[j] > change.Upper-margin/2 })
}

// relaxed returns a mean of two samples.
func (s *scene) relaxed(r *rand.Rand) Vector {
	a, b, share := s.sample(r), s.sample(r), r.Float64()
	x := make(Vector, sceneSize)
	for j := range x {
		x[j] = a[j] + share*(b[j]-a[j])
	}
	return x
}

func (s *scene) checkFloor(t *testing.T, entries sparse.Vector, floor float64) {
	t.Helper()
	for _, x := range s.samples {
		slack := s.slack(x[auxIndex])
		for _, e := range entries {
			slack += 1e-11 * math.Abs(e.Value*x[e.Index])
		}
		if !(entries.Dot(x) >= floor-slack) {
			t.Fatalf("%v: %v >= %g cuts off %v by %g", s, entries, floor, x, floor-entries.Dot(x))
		}
	}
}

// As in a search, the box shrinks while the cuts stay and get new right sides.
func TestCutsAndPropagationKeepEverySample(t *testing.T) {
	forSeeds(t, 200, func(t *testing.T, r *rand.Rand) {
		s := randomScene(r)
		h := &s.hulls[0]
		var cuts []Cut
		for range 5 {
			if !s.hulls.Propagate(s.box) || !h.Confine(s.box) {
				t.Fatalf("%v: nothing is left, not even %v", s, s.samples[0])
			}
			for j := range sceneSize {
				s.checkFloor(t, sparse.Vector{{Index: j, Value: 1}}, s.box.Lower[j])
				s.checkFloor(t, sparse.Vector{{Index: j, Value: -1}}, -s.box.Upper[j])
			}
			for _, cut := range cuts {
				s.checkFloor(t, cut.Entries, h.Floor(cut.Entries))
			}
			for range 4 {
				x := s.relaxed(r)
				x[auxIndex] += r.NormFloat64() * (s.sample(r)[auxIndex] - x[auxIndex])
				x[argIndex] = pick(r, x[argIndex], x[argIndex], s.sample(r)[argIndex])
				if cut := h.Separate(x); cut.Violation > 0 {
					s.checkFloor(t, cut.Entries, cut.Lower)
					cuts = append(cuts, cut)
				}
			}
			if s.narrow(r); len(s.samples) == 0 {
				return
			}
		}
	})
}

// envelope returns the least sign*x[Aux] of the means of samples that have the argument
// and the indicators of x. By duality it is the largest value of a concave function of a slope.
func (s *scene) envelope(x Vector, sign float64) float64 {
	height := func(slope float64) float64 {
		sum := slope * x[argIndex]
		for _, state := range s.hulls[0].States {
			least := math.MaxFloat64
			for _, p := range s.samples {
				if state.share(p) == 1 {
					least = min(least, sign*p[auxIndex]-slope*p[argIndex])
				}
			}
			sum += state.share(x) * least
		}
		return sum
	}
	lower, upper := -1e4, 1e4
	for range 70 {
		if a, b := (2*lower+upper)/3, (lower+2*upper)/3; height(a) < height(b) {
			lower = a
		} else {
			upper = b
		}
	}
	return height(lower)
}

func TestCutsReachTheConvexEnvelope(t *testing.T) {
	forSeeds(t, 200, func(t *testing.T, r *rand.Rand) {
		f := sampled{on: between(-2, 3)}
		f.tree = function(t, pick(r, "x^3 - 3*x", "sin(2*x)", "x*abs(x)^0.852", "exp(-x^2)", "x^2", "-abs(x - 1)", "x/(1 + x^2)", "x^4 - 4*x^2 + x"))
		f.Shape = NewShape(f.tree, f.on, false)
		s := shapeScene(r, f)
		if h := &s.hulls[0]; len(s.samples) > 0 && s.hulls.Propagate(s.box) && h.Confine(s.box) {
			const sampling = 0.01 // how far the samples' envelope can be above the true one, relative to the spread
			x, sign, depth := s.relaxed(r), pick(r, 1.0, -1), pick(r, 0.1, 1)*h.Spread()
			x[auxIndex] = sign * (s.envelope(x, sign) - depth)
			if got := h.Separate(x).Violation; depth > 1e-3 && (got < (1-shortfall)*(depth-sampling*h.Spread()) || got > depth+1e-6) {
				t.Errorf("%v: %v is %g beyond the envelope, but the cut's violation is %g", s, x, depth, got)
			}
		}
	})
}

func TestProductCutsAreMcCormicks(t *testing.T) {
	s := newScene("a product", Part{Times: thirdIndex}, expr.Everything(), between(-1, 3), between(2, 4))
	s.hulls[0].Confine(s.box)
	// At (2, 3) the product is at least 4*2 + 3*3 - 12 and at most 2*2 + 3*3 - 6.
	for aux, want := range map[float64]float64{3: 2, 5: 0, 6: 0, 7: 0, 10: 3} {
		if got := s.hulls[0].Separate(Vector{aux, 2, 3}).Violation; math.Abs(got-want) > 1e-9 {
			t.Errorf("the violation at %g is %g, want %g", aux, got, want)
		}
	}
}

// A search that took these for errors would split a range without end.
func TestTheMarginOfAFloorIsNoError(t *testing.T) {
	shape := NewShape(function(t, "x^3 - x"), between(-2, 2), false)
	for _, at := range []float64{0, 1e-9, 0.5, 1} {
		s := newScene("a cubic", Part{Times: None, Shape: shape, States: Always()}, expr.Everything(), expr.Point(at))
		h := &s.hulls[0]
		h.Confine(s.box)
		floor := h.Floor(sparse.Vector{{Index: auxIndex, Value: 1}})
		if harm, _ := h.Error(Vector{floor, at}); harm != 0 {
			t.Errorf("the floor at %g has the error %g", at, harm)
		}
		if harm, _ := h.Error(Vector{floor - 1e-8, at}); math.Abs(harm-1e-8) > 1e-11 {
			t.Errorf("1e-8 below the floor at %g the error is %g", at, harm)
		}
	}
}
