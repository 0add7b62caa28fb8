package formattest

import (
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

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
