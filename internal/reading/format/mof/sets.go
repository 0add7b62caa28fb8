package mof

import (
	"maps"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

var (
	everything  = expr.Everything()
	nonnegative = expr.Nonnegative()
	nonpositive = expr.Interval{Lower: math.Inf(-1)}
)

// set is a range for each row of a function, and at most one further condition.
type set struct {
	name      string
	dimension int
	// ranges holds those of the first rows. The last of them holds for the rest too.
	ranges []expr.Interval

	integer, orZero, parameter bool
	// width and weights make an ordered set.
	width   int
	weights []float64
	// excess makes a cone. It is a convex function of the rows that must not be positive.
	excess func(rows []*expr.Node) *expr.Node
	// implied makes an indicator. The second row lies in it wherever the first is active.
	implied *expr.Interval
	active  float64
}

func (s set) rangeOf(row int) expr.Interval {
	if len(s.ranges) == 0 {
		return everything
	}
	return s.ranges[min(row, len(s.ranges)-1)]
}

func (s set) needsVariables() bool { return s.integer || s.orZero || s.parameter || s.width > 0 }

var sets = map[string]func(v value) set{
	"LessThan":    func(v value) set { return between(math.Inf(-1), v.get("upper").number()) },
	"GreaterThan": func(v value) set { return between(v.get("lower").number(), math.Inf(1)) },
	"EqualTo":     equalTo,
	"Interval":    interval,
	"Integer":     func(value) set { return set{dimension: 1, integer: true} },
	"ZeroOne":     func(value) set { return set{dimension: 1, ranges: []expr.Interval{{Upper: 1}}, integer: true} },
	"Parameter":   func(v value) set { return set{dimension: 1, ranges: equalTo(v).ranges, parameter: true} },

	"Semicontinuous": func(v value) set { return set{dimension: 1, ranges: interval(v).ranges, orZero: true} },
	"Semiinteger":    func(v value) set { return set{dimension: 1, ranges: interval(v).ranges, orZero: true, integer: true} },
	"SOS1":           ordered(1),
	"SOS2":           ordered(2),

	"Reals":          cone(1, nil),
	"Zeros":          cone(1, nil, expr.Interval{}),
	"Nonnegatives":   cone(1, nil, nonnegative),
	"Nonpositives":   cone(1, nil, nonpositive),
	"HyperRectangle": hyperRectangle,

	"SecondOrderCone":        cone(1, secondOrder),
	"RotatedSecondOrderCone": cone(2, rotatedSecondOrder),
	"NormOneCone":            cone(2, normOne),
	"NormInfinityCone":       cone(2, normInfinity),
	"GeometricMeanCone":      cone(2, geometricMean, everything, nonnegative),
}

// refusedSets are the format's other sets.
var refusedSets = []string{
	"AllDifferent", "BinPacking", "Circuit", "Complements", "CountAtLeast", "CountBelongs", "CountDistinct", "CountGreaterThan",
	"Cumulative", "DualExponentialCone", "DualGeometricMeanCone", "DualPowerCone", "DualRelativeEntropyCone", "ExponentialCone",
	"HermitianPositiveSemidefiniteConeTriangle", "LogDetConeSquare", "LogDetConeTriangle", "NormCone",
	"NormNuclearCone", "NormSpectralCone", "Path", "PositiveSemidefiniteConeSquare", "PositiveSemidefiniteConeTriangle", "PowerCone",
	"Reified", "RelativeEntropyCone", "RootDetConeSquare", "RootDetConeTriangle", "Scaled", "ScaledPositiveSemidefiniteConeTriangle", "Table",
}

func readSet(v value) (s set) {
	name := v.typeName()
	switch read := sets[name]; {
	case name == "Indicator", name == "IndicatorSet":
		s = indicator(v)
	case read != nil:
		s = read(v)
	case slices.Contains(refusedSets, name):
		v.fail("the set %s is not supported", name)
	default:
		v.fail("unknown set %s; %s", input.Quote(name), input.Suggest(name, slices.Sorted(maps.Keys(sets))))
	}
	s.name = name
	return s
}

func between(lower, upper float64) set {
	return set{dimension: 1, ranges: []expr.Interval{{Lower: lower, Upper: upper}}}
}

func equalTo(v value) set {
	x := v.get("value").number()
	return between(x, x)
}

func interval(v value) set { return between(v.get("lower").number(), v.get("upper").number()) }

func indicator(v value) set {
	inner, on := v.get("set"), v.get("activate_on")
	s := set{dimension: 2, implied: &expr.Interval{}, active: float64(slices.Index([]string{"zero", "one"}, on.string()))}
	if s.active < 0 {
		on.fail(`activate_on must be "zero" or "one"`)
	}
	if name := inner.typeName(); slices.Contains([]string{"LessThan", "GreaterThan", "EqualTo", "Interval"}, name) {
		*s.implied = sets[name](inner).rangeOf(0)
	} else {
		inner.fail("an Indicator of the set %s is not supported; the choices are LessThan, GreaterThan, EqualTo and Interval", input.Quote(name))
	}
	return s
}

func ordered(width int) func(value) set {
	return func(v value) set {
		weights := collect(v.get("weights"), value.number)
		return set{dimension: len(weights), width: width, weights: weights}
	}
}

func hyperRectangle(v value) set {
	lower, upper := collect(v.get("lower"), value.number), collect(v.get("upper"), value.number)
	if len(lower) != len(upper) {
		v.fail("the HyperRectangle has %d lower and %d upper bounds", len(lower), len(upper))
		return set{}
	}
	s := set{dimension: len(lower)}
	for i := range lower {
		s.ranges = append(s.ranges, expr.Interval{Lower: lower[i], Upper: upper[i]})
	}
	return s
}

// cone returns the reader of a set that gives its dimension, which has a least value.
func cone(least int, excess func([]*expr.Node) *expr.Node, ranges ...expr.Interval) func(value) set {
	return func(v value) set {
		dimension := v.get("dimension")
		last, _ := dimension.ordinal(math.MaxInt32)
		if last+1 < least {
			dimension.fail("this cone needs a dimension of at least %d", least)
		}
		return set{dimension: last + 1, ranges: ranges, excess: excess}
	}
}

// secondOrder is |x| - t for the rows (t, x).
func secondOrder(rows []*expr.Node) *expr.Node {
	return expr.Difference(expr.Pow(compose.Sum(each(rows[1:], square)...), 0.5), rows[0])
}

// rotatedSecondOrder is sqrt((t-u)^2 + 2|x|^2) - (t+u) for the rows (t, u, x).
// As (t+u)^2 - (t-u)^2 = 4tu, it is at most zero just if 2tu >= |x|^2 and t, u >= 0.
func rotatedSecondOrder(rows []*expr.Node) *expr.Node {
	coefs := append([]float64{1}, slices.Repeat([]float64{2}, len(rows)-2)...)
	squares := each(append([]*expr.Node{expr.Difference(rows[0], rows[1])}, rows[2:]...), square)
	return expr.Difference(expr.Pow(expr.Sum(0, coefs, squares), 0.5), compose.Sum(rows[:2]...))
}

// normOne is the sum of |x_i|, less t, for the rows (t, x).
func normOne(rows []*expr.Node) *expr.Node {
	return expr.Difference(compose.Sum(each(rows[1:], expr.Function("abs"))...), rows[0])
}

// normInfinity is the largest |x_i|, less t, for the rows (t, x).
func normInfinity(rows []*expr.Node) *expr.Node {
	return expr.Difference(expr.Max(each(rows[1:], expr.Function("abs"))...), rows[0])
}

// geometricMean is t less the product of x_i^(1/n) for the rows (t, x_1, ..., x_n).
func geometricMean(rows []*expr.Node) *expr.Node {
	root := func(x *expr.Node) *expr.Node { return expr.Pow(x, 1/float64(len(rows)-1)) }
	return expr.Difference(rows[0], product(each(rows[1:], root)...))
}

// each applies a function to all rows.
func each[Row any](rows []Row, f func(Row) *expr.Node) []*expr.Node {
	values := make([]*expr.Node, len(rows))
	for i, row := range rows {
		values[i] = f(row)
	}
	return values
}
