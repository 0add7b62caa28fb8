package promise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl"
	"github.com/pareto-minlp/pareto/model"
)

// factorable is a random nonconvex model, written as text so that a failure can be read.
type factorable struct {
	*program.Program
	text   string
	random *rand.Rand
	// operands are formulas of moderate size to build others from.
	operands []string
	// blocks hold the samples of each group of variables, in the order of declaration.
	blocks [][][]float64
	center []float64 // a sample that most constraints admit
	// follower, if set, is the value of a last variable that an equality ties to the others.
	follower *expr.Node
	sets     []int // the first of two variables of which one must be zero
	// known are the nondominated objective vectors of the feasible samples.
	known    [][]float64
	feasible [][]float64
}

// newFactorable draws a model whose objectives and constraints are defined at the center.
func newFactorable(tb testing.TB, seed uint64, objectives int, integral bool) *factorable {
	f := &factorable{random: rand.New(rand.NewPCG(seed, 8))}
	count := 1 + f.random.IntN(3)
	if integral {
		count++
	}
	for range count {
		f.addBlock(integral, []int{256, 48, 12, 12}[count-1])
	}
	for i := range f.random.IntN(3) {
		f.addConstraint(i)
	}
	if !integral && f.random.IntN(4) == 0 {
		f.addFollower()
	}
	for k := range objectives {
		formula, _ := f.sum()
		f.write("%s f%d: %g*(%s + 0.3);", pick(f.random, "minimize", "maximize"), k, pick(f.random, 1, 1, 1, 1, 1e-4, 1e6), formula)
	}
	f.Program = (*program.Program)(parse(tb, f.text))
	for _, j := range f.sets {
		f.AddOrderedSet(program.OrderedSet{Name: fmt.Sprint("set", j), Width: 1, Members: f.Variables()[j : j+2]})
		f.write("# an ordered set of x%d and y%[1]d", j)
	}
	f.sample(nil, f.blocks)
	return f
}

func pick[T string | float64 | []float64](r *rand.Rand, among ...T) T {
	return among[r.IntN(len(among))]
}

func (f *factorable) write(format string, args ...any) { f.text += fmt.Sprintf(format+"\n", args...) }

// addBlock declares a variable, or a few that belong together.
func (f *factorable) addBlock(integral bool, steps int) {
	r, j := f.random, len(f.center)
	lower, width := pick(r, -2, -1, 0, 0, 0.25, 1), pick(r, 1.0, 3, 3, 6)
	var block [][]float64
	line := func(sample func(x float64) []float64) {
		for i := range steps + 1 {
			block = append(block, sample(lower+width*float64(i)/float64(steps)))
		}
	}
	operand, kind := fmt.Sprint("x", j), r.IntN(10)
	if integral {
		kind %= 3
	}
	switch kind {
	case 0:
		lower, steps = math.Floor(lower), int(width)
		f.write("var x%d integer >= %g, <= %g;", j, lower, lower+width)
		line(func(x float64) []float64 { return []float64{math.Round(x)} })
	case 1:
		f.write("var x%d binary;", j)
		block = [][]float64{{0}, {1}}
	case 2: // a choice
		var members, values []string
		for i, size := 0, 2+r.IntN(4); i < size; i++ {
			f.write("var x%d binary;", j+i)
			members, values = append(members, fmt.Sprint("x", j+i)), append(values, fmt.Sprintf("%g*x%d", pick(r, -2, -0.5, 0, 0.5, 1, 3), j+i))
			block = append(block, make([]float64, size))
			block[i][i] = 1
		}
		f.write("choice%d: %s = 1;", j, strings.Join(members, " + "))
		operand = "(" + strings.Join(values, " + ") + ")"
	case 3, 4: // a switch
		off, on, share := pick(r, 0, 0, lower-1, lower+width/2), float64(r.IntN(2)), fmt.Sprint("y", j)
		if on == 0 {
			share = "(1 - " + share + ")"
		}
		f.write("var x%d >= %g, <= %g; var y%[1]d binary;", j, min(lower, off), max(lower+width, off))
		f.write("low%d: x%[1]d >= %g + %g*%s; high%[1]d: x%[1]d <= %[2]g + %[5]g*%[4]s;", j, off, lower-off, share, lower+width-off)
		line(func(x float64) []float64 { return []float64{x, on} })
		block, f.operands = append(block, []float64{off, 1 - on}), append(f.operands, share)
	case 5: // an ordered set
		f.write("var x%d >= %g, <= %g; var y%[1]d >= 0, <= %[4]g;", j, min(lower, 0), max(lower+width, 0), width)
		steps /= 2
		line(func(x float64) []float64 { return []float64{x, 0} })
		line(func(x float64) []float64 { return []float64{0, x - lower} })
		f.sets, f.operands = append(f.sets, j), append(f.operands, fmt.Sprint("y", j))
	default:
		unit := pick(r, 1, 1, 1, 1, 0x1p-10, 0x1p16)
		if r.IntN(16) == 0 {
			width, steps = 0, 1
		}
		f.write("var x%d >= %g, <= %g;", j, lower*unit, (lower+width)*unit)
		line(func(x float64) []float64 { return []float64{x * unit} })
		if unit != 1 {
			operand = fmt.Sprintf("(x%d/%g)", j, unit)
		}
	}
	f.blocks, f.operands, f.center = append(f.blocks, block), append(f.operands, operand, operand), append(f.center, pick(r, block...)...)
}

