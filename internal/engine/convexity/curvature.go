package convexity

import (
	"fmt"
	"math"
	"sync"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// doubt is why an expression could not be shown convex. It is empty if it could.
type doubt string

const (
	notLinear doubt = "only a linear expression is both convex and concave"
	// notOneCurve only says that other rules must decide.
	notOneCurve doubt = "it is not a small smooth function of one variable"
)

// wrongCurvature reports that sign*n is not known to be convex, or for sign 0 that n is not linear.
func wrongCurvature(n *expr.Node, sign float64, why doubt) *extended.WrongCurvature {
	e := &extended.WrongCurvature{Term: extended.Brief(n), Needs: "linear", Reason: string(why)}
	if sign > 0 {
		e.Needs = "convex"
	} else if sign < 0 {
		e.Needs = "concave"
	}
	return e
}

const (
	// mostPieces limits the subdivision of an interval in a proof of convexity.
	mostPieces = 2000
	// LargestCurve limits the expressions that are differentiated as a whole,
	// since second derivatives grow with the cube of the size.
	LargestCurve = 200
	// largestBend limits the second derivatives that are differentiated again.
	largestBend = 2000
)

// convexOn says why c may not be defined, smooth and convex on the interval.
// It bounds the second derivative by interval arithmetic, on ever smaller pieces.
func convexOn(c expr.Curve, on expr.Interval) doubt {
	if _, total := c.Formula.Enclose(on); !total {
		return doubt(fmt.Sprintf("a function is not defined on all of [%.6g, %.6g]; tighter bounds may help", on.Lower, on.Upper))
	}
	if !smoothOn(c, on) {
		return notOneCurve
	}
	if on.Lower == on.Upper {
		return ""
	}
	third := sync.OnceValue(func() *expr.Node { return c.Second.Derivative(expr.Argument) })
	pieces := []expr.Interval{on}
	for budget := mostPieces; len(pieces) > 0; budget-- {
		piece := pieces[len(pieces)-1]
		pieces = pieces[:len(pieces)-1]
		if bend, total := c.Second.Enclose(piece); total && bend.Lower >= 0 {
			continue
		}
		middle := piece.Interior()
		bend := c.Bend(middle)
		if bend < 0 && math.Abs(middle) < tolerance.Farthest {
			return doubt(fmt.Sprintf("a second derivative has the wrong sign at %.6g", middle))
		}
		if budget <= 0 || !(bend >= 0) {
			return doubt(fmt.Sprintf("the sign of a second derivative is unclear near %.6g; tighter bounds may help", middle))
		}
		// The mean-value form is far tighter where the parts of the derivative nearly cancel.
		if c.Second.Size() <= largestBend {
			change, total := third().Enclose(piece)
			if total && bend >= max(-change.Lower, change.Upper)*(piece.Upper-piece.Lower)/2 {
				continue
			}
		}
		pieces = append(pieces, expr.Interval{Lower: piece.Lower, Upper: middle}, expr.Interval{Lower: middle, Upper: piece.Upper})
	}
	return ""
}

// smoothOn rules out the kinks that the second derivative does not show: those
// of abs and max, and of a root whose nonlinear argument touches zero, as in sqrt(x^2).
func smoothOn(c expr.Curve, on expr.Interval) bool {
	smooth := true
	c.Formula.Walk(func(n *expr.Node) {
		smooth = smooth && n.Op != expr.OpMax
		if n.Op != expr.OpAbs && (n.Op != expr.OpPow || n.Value == math.Trunc(n.Value)) {
			return
		}
		inner, _ := n.Args[0].Enclose(on)
		smooth = smooth && (inner.Lower > 0 || inner.Upper < 0 || n.Op == expr.OpPow && n.Args[0].IsAffine())
	})
	return smooth
}

// evenPower reports whether c is |x|^p with p > 1, written with abs or as a root of
// an even power. That is convex, although its second derivative fails at zero.
func evenPower(c expr.Curve) bool {
	if c.Formula.Op != expr.OpPow {
		return false
	}
	inner := c.Formula.Args[0]
	return (inner.Op == expr.OpAbs && c.Formula.Value > 1 || inner.Op == expr.OpPow && inner.Value > 0 && even(inner.Value) && inner.Value*c.Formula.Value > 1) &&
		inner.Args[0].Op == expr.OpVar
}

// monotonicity is +1 if c never falls on the interval, -1 if it never rises, and otherwise 0.
func monotonicity(c expr.Curve, on expr.Interval) float64 {
	switch slope, _ := c.First.Enclose(on); {
	case slope.Lower >= 0:
		return 1
	case slope.Upper <= 0:
		return -1
	}
	return 0
}
