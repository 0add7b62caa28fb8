package nonconvex

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

const (
	// mostDivisions limits that work for one function. What is left stays unclear, which is only weaker.
	mostDivisions = 6000
	// mostPoints is the size up to which the domain of an integer argument is listed.
	mostPoints = 128
	// largestBend limits the second derivatives that are differentiated again.
	largestBend = 4000
)

// curvature is the sign of the second derivative, if that has one.
type curvature float64

const (
	concave curvature = iota - 1
	straight
	convex
	unclear
)

// Shape is a function of one variable, divided where its curvature changes
// (D'Ambrosio, Lee and Waechter 2009). It is read-only once built.
type Shape struct {
	formula
	trees  expr.Curve // for interval arithmetic
	pieces []piece
	unit   float64 // what rounding errors near zero are relative to
	power  float64 // p if the function is sign(x)*|x|^p, or 0
}

// knot is a point of the graph, with the slope on the side of its piece.
type knot struct{ x, value, slope float64 }

// piece is a stretch of one curvature.
type piece struct {
	left, right knot
	curvature   curvature
	// If that is unclear, bend bounds the size of the second derivative and values encloses the function.
	bend   float64
	values expr.Interval
}

func (p *piece) on() expr.Interval { return expr.Interval{Lower: p.left.x, Upper: p.right.x} }

// NewShape analyses a function of one variable on a domain. It returns nil unless the
// function is defined there, poles apart, and for a maximum, whose curvature intervals do not show.
func NewShape(function *expr.Node, on expr.Interval, integer bool) *Shape {
	s := &Shape{trees: expr.NewCurve(function)}
	if p := signedPower(s.trees.Formula); p != 0 {
		x := expr.Var(expr.Argument)
		s.power, s.trees = p, expr.NewCurve(expr.Product(expr.Apply(expr.OpSign, x), expr.Pow(expr.Apply(expr.OpAbs, x), p)))
	}
	s.formula = compile(s.trees.Formula)
	if integer && on.Width() < mostPoints {
		s.list(on)
	} else if hasMaximum(function) || !s.divide(on) {
		return nil
	}
	for i := range s.pieces {
		s.unit = max(s.unit, magnitude(s.pieces[i].left.value), magnitude(s.pieces[i].right.value))
	}
	s.unit = min(s.unit, 1)
	return s
}

func hasMaximum(n *expr.Node) bool {
	return n.Op == expr.OpMax || slices.ContainsFunc(n.Args, hasMaximum)
}

// magnitude is |v|, or 0 for what is not a number.
func magnitude(v float64) float64 {
	if math.IsNaN(v) {
		return 0
	}
	return math.Abs(v)
}

// list makes a piece of each whole number at which the function is defined.
func (s *Shape) list(on expr.Interval) {
	for k := range int(on.Width()) + 1 {
		x := on.Lower + float64(k)
		if value := s.Value(x); expr.Finite(value) {
			s.pieces = append(s.pieces, piece{left: knot{x, value, 0}, right: knot{x, value, 0}})
		}
	}
}

// divide finds the pieces by interval arithmetic, the wide stretches first. Zero
// is always a joint, since that is where abs has its kink and powers have their poles.
func (s *Shape) divide(on expr.Interval) (defined bool) {
	var third *expr.Node
	if s.trees.Second.Size() <= largestBend {
		third = s.trees.Second.Derivative(expr.Argument)
	}
	pending := []expr.Interval{on}
	if on.Lower < 0 && on.Upper > 0 {
		pending = halves(on, 0)
	}
	for divisions := 0; len(pending) > 0; pending = pending[1:] {
		stretch := pending[0]
		p, total := s.classify(stretch, third)
		finest, middle := tolerance.InflectionWidth, stretch.Interior()
		if !expr.Finite(p.bend) {
			finest = tolerance.PoleWidth
		}
		finest *= min(on.Width(), max(math.Abs(middle), math.Sqrt(tolerance.InflectionWidth)))
		switch {
		case p.curvature == unclear && divisions < mostDivisions && stretch.Width() > finest && math.Abs(middle) < tolerance.Farthest &&
			stretch.Lower < middle && middle < stretch.Upper:
			divisions, pending = divisions+1, append(pending, halves(stretch, middle)...)
		case !total:
			return false
		default:
			s.pieces = append(s.pieces, p)
		}
	}
	s.join()
	return true
}

