package expr

import (
	"math"
	"testing"
)

func TestRoundingAndInversesHaveTheirValuesRangesAndSlopes(t *testing.T) {
	for name, want := range map[string]func(float64) float64{
		"floor": math.Floor, "ceil": math.Ceil, "round": math.Round, "trunc": math.Trunc,
		"asin": math.Asin, "acos": math.Acos, "atan": math.Atan, "asinh": math.Asinh, "acosh": math.Acosh, "atanh": math.Atanh,
	} {
		c := NewCurve(Function(name)(Var(Argument)))
		for x := -3.0; x <= 3; x += 0.125 {
			reach, total := c.Formula.Enclose(Interval{x - 0.3, x + 0.1})
			if math.IsNaN(want(x)) {
				if total || !math.IsNaN(c.Value(x)) {
					t.Errorf("%s is defined at %g", name, x)
				}
				continue
			}
			if c.Value(x) != want(x) || !reach.Holds(Point(want(x))) {
				t.Errorf("%s(%g) is %g within %v, want %g", name, x, c.Value(x), reach, want(x))
			}
			if slope := (want(x+1e-6) - want(x-1e-6)) / 2e-6; !c.Formula.HasLogic() && math.Abs(slope-c.Slope(x)) > 1e-6 {
				t.Errorf("the slope of %s at %g is %g, want %g", name, x, c.Slope(x), slope)
			}
		}
	}
}

func TestAConditionNeedsOnlyWhatDecidesIt(t *testing.T) {
	x := Var(Argument)
	large := Relation(Apply(OpLog, x), ">", Const(1))
	if got := Or(large, Relation(x, "<", Const(0))).Eval([]float64{-1}); got != 1 {
		t.Errorf("or gives %g", got)
	}
	if got := If(large, x, x).Eval([]float64{-1}); !math.IsNaN(got) {
		t.Errorf("if gives %g", got)
	}
}

func TestOperationsKeepTheNumbersThatCheckpointsHold(t *testing.T) {
	if OpMax != 11 || OpFloor != 18 || OpIf != 25 {
		t.Errorf("max, floor and if are %d, %d and %d", OpMax, OpFloor, OpIf)
	}
}
