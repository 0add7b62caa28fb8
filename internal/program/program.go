// Package program is a model as the user wrote it, in the form the solver
// reads. model.Model has the same underlying type, so the solver converts a
// pointer and package model exports none of this.
package program

import (
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// Limits on one expression. They keep recursive walks within the stack and
// stop a heavily shared tree from taking exponential time.
const (
	MaxDepth = 200_000
	MaxSize  = 50_000_000
)

// Constraint is Lower <= Body <= Upper.
type Constraint struct {
	Name         string
	Body         *expr.Node
	Lower, Upper float64
	// Line is where a model file states it, or zero.
	Line int

	offsets map[int]float64
}

// Objective is a function to minimize or maximize.
type Objective struct {
	Name, Unit string
	Body       *expr.Node
	Maximize   bool
	// Line is where a model file states it, or zero.
	Line int
}

// Sign is the factor that turns the objective into one to minimize.
func (o Objective) Sign() float64 {
	if o.Maximize {
		return -1
	}
	return 1
}

// Definition is a named expression that is reported with each solution.
type Definition struct {
	Name string
	Body *expr.Node
}

// Program is a mixed-integer nonlinear program with any number of objectives.
// It remembers the first mistake made while it was built.
type Program struct {
	variables   []*expr.Variable
	constraints []Constraint
	objectives  []Objective
	definitions []Definition
	sets        []OrderedSet
	semis       []Semicontinuous
	tidyings    []Tidying
	names       map[scopedName]bool
	err         error
}

type scopedName struct{ scope, name string }

// Variables returns the variables by index. The caller must not modify them.
func (p *Program) Variables() []*expr.Variable { return p.variables }

// Constraints returns the constraints. The caller must not modify them.
func (p *Program) Constraints() []Constraint { return p.constraints }

// Objectives returns the objectives. The caller must not modify them.
func (p *Program) Objectives() []Objective { return p.objectives }

// Definitions returns the named expressions. The caller must not modify them.
func (p *Program) Definitions() []Definition { return p.definitions }

// Err returns the first mistake made in building p.
func (p *Program) Err() error { return p.err }

// AddVariable appends v and sets its index.
func (p *Program) AddVariable(v expr.Variable) *expr.Variable {
	p.claim("variable", v.Name)
	p.checkBounds("variable", v.Name, v.Lower, v.Upper)
	v.Index = len(p.variables)
	p.variables = append(p.variables, &v)
	return &v
}

// AddConstraint appends c. Constraints may share a name.
func (p *Program) AddConstraint(c Constraint) {
	p.checkBounds("constraint", c.Name, c.Lower, c.Upper)
	p.checkBody("constraint", c.Name, c.Body)
	p.constraints = append(p.constraints, c)
}

// AddObjective appends o.
func (p *Program) AddObjective(o Objective) {
	p.claim("objective", o.Name)
	p.checkBody("objective", o.Name, o.Body)
	p.objectives = append(p.objectives, o)
}

// AddDefinition appends d. Definitions and variables share one set of names.
func (p *Program) AddDefinition(d Definition) {
	p.claim("variable", d.Name)
	p.checkBody("definition", d.Name, d.Body)
	p.definitions = append(p.definitions, d)
}

// SetUnit records the unit of the named objective.
func (p *Program) SetUnit(objective, unit string) {
	for k := range p.objectives {
		if p.objectives[k].Name == objective {
			p.objectives[k].Unit = unit
			return
		}
	}
	p.fail("objective", objective, "has a unit but is not in the model")
}

// HasVariable reports whether a variable or a definition has the name.
func (p *Program) HasVariable(name string) bool { return p.names[scopedName{"variable", name}] }

func (p *Program) fail(kind, name, what string) {
	if p.err == nil {
		p.err = fmt.Errorf("%s %q %s", kind, name, what)
	}
}

func (p *Program) claim(kind, name string) {
	key := scopedName{kind, name}
	switch {
	case name == "":
		p.fail(kind, name, "needs a name")
	case p.names[key]:
		p.fail(kind, name, "is declared twice")
	case p.names == nil:
		p.names = map[scopedName]bool{key: true}
	default:
		p.names[key] = true
	}
}

func (p *Program) checkBounds(kind, name string, lower, upper float64) {
	switch {
	case math.IsNaN(lower) || math.IsNaN(upper):
		p.fail(kind, name, "has a bound that is not a number")
	case lower > upper:
		p.fail(kind, name, fmt.Sprintf("has its lower bound %g above its upper bound %g", lower, upper))
	case math.IsInf(lower, 1) || math.IsInf(upper, -1):
		p.fail(kind, name, "has an infinite bound on the wrong side")
	}
}

func (p *Program) checkBody(kind, name string, body *expr.Node) {
	if body.Depth() > MaxDepth || body.Size() > MaxSize {
		p.fail(kind, name, fmt.Sprintf("is too large: the limits are %d levels and %d operations", MaxDepth, MaxSize))
		return
	}
	body.Walk(func(n *expr.Node) {
		if v := n.Var; v != nil && (v.Index >= len(p.variables) || p.variables[v.Index] != v) {
			p.fail(kind, name, fmt.Sprintf("uses variable %q of another model", v.Name))
		}
	})
	if !body.Finite() {
		p.fail(kind, name, "has a constant that is not a finite number")
	}
}

// LinearConstraints reports whether no constraint has a nonlinear term.
func (p *Program) LinearConstraints() bool {
	return !slices.ContainsFunc(p.Constraints(), func(c Constraint) bool { return !c.Body.IsAffine() })
}
