package hydro

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/model"
)

// curve is a table with ascending x, linear in between. It has a point at least.
type curve []point

type point struct{ x, y float64 }

// readPairs returns the pairs at a key if there are enough, and their first numbers rise.
func readPairs(s settings.Section, key, example, noun string, fewest int) (c curve, pairs []settings.Pair) {
	pairs = s.Pairs(key, maxPoints, example, "pair", "number")
	if len(pairs) < fewest {
		s.Failf(key, "%s needs %s or more, as in %s", key, input.Counted(fewest, "pair"), example)
	}
	for i, pair := range pairs {
		if pair.X < 0 {
			s.Report(pair.At.Errorf("%s has the %s %s, which must be 0 or more", key, noun, input.FormatNumber(pair.X)))
		} else if i > 0 && pair.X <= pairs[i-1].X {
			s.Report(pair.At.Errorf("%s is not sorted: the %s %s follows %s; list each %[2]s once, from the least to the greatest",
				key, noun, input.FormatNumber(pair.X), input.FormatNumber(pairs[i-1].X)))
		}
		c = append(c, point{pair.X, pair.Y})
	}
	if s.Err() != nil {
		return nil, nil
	}
	return c, pairs
}

func readPowerCurve(s settings.Section) curve {
	c, pairs := readPairs(s, "curve", "[[10, 7.5], [40, 29]]", "flow", 1)
	for _, pair := range pairs {
		switch {
		case pair.Y < 0:
			s.Report(pair.At.Errorf("curve has the power %s, which must be 0 or more; a pump has pump_flow and pump_power", input.FormatNumber(pair.Y)))
		case pair.X == 0 && pair.Y != 0:
			s.Report(pair.At.Errorf("curve gives %s MW without any flow; each pair is [flow, MW]", input.FormatNumber(pair.Y)))
		case pair.X == 0 && len(pairs) == 1:
			s.Report(pair.At.Errorf("curve needs a flow above 0"))
		}
	}
	return c
}

func readLevels(s settings.Section) curve {
	c, pairs := readPairs(s, "level", "[[0, 410], [5e6, 422]]", "volume", 2)
	for i := 1; i < len(pairs); i++ {
		if pairs[i].Y < pairs[i-1].Y {
			s.Report(pairs[i].At.Errorf("level falls from %s to %s m as the volume grows; each pair is [m3, metres]",
				input.FormatNumber(pairs[i-1].Y), input.FormatNumber(pairs[i].Y)))
		}
	}
	return c
}

// slope returns that of segment k, from point k to the next.
func (c curve) slope(k int) float64 { return (c[k+1].y - c[k].y) / (c[k+1].x - c[k].x) }

// at returns the value at x. Beyond the table it is that of the nearest end.
func (c curve) at(x float64) float64 {
	k := slices.IndexFunc(c, func(p point) bool { return p.x > x })
	switch k {
	case -1:
		return c[len(c)-1].y
	case 0:
		return c[0].y
	}
	return c[k-1].y + c.slope(k-1)*(x-c[k-1].x)
}

// straight is the relative change of slope that is only rounding.
const straight = 1e-12

// within returns the part from low to high, without points at which it does not bend.
func (c curve) within(low, high float64) curve {
	part := curve{{low, c.at(low)}}
	for k, p := range c {
		if low < p.x && p.x < high && k > 0 && k+1 < len(c) && math.Abs(c.slope(k)-c.slope(k-1)) > straight*math.Abs(c.slope(k)) {
			part = append(part, p)
		}
	}
	if high > low {
		part = append(part, point{high, c.at(high)})
	}
	return part
}

// of returns the curve's value at an argument: that of its first segment, plus each change of slope times
// max(0, how far its point is passed). Only the points within the argument's bounds make it nonlinear.
func (c curve) of(x model.Expr) model.Expr {
	c = c.within(x.Bounds())
	terms := []model.Expr{model.Const(c[0].y)}
	for k := range len(c) - 1 {
		if passed := x.Minus(model.Const(c[k].x)); k == 0 {
			terms = append(terms, passed.Times(c.slope(0)))
		} else {
			terms = append(terms, passed.Plus(model.Abs(passed)).Times((c.slope(k)-c.slope(k-1))/2))
		}
	}
	return model.Sum(terms...)
}
