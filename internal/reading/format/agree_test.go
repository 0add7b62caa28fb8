package format

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

const (
	// samples is the number of points at which expressions are compared.
	samples = 5
	// rounding is how far two ways to evaluate an expression may differ, relative to its summands.
	rounding = 1e-9
)

// Agree returns nil if got is the model want, and otherwise the first difference.
//
// Variables, constraints and definitions are matched by name, in any order, and
// objectives and ordered sets by position. Expressions are compared at random
// points. A constraint may have moved a constant between its body and its bounds.
// Lines, units and the names of ordered sets are ignored.
func Agree(want, got *program.Program) error {
	return AgreeRenamed(want, got, func(name string) string { return name })
}

// AgreeRenamed is [Agree] for a got that has rename(name) for each name of want.
func AgreeRenamed(want, got *program.Program, rename func(string) string) error {
	c := comparison{want: want, got: got, rename: rename}
	if err := cmp.Or(want.Err(), got.Err(), c.sizes()); err != nil {
		return err
	}
	if err := c.matchVariables(); err != nil {
		return err
	}
	return cmp.Or(c.objectives(), c.constraints(), c.definitions(), c.disjunctions())
}

type comparison struct {
	want, got *program.Program
	rename    func(string) string
	// partners holds the variable of got for each of want.
	partners []*expr.Variable
	// wantPoints and gotPoints are the same points, each in its program's order.
	wantPoints, gotPoints [samples][]float64
}

func (c *comparison) sizes() error {
	describe := func(p *program.Program) string {
		return fmt.Sprintf("%d variables (%d semi-continuous), %d constraints, %d objectives, %d definitions, %d ordered sets",
			len(p.Variables()), len(p.Semicontinuous()), len(p.Constraints()), len(p.Objectives()), len(p.Definitions()), len(p.OrderedSets()))
	}
	if want, got := describe(c.want), describe(c.got); want != got {
		return fmt.Errorf("got %s; want %s", got, want)
	}
	return nil
}

func (c *comparison) matchVariables() error {
	named := map[string]*expr.Variable{}
	for _, v := range c.got.Variables() {
		named[v.Name] = v
	}
	for _, want := range c.want.Variables() {
		got := named[c.rename(want.Name)]
		if got == nil || got.Lower != want.Lower || got.Upper != want.Upper || got.Integer != want.Integer {
			return fmt.Errorf("got variable %+v, want %+v", got, want)
		}
		c.partners = append(c.partners, got)
	}
	random := rand.New(rand.NewPCG(1, 0))
	for s := range samples {
		c.wantPoints[s], c.gotPoints[s] = make([]float64, len(c.partners)), make([]float64, len(c.partners))
		for j, partner := range c.partners {
			x := random.NormFloat64()
			if s%2 == 0 {
				x = math.Abs(x) // Logarithms and roots are then defined at some of the points.
			}
			c.wantPoints[s][j], c.gotPoints[s][partner.Index] = x, x
		}
	}
	return nil
}

// same reports whether want - wantShift and got - gotShift are the same function.
// Infinite shifts must be equal.
func (c *comparison) same(want *expr.Node, wantShift float64, got *expr.Node, gotShift float64) bool {
	if math.IsInf(wantShift, 0) || math.IsInf(gotShift, 0) {
		return wantShift == gotShift
	}
	for s, x := range c.wantPoints {
		a, b := want.Eval(x)-wantShift, got.Eval(c.gotPoints[s])-gotShift
		near := math.Abs(a-b) <= rounding*(1+want.Magnitude(x)+math.Abs(wantShift))
		if a != b && !near && (!math.IsNaN(a) || !math.IsNaN(b)) {
			return false
		}
	}
	return true
}

func (c *comparison) objectives() error {
	for k, want := range c.want.Objectives() {
		got := c.got.Objectives()[k]
		if got.Name != c.rename(want.Name) || got.Maximize != want.Maximize || !c.same(want.Body, 0, got.Body, 0) {
			return fmt.Errorf("got objective %+v, want %+v", got, want)
		}
	}
	return nil
}

func (c *comparison) constraints() error {
	named := map[string][]program.Constraint{}
	for _, got := range c.got.Constraints() {
		named[got.Name] = append(named[got.Name], got)
	}
	for _, want := range c.want.Constraints() {
		name := c.rename(want.Name)
		if len(named[name]) == 0 {
			return fmt.Errorf("constraint %q is missing", name)
		}
		got := named[name][0]
		named[name] = named[name][1:]
		if !c.same(want.Body, want.Lower, got.Body, got.Lower) || !c.same(want.Body, want.Upper, got.Body, got.Upper) {
			return fmt.Errorf("got constraint %+v, want %+v", got, want)
		}
	}
	return nil
}

func (c *comparison) definitions() error {
	named := map[string]*expr.Node{}
	for _, got := range c.got.Definitions() {
		named[got.Name] = got.Body
	}
	for _, want := range c.want.Definitions() {
		if got := named[c.rename(want.Name)]; got == nil || !c.same(want.Body, 0, got, 0) {
			return fmt.Errorf("got %v for definition %+v", got, want)
		}
	}
	return nil
}

func (c *comparison) disjunctions() error {
	for _, want := range c.want.Semicontinuous() {
		if !slices.Contains(c.got.Semicontinuous(), program.Semicontinuous{Variable: c.partners[want.Variable.Index], On: want.On}) {
			return fmt.Errorf("variable %q is not semi-continuous on %v", want.Variable.Name, want.On)
		}
	}
	for i, want := range c.want.OrderedSets() {
		got := c.got.OrderedSets()[i]
		if got.Width != want.Width || !slices.EqualFunc(want.Members, got.Members, func(a, b *expr.Variable) bool { return c.partners[a.Index] == b }) {
			return fmt.Errorf("ordered set %q differs in its type or members", want.Name)
		}
	}
	return nil
}

var everything = Features{true, true, true, true, true, true}

func TestRandomProgramsAgreeWithThemselvesOnly(t *testing.T) {
	for seed := range uint64(200) {
		if err := Agree(Random(seed, everything), Random(seed, everything)); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if Agree(Random(seed, everything), Random(seed+1, everything)) == nil {
			t.Errorf("seeds %d and %d agree", seed, seed+1)
		}
	}
}

func TestAgreeSeesEachChange(t *testing.T) {
	// build returns a program in which the number at place change is larger by one.
	const places = 9
	build := func(change int) *program.Program {
		n := [places + 1]float64{1, 5, 1, 2, 3, 1, 1, 0, 1}
		n[change]++
		p := &program.Program{}
		x := expr.Var(p.AddVariable(expr.Variable{Name: "x", Upper: n[0]}))
		y := expr.Var(p.AddSemicontinuous(expr.Variable{Name: "y", Lower: n[2], Upper: n[1]}))
		p.AddConstraint(program.Constraint{Name: "c", Body: expr.Pow(x, n[3]), Upper: n[4]})
		p.AddObjective(program.Objective{Name: "f", Body: expr.Scale(n[5], y), Maximize: n[7] > 0})
		p.AddOrderedSet(program.OrderedSet{Width: int(n[6]), Members: p.Variables()})
		p.AddDefinition(program.Definition{Name: "d", Body: expr.Scale(n[8], x)})
		return p
	}
	for change := range places + 1 {
		if err := Agree(build(places), build(change)); (err == nil) != (change == places) {
			t.Errorf("change %d: %v", change, err)
		}
	}
}
