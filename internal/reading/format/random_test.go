package format

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// Features say what a random program may hold besides linear rows with every
// kind of bound, integer variables, and one to three objectives of either sense.
type Features struct {
	// Quadratic allows products and squares of linear expressions.
	Quadratic bool
	// Nonlinear allows every operation that a model can hold.
	Nonlinear bool
	// Semicontinuous, OrderedSets and Definitions allow what they name.
	Semicontinuous, OrderedSets, Definitions bool
	// IndexedNames gives names such as x[a,3] instead of x3.
	IndexedNames bool
}

// Random returns a small program, the same for the same arguments. Its
// expressions are defined everywhere. It need be neither feasible nor convex.
func Random(seed uint64, features Features) *program.Program {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 0)), Features: features, program: &program.Program{}}
	for j := range 2 + g.IntN(7) {
		g.addVariable(g.name("x", j))
	}
	for i := range g.IntN(7) {
		lower, upper := g.bounds()
		if math.IsInf(lower, -1) && math.IsInf(upper, 1) {
			upper = 0
		}
		g.program.AddConstraint(program.Constraint{Name: g.name("row", i), Body: g.body(), Lower: lower, Upper: upper})
	}
	for k := range 1 + g.IntN(3) {
		g.program.AddObjective(program.Objective{Name: g.name("goal", k), Body: g.body(), Maximize: g.IntN(2) == 0})
	}
	for i := 0; g.OrderedSets && i < g.IntN(3); i++ {
		g.addOrderedSet(g.name("order", i))
	}
	for i := 0; g.Definitions && i < g.IntN(3); i++ {
		g.program.AddDefinition(program.Definition{Name: g.name("shown", i), Body: g.body()})
	}
	return g.program
}

type generator struct {
	*rand.Rand
	Features
	program *program.Program
	leaves  []*expr.Node
}

func (g *generator) name(stem string, index int) string {
	if g.IndexedNames {
		return fmt.Sprintf("%s[a,%d]", stem, index+1)
	}
	return fmt.Sprint(stem, index+1)
}

// number is a small whole number or one that needs all its digits, and never zero.
func (g *generator) number() float64 {
	if g.IntN(2) == 0 {
		return g.NormFloat64()
	}
	return float64((1 + g.IntN(4)) * (2*g.IntN(2) - 1))
}

func (g *generator) bounds() (lower, upper float64) {
	a, b, infinity := g.number(), g.number(), math.Inf(1)
	choices := [][2]float64{
		{0, infinity}, {-infinity, infinity}, {-infinity, 0}, {0, 1},
		{a, infinity}, {-infinity, a}, {a, a}, {min(a, b), max(a, b)}, {0, math.Abs(a)},
	}
	choice := choices[g.IntN(len(choices))]
	return choice[0], choice[1]
}

func (g *generator) addVariable(name string) {
	v, add := expr.Variable{Name: name, Integer: g.IntN(3) == 0}, g.program.AddVariable
	v.Lower, v.Upper = g.bounds()
	if g.Semicontinuous && g.IntN(4) == 0 {
		v.Lower = math.Abs(g.number())
		v.Upper, add = v.Lower+math.Abs(g.number()), g.program.AddSemicontinuous
	}
	if v.Integer {
		v.Lower, v.Upper = math.Ceil(v.Lower), math.Ceil(v.Upper)
	}
	g.leaves = append(g.leaves, expr.Var(add(v)))
}

func (g *generator) addOrderedSet(name string) {
	set := program.OrderedSet{Name: name, Width: 1 + g.IntN(2)}
	for _, j := range g.Perm(len(g.leaves))[:2+g.IntN(len(g.leaves)-1)] {
		set.Members = append(set.Members, g.leaves[j].Var)
	}
	g.program.AddOrderedSet(set)
}

func (g *generator) body() *expr.Node {
	coefs, args := []float64{1}, []*expr.Node{g.linear()}
	for g.Quadratic && g.IntN(3) == 0 {
		factor := g.linear()
		choices := []*expr.Node{expr.Pow(factor, 2), expr.Product(factor, g.linear())}
		coefs, args = append(coefs, g.number()), append(args, choices[g.IntN(len(choices))])
	}
	for g.Nonlinear && g.IntN(2) == 0 {
		coefs, args = append(coefs, g.number()), append(args, g.nonlinear(2))
	}
	return expr.Sum(0, coefs, args)
}

func (g *generator) linear() *expr.Node {
	var coefs []float64
	var args []*expr.Node
	for _, j := range g.Perm(len(g.leaves))[:1+g.IntN(min(4, len(g.leaves)))] {
		coefs, args = append(coefs, g.number()), append(args, g.leaves[j])
	}
	return expr.Sum(float64(g.IntN(2))*g.number(), coefs, args)
}

func (g *generator) nonlinear(depth int) *expr.Node {
	if depth == 0 {
		return g.linear()
	}
	a, b := g.nonlinear(depth-1), g.nonlinear(g.IntN(depth))
	positive := expr.Sum(1, []float64{1}, []*expr.Node{expr.Pow(a, 2)})
	sine := expr.Apply(expr.OpSin, b)
	choices := []*expr.Node{
		sine, expr.Apply(expr.OpCos, a), expr.Apply(expr.OpAbs, a), expr.Apply(expr.OpExp, sine), expr.Apply(expr.OpLog, positive),
		expr.Pow(a, 3), expr.Pow(positive, 0.5), expr.Pow(positive, -1.5), expr.Power(positive, sine),
		expr.Product(a, b), expr.Quotient(b, positive), expr.Max(a, b, expr.Const(g.number())), expr.Min(a, b),
	}
	return choices[g.IntN(len(choices))]
}