// formula returns a formula that has no poles. Later ones may repeat it.
func (f *factorable) formula(depth int) string {
	if depth == 0 {
		return fmt.Sprintf(pick(f.random, "%s", "%s", "%s", "(%s - 1)", "(0.5 - %s)"), pick(f.random, f.operands...))
	}
	a, b := f.formula(depth-1), f.formula(f.random.IntN(depth))
	formula := fmt.Sprintf(pick(f.random,
		"(%s*%s)", "(%s*%s)", "(%s*%s)", "(%s + %s)", "(%s - 2*%s)", "(%s/(1 + %s^2))", "(%s/(0.5 + abs(%s)))", "max(%s, %s)", "min(%s, %s)",
		"(%[1]s^2)", "(%[1]s^3)", "sin(%[1]s)", "cos(2*%[1]s)", "exp(-%[1]s^2)", "tanh(%[1]s)", "abs(%[1]s)", "log(1 + %[1]s^2)",
		"sqrt(%[1]s)", "sqrt(abs(%[1]s))", "(%[1]s^1.5)", "(%[1]s*abs(%[1]s)^0.852)", "(%[1]s*abs(%[1]s))", "(%[1]s*(3*sin(%[1]s) + %[2]s))",
	), a, b)
	if depth == 1 && f.random.IntN(4) == 0 {
		f.operands = append(f.operands, formula)
	}
	return formula
}

// sum returns a few formulas added up, and their value at the center.
func (f *factorable) sum() (formula string, value float64) {
	for {
		operands := len(f.operands)
		formula = fmt.Sprintf("%g*%s", pick(f.random, -1, 0.25, 1), f.formula(0))
		for range 1 + f.random.IntN(2) {
			formula += fmt.Sprintf(" + %g*%s", pick(f.random, -2, -1, 0.5, 1), f.formula(1+f.random.IntN(2)))
		}
		if n := f.tree(formula); n != nil && math.Abs(n.Eval(f.center)) < 100 {
			return formula, n.Eval(f.center)
		}
		f.operands = f.operands[:operands]
	}
}

// tree returns nil for a formula that has an undefined constant.
func (f *factorable) tree(formula string) *expr.Node {
	p, err := ampl.Read(ampl.File{Name: "test.mod", Text: f.text + "minimize probe: " + formula + ";"})
	if err != nil {
		return nil
	}
	return p.Objectives()[len(p.Objectives())-1].Body
}

func (f *factorable) addConstraint(i int) {
	formula, value := f.sum()
	switch room := pick(f.random, -0.5, 0, 0.1, 0.5, 1, 2); f.random.IntN(6) {
	case 0:
		f.write("c%d: %s = %g;", i, formula, value)
	case 1:
		f.write("c%d: %g <= %s <= %g;", i, value-0.5, formula, value+math.Abs(room))
	case 2, 3:
		f.write("c%d: %s >= %g;", i, formula, value-room)
	default:
		f.write("c%d: %s <= %g;", i, formula, value+room)
	}
}

// addFollower adds an equality that many samples satisfy.
func (f *factorable) addFollower() {
	formula, value := f.sum()
	factor := pick(f.random, "1", "(2 + sin("+f.operands[0]+"))", "(1 + "+f.operands[0]+"^2)")
	f.follower = f.tree("(" + formula + ")/" + factor)
	f.write("var w >= %g, <= %g; follow: w*%s = %s;", -math.Ceil(math.Abs(value))-2, math.Ceil(math.Abs(value))+2, factor, formula)
	f.center, f.operands = append(f.center, f.follower.Eval(f.center)), append(f.operands, "w", "w")
}

// sample completes x in every way that the blocks allow.
func (f *factorable) sample(x []float64, blocks [][][]float64) {
	if len(blocks) > 0 {
		for _, values := range blocks[0] {
			f.sample(append(x, values...), blocks[1:])
		}
		return
	}
	if f.follower != nil {
		x = append(x, f.follower.Eval(x))
	}
	if f.Check(x, 1e-14) != nil {
		return
	}
	f.feasible = append(f.feasible, slices.Clone(x))
	if y := f.Minimized(x); !slices.ContainsFunc(f.known, func(z []float64) bool { return covers(z, y) }) {
		f.known = append(slices.DeleteFunc(f.known, func(z []float64) bool { return covers(y, z) }), y)
	}
}

func (f *factorable) model() *model.Model { return (*model.Model)(f.Program) }

// check tests that the points are feasible and that no sample beats the gap.
func (f *factorable) check(t *testing.T, result *pareto.Result) {
	t.Helper()
	if result.Status == pareto.Unbounded || result.Status == pareto.Infeasible && len(f.known) > 0 {
		t.Fatalf("the status is %s, and the samples are %.3g\n%s", result.Status, f.known[:min(len(f.known), 1)], f.text)
	}
	var found [][]float64
	for _, p := range result.Points {
		if err := f.Check(p.Variables, program.Feasibility); err != nil {
			t.Fatalf("%v\n%s", err, f.text)
		}
		found = append(found, f.Minimized(p.Variables))
	}
	if math.IsInf(result.Gap, 1) {
		return
	}
	for _, z := range f.known {
		allowed := slices.Clone(z)
		for k, o := range result.Objectives {
			allowed[k] += (result.Gap + 1e-8) * o.Scale
		}
		if !slices.ContainsFunc(found, func(y []float64) bool { return covers(y, allowed) }) {
			t.Fatalf("%v is beyond the claimed gap %g of %v\n%s", z, result.Gap, found[:min(len(found), 3)], f.text)
		}
	}
}

// solve runs until the context has been consulted a number of times, and checks the result.
func (f *factorable) solve(t *testing.T, fuseLength int64, options pareto.Options) *pareto.Result {
	t.Helper()
	result, err := pareto.Solve(newFuse(underDebugSolution(t, f.Program, f.feasible), fuseLength), f.model(), options)
	if err != nil || result.CheckpointError != nil {
		t.Fatalf("%v, %v\n%s", err, result, f.text)
	}
	f.check(t, result)
	return result
}
