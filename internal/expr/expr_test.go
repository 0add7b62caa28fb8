package expr

import (
	"math"
	"math/rand/v2"
	"testing"
)

var variables = []*Variable{{Name: "x", Index: 0}, {Name: "y", Index: 1}}

func randomTree(r *rand.Rand, depth int) *Node {
	if depth == 0 {
		return Sum(float64(r.IntN(3)), []float64{float64(r.IntN(5) - 2)}, []*Node{Var(variables[r.IntN(2)])})
	}
	a, b := randomTree(r, depth-1), randomTree(r, r.IntN(depth))
	switch r.IntN(9) {
	case 4:
		return Apply([]Op{OpSin, OpCos}[r.IntN(2)], a)
	case 5:
		return Max(a, b, Const(r.NormFloat64()))
	case 0:
		return Sum(r.Float64(), []float64{r.NormFloat64(), r.NormFloat64()}, []*Node{a, b})
	case 1:
		return Product(a, b)
	case 2:
		return Quotient(a, b)
	case 3:
		return Apply([]Op{OpExp, OpLog, OpAbs}[r.IntN(3)], a)
	}
	return Pow(a, []float64{2, 3, 0.5, 1.5, -1, -2, -0.5}[r.IntN(7)])
}

func moderate(v float64) bool { return math.Abs(v) < 1e4 }

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	r, compared := rand.New(rand.NewPCG(1, 0)), 0
	for range 5000 {
		f, j := randomTree(r, 3), r.IntN(2)
		if r.IntN(2) == 0 {
			f = f.Derivative(variables[r.IntN(2)])
		}
		x := []float64{4*r.Float64() - 2, 4*r.Float64() - 2}
		difference := func(h float64) float64 {
			ahead, behind := []float64{x[0], x[1]}, []float64{x[0], x[1]}
			ahead[j], behind[j] = x[j]+h, x[j]-h
			return (f.Eval(ahead) - f.Eval(behind)) / (2 * h)
		}
		want := difference(1e-6)
		if !moderate(f.Eval(x)) || !(math.Abs(want-difference(1e-5)) < 1e-6) {
			continue // undefined, or too near a pole for differences
		}
		// Parts that are infinite can cancel in f, but leave its derivative undefined.
		if got := f.Derivative(variables[j]).Eval(x); !math.IsNaN(got) {
			if compared++; math.Abs(got-want) > 1e-4 {
				t.Fatalf("d/d%s of %v at %v is %g, want %g", variables[j].Name, f, x, got, want)
			}
		}
	}
	if compared < 2500 {
		t.Errorf("only %d derivatives were compared", compared)
	}
}

func TestRangeEnclosesEverySample(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	for range 5000 {
		f, box := randomTree(r, 3), make([]Interval, 2)
		for j := range box {
			box[j].Lower = float64(r.IntN(5) - 3)
			box[j].Upper = box[j].Lower + float64(1+r.IntN(3))
		}
		enclosure, _ := f.Range(func(v *Variable) Interval { return box[v.Index] })
		for range 10 {
			x := make([]float64, 2)
			for j, b := range box {
				x[j] = b.Lower + r.Float64()*(b.Upper-b.Lower)
			}
			if v := f.Eval(x); f.Finite() && moderate(v) && (v < enclosure.Lower-1e-9 || v > enclosure.Upper+1e-9) {
				t.Fatalf("%v is %g at %v, outside %v", f, v, x, enclosure)
			}
		}
	}
}

func TestRangeAtPolesAndDomains(t *testing.T) {
	x, inf := Var(variables[0]), math.Inf(1)
	for _, c := range []struct {
		f        *Node
		on, want Interval
		total    bool
	}{
		{Pow(x, 2), Interval{-1, 3}, Interval{0, 9}, true},
		{Pow(x, -1), Interval{0, 2}, Interval{0.5, inf}, true},
		{Pow(x, -1), Interval{-2, 0}, Interval{-inf, -0.5}, true},
		{Pow(x, -1), Interval{-1, 1}, Everything(), false},
		{Pow(Scale(-1, x), -1), Interval{-2, 0}, Interval{0.5, inf}, true},
		{Pow(x, 0.5), Interval{-1, 4}, Interval{0, 2}, false},
		{Apply(OpLog, x), Interval{0, 1}, Interval{-inf, 0}, true},
		{Product(x, Apply(OpExp, x)), Interval{0, inf}, Interval{0, inf}, true},
	} {
		if got, total := c.f.Range(func(*Variable) Interval { return c.on }); got != c.want || total != c.total {
			t.Errorf("%v on %v gives %v, %t; want %v, %t", c.f, c.on, got, total, c.want, c.total)
		}
	}
}

func TestNamedFunctions(t *testing.T) {
	for name, want := range map[string]func(float64) float64{
		"log2": math.Log2, "log10": math.Log10, "tan": math.Tan, "sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
	} {
		if got := Function(name)(Var(variables[0])).Eval([]float64{0.7}); math.Abs(got-want(0.7)) > 1e-15 {
			t.Errorf("%s(0.7) is %g, want %g", name, got, want(0.7))
		}
	}
}

func TestATapeGivesExactlyTheValueOfItsExpression(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 0))
	for range 2000 {
		f := Sum(r.Float64(), []float64{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}, []*Node{randomTree(r, 3), Pow(Var(variables[0]), 2), randomTree(r, 1)})
		x := []float64{4*r.Float64() - 2, 4*r.Float64() - 2}
		if got, want := NewTape(f).Eval(x), f.Eval(x); got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Fatalf("%v at %v: got %g, want %g", f, x, got, want)
		}
	}
}
