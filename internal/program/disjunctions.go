package program

import (
	"fmt"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// Semicontinuous says that a variable is zero or lies in On.
type Semicontinuous struct {
	Variable *expr.Variable
	On       expr.Interval
}

// OrderedSet is a special ordered set (Beale and Tomlin 1970): at most Width of
// its members, 1 or 2, differ from zero, and those are neighbours.
type OrderedSet struct {
	Name  string
	Width int
	// Members are in the order of their weights.
	Members []*expr.Variable
}

// Semicontinuous returns the variables that may be zero outside their range.
// The caller must not modify them.
func (p *Program) Semicontinuous() []Semicontinuous { return p.semis }

// OrderedSets returns the special ordered sets. The caller must not modify them.
func (p *Program) OrderedSets() []OrderedSet { return p.sets }

// AddSemicontinuous appends a variable that is zero or within the bounds of v.
// The bounds of the returned variable include zero. Crossed bounds leave only zero.
func (p *Program) AddSemicontinuous(v expr.Variable) *expr.Variable {
	if v.Lower > v.Upper {
		v.Lower, v.Upper = 0, 0
	}
	on := expr.Interval{Lower: v.Lower, Upper: v.Upper}
	added := p.AddVariable(v)
	if on.Lower > 0 || on.Upper < 0 {
		added.Lower, added.Upper = min(on.Lower, 0), max(on.Upper, 0)
		p.semis = append(p.semis, Semicontinuous{added, on})
	}
	return added
}

// AddOrderedSet appends s.
func (p *Program) AddOrderedSet(s OrderedSet) {
	if s.Width != 1 && s.Width != 2 {
		p.fail("ordered set", s.Name, fmt.Sprintf("is of type %d; the types are 1 and 2", s.Width))
	}
	seen := make(map[*expr.Variable]bool, len(s.Members))
	for _, v := range s.Members {
		if seen[v] {
			p.fail("ordered set", s.Name, fmt.Sprintf("lists variable %q twice", v.Name))
		}
		seen[v] = true
	}
	p.sets = append(p.sets, s)
}

func (p *Program) checkDisjunctions(x []float64, tolerance float64) error {
	for _, s := range p.semis {
		if value := x[s.Variable.Index]; outside(s.Variable, value, expr.Point(0), tolerance) && outside(s.Variable, value, s.On, tolerance) {
			return fmt.Errorf("variable %q is %g, neither zero nor in [%g, %g]", s.Variable.Name, value, s.On.Lower, s.On.Upper)
		}
	}
	for _, s := range p.sets {
		first := -1
		for i, v := range s.Members {
			switch {
			case !outside(v, x[v.Index], expr.Point(0), tolerance):
			case first < 0:
				first = i
			case i-first >= s.Width:
				return fmt.Errorf("ordered set %q has both %q and %q away from zero", s.Name, s.Members[first].Name, v.Name)
			}
		}
	}
	return nil
}
