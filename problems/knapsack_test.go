package problems

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestKnapsackAgreesWithItsFormulas(t *testing.T) {
	in := mustLoad(t, knapsackFile, itemsFile)
	p := programOf(in)
	if p.Variables()[0].Name != "x[rope]" || !p.Objectives()[0].Maximize || p.Objectives()[1].Maximize {
		t.Errorf("got %+v and %+v", p.Variables()[0], p.Objectives())
	}
	for rope := -0.5; rope <= 4; rope += 0.5 {
		for sand := 0.0; sand <= 3; sand += 0.25 {
			x := []float64{rope, sand}
			feasible := slices.Contains([]float64{0, 1, 2, 3}, rope) && sand >= 0.5 && sand <= 2.5 && 2*rope+3*sand <= 10
			if err := in.Model.Check(x); (err == nil) != feasible {
				t.Errorf("%v: got %v", x, err)
			}
			want := []float64{4*math.Log(1+rope) + 3*math.Log(1+sand), rope*rope + 2*sand*sand}
			if got := objectives(in, x); !slices.EqualFunc(got, want, near) {
				t.Errorf("%v: got %v, want %v", x, got, want)
			}
		}
	}
}

func TestItemsAreBinaryByDefault(t *testing.T) {
	const problem = `problem = "knapsack"
items = "table.csv"
objectives = [{name = "gain", maximize = "unit_gain * x", unit = "kg"}]
limits = []`
	p := programOf(mustLoad(t, problem, "Name;Unit gain;tax;max_speed;Note\nrope;2,5;;;any text\n"))
	if v, gain := p.Variables()[0], p.Objectives()[0]; !v.Integer || v.Lower != 0 || v.Upper != 1 ||
		gain.Body.String() != "2.5*x[rope]" || gain.Unit != "kg" {
		t.Errorf("got %+v and %+v", v, gain)
	}
}

func TestKnapsackMistakes(t *testing.T) {
	const gain = "a * log(1 + x)"
	expectMistakes(t, knapsackFile, itemsFile, []edit{
		{"maximize", "maximise", `p.toml:6: unknown key "maximise" in [[objectives]]; did you mean "maximize"?`},
		{`minimize = "b * x^2"`, "", "p.toml:8: an objective needs exactly one of maximize and minimize"},
		{`minimize = "b * x^2"`, "maximize = 'x'\nminimize = 'x'", "p.toml:11: an objective needs exactly one"},
		{`"risk"`, `"gain"`, `p.toml:9: the objective name "gain" is already used on line 5`},
		{`"risk"`, `"point"`, `p.toml:9: an objective cannot be named "point"`},
		{gain, "a * log(1 + x", `p.toml:6: in the formula "a * log(1 + x", at character 8: this "(" is never closed`},
		{gain, "a", `p.toml:6: the formula "a" does not depend on the quantity x`},
		{gain, "maxx * x", `p.toml:6: the formula uses "maxx", which is not a column of table.csv; did you mean "max"?`},
		{gain, "name * x", `table.csv:2: column "name" holds "rope"`},
		{gain, "log(x)", `table.csv:2: for item "rope", the formula of objective "gain" (p.toml:6) is not a finite number at x = 0`},
		{gain, "1 / (x - 2)", `table.csv:2: for item "rope", the formula of objective "gain" (p.toml:6) is not a finite number at x = 2`},
		{"w * x", "x / (b - 2)", `table.csv:3: for item "sand", the formula of limit "room" (p.toml:14) is not a finite number`},
		{"capacity = 10", "", "p.toml:12: the key capacity is missing in [[limits]]"},
		{"capacity = 10", "capacity = nan", "p.toml:15: capacity must be a finite number"},
		{"name,", "item,", `table.csv:1: no column is named "name"`},
		{",max,", ",Maximum,", `table.csv:1: no formula uses the column "Maximum"; rename it to "max"`},
		{",max,", ",maxx,", `table.csv:1: no formula uses the column "maxx"`},
		{",min,", ",min qty,", `table.csv:1: no formula uses the column "min qty"`},
		{"integer", "interger", `table.csv:1: no formula uses the column "interger"`},
		{",min,", ",x,", `table.csv:1: a column cannot be named "x"`},
		{",min,", ",a,", `table.csv:1: columns 2 and 5 are both named "a"`},
		{"sand", "rope", `table.csv:3: the item name "rope" is already used on line 2`},
		{"sand", "", "table.csv:3: the item has no name"},
		{"0.5,2.5", "3,2.5", "table.csv:3: min 3 is above max 2.5"},
		{"0,3,1", "0.2,0.8,yes", "table.csv:2: no whole quantity lies between min 0.2 and max 0.8"},
		{"0,3,1", "0,3,2", `table.csv:2: column "integer" holds "2"`},
		{"0,3,1", "0,inf,1", `table.csv:2: column "max" holds "inf"`},
	})
}