func halves(a expr.Interval, at float64) []expr.Interval {
	return []expr.Interval{{Lower: a.Lower, Upper: at}, {Lower: at, Upper: a.Upper}}
}

// classify returns a stretch as one piece, and whether the function is known to be defined on it.
func (s *Shape) classify(on expr.Interval, third *expr.Node) (p piece, total bool) {
	middle := on.Interior()
	p = piece{left: s.knot(on.Lower, middle), right: s.knot(on.Upper, middle), curvature: unclear, bend: math.Inf(1)}
	p.values, total = s.trees.Formula.Enclose(on)
	bend, smooth := s.trees.Second.Enclose(on)
	if !total || !smooth || !on.Bounded() || !expr.Finite(p.left.value) || !expr.Finite(p.right.value) || !s.smoothOn(on) {
		return p, total
	}
	// The mean-value form is far tighter where the parts of the derivative nearly cancel.
	if third != nil && bend.Lower < 0 && bend.Upper > 0 {
		if change, smooth := third.Enclose(on); smooth && change.Bounded() && expr.Finite(s.Bend(middle)) {
			bend = bend.Intersect(expr.Point(s.Bend(middle)).Plus(change.Product(on.Plus(expr.Point(-middle)))))
		}
	}
	switch {
	case bend == expr.Interval{}:
		p.curvature = straight
	case bend.Lower >= 0:
		p.curvature = convex
	case bend.Upper <= 0:
		p.curvature = concave
	case bend.Bounded():
		p.bend = max(-bend.Lower, bend.Upper)
	}
	return p, true
}

// smoothOn rules out, but at zero, the kinks that the second derivative does not
// show: those of abs, and of a root whose argument touches zero. It rules out every
// pole inside the formula too, since the value there need not be the limit, as in exp(-1/x).
func (s *Shape) smoothOn(on expr.Interval) bool {
	smooth := true
	s.trees.Formula.Walk(func(n *expr.Node) {
		pole := n.Op == expr.OpPow && n.Value < 0
		if !pole && n.Op != expr.OpAbs && (n.Op != expr.OpPow || n.Value == math.Trunc(n.Value)) {
			return
		}
		inner := n.Args[0]
		if pole || inner.Op != expr.OpVar && (inner.Op != expr.OpAbs || inner.Args[0].Op != expr.OpVar) {
			values, _ := inner.Enclose(on)
			smooth = smooth && (values.Lower > 0 || values.Upper < 0)
		}
	})
	return smooth
}

// knot returns the point at x of the piece that lies towards inside.
func (s *Shape) knot(x, inside float64) knot {
	j := s.at(x)
	if x == 0 {
		j.slope = s.Slope(math.Copysign(tolerance.BesideZero, inside))
	}
	return knot{x, j.value, j.slope}
}

// join sorts the pieces and merges neighbours of the same known curvature.
func (s *Shape) join() {
	slices.SortFunc(s.pieces, func(a, b piece) int { return cmp.Compare(a.left.x, b.left.x) })
	joined := s.pieces[:1]
	for _, p := range s.pieces[1:] {
		last := &joined[len(joined)-1]
		if p.curvature == last.curvature && p.curvature != unclear && p.left.x != 0 {
			last.right = p.right
		} else {
			joined = append(joined, p)
		}
	}
	s.pieces = slices.Clone(joined)
}

// noise returns the rounding error to allow for in a value of about the given size.
func (s *Shape) noise(size float64) float64 {
	return tolerance.Roundoff*s.unit + tolerance.FunctionValue*math.Abs(size)
}

// Range encloses the function on a part of its domain. Lower exceeds Upper if it has no value there.
func (s *Shape) Range(on expr.Interval) expr.Interval {
	g := graph{Shape: s}
	g.clip(on)
	return g.values()
}
