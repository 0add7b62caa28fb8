package model

import (
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// Model is a set of variables, constraints and objectives. A solution is a
// slice with one value for each variable, in the order of declaration.
//
// A Model may be read and solved concurrently once it is built.
type Model program.Program

// New returns an empty model.
func New() *Model { return &Model{} }

func (m *Model) program() *program.Program { return (*program.Program)(m) }

// Continuous declares a real variable. Its bounds may be infinite.
func (m *Model) Continuous(name string, lower, upper float64) Expr {
	return m.declare(expr.Variable{Name: name, Lower: lower, Upper: upper})
}

// Integer declares a variable that takes whole values. Its bounds may be infinite.
func (m *Model) Integer(name string, lower, upper float64) Expr {
	return m.declare(expr.Variable{Name: name, Lower: lower, Upper: upper, Integer: true})
}

// Binary declares a variable that is 0 or 1.
func (m *Model) Binary(name string) Expr { return m.Integer(name, 0, 1) }

func (m *Model) declare(v expr.Variable) Expr { return Expr{expr.Var(m.program().AddVariable(v))} }

// Define names an expression, so that it is listed in solution files beside
// the variables, and returns it. It adds nothing to the problem.
func (m *Model) Define(name string, e Expr) Expr {
	m.program().AddDefinition(program.Definition{Name: name, Body: e.tree()})
	return e
}

// Require adds a constraint. Its name appears in messages and need not be unique.
func (m *Model) Require(name string, c Constraint) {
	m.program().AddConstraint(program.Constraint{Name: name, Body: c.body.tree(), Lower: c.lower, Upper: c.upper})
}

// RequireIf adds a constraint that need not hold where the indicator is zero. The indicator
// is usually a binary variable b, or 1 - b. The variables of the constraint need no bounds.
func (m *Model) RequireIf(name string, indicator Expr, c Constraint) {
	holds := expr.Within(c.body.tree(), expr.Interval{Lower: c.lower, Upper: c.upper})
	m.program().AddConstraint(program.Logical(name, expr.Or(expr.Not(indicator.tree()), holds), 0))
}

// Minimize adds an objective to minimize.
func (m *Model) Minimize(name string, e Expr) {
	m.program().AddObjective(program.Objective{Name: name, Body: e.tree()})
}

// Maximize adds an objective to maximize.
func (m *Model) Maximize(name string, e Expr) {
	m.program().AddObjective(program.Objective{Name: name, Body: e.tree(), Maximize: true})
}

// SetUnit gives an objective of the model a unit, such as "m³", for plots and summaries.
func (m *Model) SetUnit(objective, unit string) { m.program().SetUnit(objective, unit) }

// Err returns the first mistake made in building m: a repeated name, crossed
// bounds, a constant that is not finite, a variable of another model, or an
// expression of more than 200,000 levels or 50 million operations.
func (m *Model) Err() error { return m.program().Err() }

// Check returns nil if the solution x is feasible, and otherwise an error that
// names the first violation. Bounds and constraints must hold within 1e-6 of the
// size of what varies in them once the integers are fixed. Integers must be
// whole, and every objective defined.
func (m *Model) Check(x []float64) error {
	if err := m.Err(); err != nil {
		return err
	}
	return m.program().Check(x, program.Feasibility)
}
