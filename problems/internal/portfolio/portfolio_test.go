package portfolio

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/model"
)

const threeAssets = `3
.01 .1
.02 .2
.04 .5
1 1 1.0
1 2 .5
1 3 -.2
2 2 1.0
2 3 .1
3 3 1.0
`

// build reads the keys as p.toml, and the text as the file they name.
func build(keys, text string) (*model.Model, error) {
	top, err := settings.Parse("p.toml", keys)
	if err != nil {
		return nil, err
	}
	p, err := Read(top)
	if err != nil {
		return nil, err
	}
	return p.Model(saved(text))
}

func saved(text string) table.File { return table.File{Name: "data", Data: []byte(text)} }

func mustBuild(t *testing.T, keys, text string) *program.Program {
	t.Helper()
	m, err := build(keys, text)
	if err != nil || m.Err() != nil {
		t.Fatalf("%v for %s in\n%s", err, keys, text)
	}
	return (*program.Program)(m)
}

func expectMistake(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*input.Error](err); !ok || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got  %v\nwant %s", err, want)
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*max(1e-3, math.Abs(b)) }

func TestObjectivesByHand(t *testing.T) {
	p := mustBuild(t, "assets = 'data'", threeAssets)
	// The weighted deviations are 0.05, 0.06 and 0.1.
	variance := 0.0025 + 0.0036 + 0.01 + 2*(0.5*0.05*0.06-0.2*0.05*0.1+0.1*0.06*0.1)
	if got := p.Minimized([]float64{0.5, 0.3, 0.2}); !slices.EqualFunc(got, []float64{variance, -0.019}, near) {
		t.Errorf("got %v, want the variance %g and the return 0.019", got, variance)
	}
}

// For deviations a and b with the correlation r, the least variance is
// (ab)^2 (1-r^2)/d at the weight (b^2 - rab)/d, where d = a^2 + b^2 - 2rab.
func TestLeastVarianceOfTwoAssets(t *testing.T) {
	const a, b = 0.2, 0.3
	for _, r := range []float64{-1, -0.4, 0, 0.6} {
		p := mustBuild(t, "assets = 'data'", fmt.Sprintf("2\n0 %g\n0 %g\n1 1 1\n2 1 %g\n2 2 1", a, b, r))
		d := a*a + b*b - 2*r*a*b
		for _, step := range []float64{0, -0.05, 0.05} {
			weight := (b*b-r*a*b)/d + step
			if got, want := p.Minimized([]float64{weight, 1 - weight})[0], a*a*b*b*(1-r*r)/d+d*step*step; !near(got, want) {
				t.Errorf("correlation %g, weight %g: the variance is %g, want %g", r, weight, got, want)
			}
		}
	}
}

func TestBinariesOnlyWhereALimitNeedsThem(t *testing.T) {
	const weights = "weight[1] weight[2] weight[3]"
	for limits, want := range map[string]string{
		"": weights, "max_weight = 0.5": weights, "max_assets = 3": weights, "min_weight = 0": weights,
		"max_assets = 2": weights + " held[1] held[2] held[3]", "min_weight = 0.1": weights + " held[1] held[2] held[3]",
	} {
		var names []string
		for _, v := range mustBuild(t, "assets = 'data'\n"+limits, threeAssets).Variables() {
			names = append(names, v.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%q gives %s", limits, got)
		}
	}
}

// admits tries the weights with every choice of binaries.
func admits(m *model.Model, weights []float64) bool {
	for held := range 8 {
		x := append(slices.Clone(weights), float64(held&1), float64(held>>1&1), float64(held>>2))
		if m.Check(x[:len((*program.Program)(m).Variables())]) == nil {
			return true
		}
	}
	return false
}

// With limits in twelfths, a portfolio exists only if one in twelfths does.
func TestLimitsAdmitWhatTheyStateOrAreRefused(t *testing.T) {
	for limits := range 3 * 13 * 13 {
		count, least, most := 1+limits%3, limits/3%13, limits/39
		keys := fmt.Sprintf("assets = 'data'\nmax_assets = %d\nmin_weight = %.9f\nmax_weight = %.9f", count, float64(least)/12, float64(most)/12)
		m, err := build(keys, threeAssets)
		exists := false
		for a := range 13 {
			for b := range 13 - a {
				held := slices.DeleteFunc([]int{a, b, 12 - a - b}, func(share int) bool { return share == 0 })
				want := len(held) <= count && slices.Min(held) >= least && slices.Max(held) <= most
				exists = exists || want
				if err == nil && admits(m, []float64{float64(a) / 12, float64(b) / 12, float64(12-a-b) / 12}) != want {
					t.Fatalf("%s\nthe twelfths %v are feasible: %t", keys, held, !want)
				}
			}
		}
		if exists != (err == nil) {
			t.Fatalf("%s\na portfolio exists: %t, and the error is %v", keys, exists, err)
		}
	}
}

func TestMistakesInTheKeys(t *testing.T) {
	const assets = "assets = 'data'\n"
	for keys, want := range map[string]string{
		"max_assets = 2":                              "p.toml:1: the portfolio has no assets",
		assets + "prices = 'p'":                       "p.toml:2: assets and prices both describe",
		assets + "max_asets = 2":                      `p.toml:2: unknown key "max_asets" at the top of the file; did you mean "max_assets"?`,
		assets + "max_assets = 0":                     "p.toml:2: max_assets must be a whole number",
		assets + "max_assets = 1.5":                   "p.toml:2: max_assets must be a whole number",
		assets + "min_weight = 5":                     "p.toml:2: min_weight 5 is above 1; a weight is a fraction",
		assets + "min_weight = -0.1":                  "p.toml:2: min_weight -0.1 is negative",
		assets + "min_weight = 0.6\nmax_weight = 0.5": "p.toml:2: min_weight 0.6 is above max_weight 0.5",
		assets + "max_weight = 0.3":                   "p.toml:2: with max_weight 0.3, all 3 assets together take only 0.9 of the budget; raise it to 1/3",
		assets + "max_assets = 2\nmax_weight = 0.4":   "p.toml:2: max_assets is 2, but with max_weight 0.4 it takes 3 assets",
		assets + "min_weight = 0.6\nmax_weight = 0.9": "p.toml:2: with max_weight 0.9 it takes 2 assets to spend the budget, but so many at min_weight 0.6",
	} {
		_, err := build(keys, threeAssets)
		expectMistake(t, err, want)
	}
}

func FuzzModel(f *testing.F) {
	for source, text := range []string{threeAssets, pricesTable, returnsTable} {
		f.Add(uint8(source), text)
	}
	f.Add(uint8(1), "Day;A;B\n13/1/24;1,5 €;NA\n12/1/24;2 €;(3)\n11/1/24;;\n")
	f.Fuzz(func(t *testing.T, source uint8, text string) {
		m, err := build([]string{assetsKey, pricesKey, returnsKey}[source%3]+" = 'data'", text)
		if err != nil {
			expectMistake(t, err, "data")
		} else if m.Err() != nil {
			t.Error(m.Err())
		}
	})
}