// benchmarkLayouts writes one knapsack in the three layouts.
func benchmarkLayouts(profits [][]int, weights []int, capacity int) []string {
	words := func(values []int, separator string) string {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", separator)
	}
	byItem := []string{fmt.Sprint(len(weights), len(profits)), fmt.Sprint(capacity)}
	for i, weight := range weights {
		row := []int{weight}
		for _, profit := range profits {
			row = append(row, profit[i])
		}
		byItem = append(byItem, words(row, " "))
	}
	var blocks, lists []string
	for _, profit := range profits {
		blocks, lists = append(blocks, "# Objectif\n"+words(profit, "\n")), append(lists, "["+words(profit, ".0, ")+"]")
	}
	return []string{
		strings.Join(byItem, "\n"),
		fmt.Sprintf("# N [items]\n%d\n\n# P\n%d\n1\n%s\n%s\n\n%d", len(weights), len(profits), strings.Join(blocks, "\n"), words(weights, "\n"), capacity),
		fmt.Sprintf("%d\n%d\n%d.5\n[%s]\n[%s]", len(profits), len(weights), capacity, strings.Join(lists, ","), words(weights, ",")),
	}
}

func TestBenchmarkLayouts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		items := 1 + random.IntN(5)
		weights, profits := random.Perm(20)[:items], make([][]int, 1+random.IntN(3))
		for k := range profits {
			profits[k] = random.Perm(99)[:items]
		}
		capacity := random.IntN(40)
		for _, text := range benchmarkLayouts(profits, weights, capacity) {
			in := mustLoad(t, text, "")
			if p := programOf(in); in.Kind != "knapsack" || p.Variables()[0].Name != "x[1]" || p.Objectives()[0].Name != "profit1" {
				t.Errorf("the names are wrong for\n%s", text)
			}
			checkEverySubset(t, in, profits, weights, capacity)
		}
	}
}

func checkEverySubset(t *testing.T, in *Instance, profits [][]int, weights []int, capacity int) {
	t.Helper()
	for subset := range 1 << len(weights) {
		x, want, weight := make([]float64, len(weights)), make([]float64, len(profits)), 0
		for i := range x {
			taken := subset >> i & 1
			x[i] = float64(taken)
			weight += taken * weights[i]
			for k := range want {
				want[k] += float64(taken * profits[k][i])
			}
		}
		if err := in.Model.Check(x); (err == nil) != (weight <= capacity) || !slices.Equal(objectives(in, x), want) {
			t.Fatalf("%v: got %v and %v, want %v", x, err, objectives(in, x), want)
		}
	}
}

func TestEveryTruncatedBenchmarkIsRefused(t *testing.T) {
	for _, text := range benchmarkLayouts([][]int{{4, 5, 6}, {7, 8, 9}}, []int{1, 2, 3}, 4) {
		for length := range len(text) {
			_, err := loadTexts(text[:length], "")
			expectMistake(t, err, "p.toml:")
		}
	}
}

func TestBenchmarkMistakes(t *testing.T) {
	mustLoad(t, "1 2\n9\n1 2 3\n1\n2 3\n", "") // A front follows.
	for text, want := range map[string]string{
		"99999999999 2\n9\n":        "p.toml:1: the number of items must be a whole number from 1 to 100000",
		"2 -1\n9\n":                 "p.toml:1: the number of objectives must be",
		"100000\n20\n1000\n":        "p.toml:3: these sizes make 102000000 profits and weights",
		"2 2\n9\n1 2 3\n":           "p.toml:3: expected the weight and profits of item 2 of 2, but the file ends",
		"2 2\n9\n1 2\n3 4 5 6\n":    "p.toml:3: expected the weight and profits of item 1 of 2 on this line",
		"1 2\n9\n1 2 3\n4 5 6\n":    `p.toml:4: unexpected "4" after the data of 1 items`,
		"1 2\n9\n1 NaN 3\n":         `p.toml:3: expected the weight and profits of item 1 of 1, but found "NaN"`,
		"1\n1\n1\n5\n6\n7\n8\n":     `p.toml:7: unexpected "8"`,
		"1\n2\n9\n[[1,2,3]]\n[1,2]": `p.toml:4: expected "]" after the 2 profits of objective 1, but found ","`,
	} {
		_, err := loadTexts(text, "")
		expectMistake(t, err, want)
	}
}
