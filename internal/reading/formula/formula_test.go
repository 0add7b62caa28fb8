package formula

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/model"
)

// evaluate returns a formula's value where the variable x is 3 and every other name the constant 2.
func evaluate(text string) (float64, error) {
	f, err := Parse(text)
	if err != nil {
		return 0, err
	}
	values := make([]model.Expr, len(f.Names))
	for i, name := range f.Names {
		values[i] = model.Const(2)
		if name == "x" {
			values[i] = model.New().Continuous("x", 0, 9)
		}
	}
	return f.Build(values).Value([]float64{3}), nil
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(b)) }

func TestPrecedence(t *testing.T) {
	for text, want := range map[string]float64{
		"-x^2": -9, "(-x)^2": 9, "-x**2": -9, "a^x^2": 512, "a^-x": 0.125, "a^-1*x": 1.5, "x - a - 1": 0,
		"12/x/a": 2, "12/x*a": 8, "1 + a*x": 7, "x*-a": -6, "x--a": 5, "+x": 3, "1.5e1 + .5 + 2.": 17.5,
		"sin(x - 3) + 2*cos(x - 3)": 2, "sqrt(abs(-x - 1))": 2, "exp(log(x))": 3, "größe_2 *\n x": 6, "log * x": 6,
		"in * x + less - if + Infinity - sum": 6,
	} {
		if got, err := evaluate(text); err != nil || !near(got, want) {
			t.Errorf("%s = %g, %v; want %g", text, got, err, want)
		}
	}
}

// randomFormula returns a formula with a positive value, and that value.
func randomFormula(random *rand.Rand, depth int) (string, float64) {
	if depth == 0 {
		whole := 1 + random.IntN(5)
		return [...]string{"x", "a", strconv.Itoa(whole)}[whole%3], [...]float64{3, 2, float64(whole)}[whole%3]
	}
	left, a := randomFormula(random, depth-1)
	right, b := randomFormula(random, random.IntN(depth))
	switch random.IntN(6) {
	case 0:
		return left + " + " + right, a + b
	case 1:
		return "(" + left + ") * (" + right + ")", a * b
	case 2:
		return "(" + left + ") / (" + right + ")", a / b
	case 3:
		return "(" + left + ") ^ exp(-(" + right + "))", math.Pow(a, math.Exp(-b))
	case 4:
		return "1 + abs(" + left + " - (" + right + "))", 1 + math.Abs(a-b)
	}
	return "sqrt(" + left + ") * log(1 + " + right + ")", math.Sqrt(a) * math.Log(1+b)
}

func TestRandomFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		text, want := randomFormula(random, 4)
		if got, err := evaluate(text); err != nil || !near(got, want) {
			t.Fatalf("%s = %g, %v; want %g", text, got, err, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"":                               `at character 1: expected a number, a name or "(" but found the end`,
		"a * * x":                        `at character 5: expected a number, a name or "(" but found "*"`,
		"2x":                             `at character 2: expected an operator before "x"`,
		"é * (1 + x":                     `at character 5: this "(" is never closed`,
		"x)":                             `at character 2: this ")" closes nothing`,
		"sqr(x)":                         `at character 1: unknown function "sqr" (a product needs a *); did you mean "sqrt"?`,
		"1,5 * x":                        "at character 2: unexpected ','; numbers take a decimal point",
		"x # 2":                          "at character 3: unexpected '#'",
		"x mod 2":                        `at character 3: expected an operator before "mod"`,
		"x +\n  $":                       "at character 7: unexpected '$'",
		"exp()":                          `at character 5: expected a number, a name or "(" but found ")"`,
		"x % 2":                          "at character 3: unexpected '%'",
		"1e999":                          `at character 1: the number "1e999" is too large`,
		strings.Repeat("(", 200):         "at character 102: the formula is nested deeper than the limit of 100",
		strings.Repeat("-", 200) + "x":   "at character 102: the formula is nested deeper",
		strings.Repeat("x^", 200) + "x":  "at character 203: the formula is nested deeper",
		strings.Repeat("x+", 2000) + "x": "at character 4001: the formula is longer than the limit of 4000",
	} {
		if _, err := Parse(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"a * log(1 + b*x)", "-x**2 / (1e3 - .5)", "e * (1 - exp(-x/2))"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := evaluate(text)
		if err != nil && !strings.HasPrefix(err.Error(), "at character ") {
			t.Errorf("%v does not say where the mistake is", err)
		}
	})
}
