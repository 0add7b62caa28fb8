package mof

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// oldestMinor is the first version 0.x with today's layout.
const oldestMinor = 4

// Read returns the model in a .mof.json file. The format has no names for
// objectives, so they are f1, f2, ...; a constraint without one is named by its
// place in the file, as c1, c2, .... An error is an *input.Error.
func Read(file, text string) (*program.Program, error) {
	top, err := parse(file, text)
	if err != nil {
		return nil, err
	}
	r := &reader{program: &program.Program{}, named: map[string]*variable{}}
	checkVersion(top.get("version"))
	r.declare(top.get("variables"))
	// The domains of variables are among the constraints, and have to be known first.
	constraints := collect(top.get("constraints"), r.readConstraint)
	if top.err == nil {
		r.addVariables()
	}
	r.addObjectives(top.get("objective"))
	for i, c := range constraints {
		if top.err == nil {
			r.addConstraint(i, c)
		}
	}
	if top.err != nil {
		return nil, top.err
	}
	return r.program, nil
}

type reader struct {
	program   *program.Program
	variables []*variable
	named     map[string]*variable
	// size counts the operations in the program, with each use of a shared node written out.
	size int
}

// constraint says that a function lies in a set.
type constraint struct {
	value
	function value
	set      set
	// variables is the function if it is a list of variables, whose domains then hold the set's ranges.
	variables []*variable
}

func checkVersion(version value) {
	if version.kind() != anObject {
		version.fail("versions of MathOptFormat before 0.%d are not supported; write the file again", oldestMinor)
	}
	major, minor := version.get("major").number(), version.get("minor").number()
	if major != 1 && (major != 0 || minor < oldestMinor) {
		version.fail("version %g.%g of MathOptFormat is not supported; the versions are 0.%d to 1.x", major, minor, oldestMinor)
	}
}

func (r *reader) declare(variables value) {
	taken := input.Names{}
	for item := range variables.items() {
		name := item.get("name")
		v := newVariable(name)
		if err, ok := errors.AsType[*input.Error](taken.Add(name.position(name.start()), "variable", v.Name)); ok {
			name.fail("%s", err.Message)
		}
		r.variables, r.named[v.Name] = append(r.variables, v), v
	}
}

// check fails at a value if the last addition to the program was a mistake.
func (r *reader) check(at value) {
	if err := r.program.Err(); err != nil {
		at.fail("%v", err)
	}
}

// admit reports whether the program has room for another expression.
func (r *reader) admit(at value, body *expr.Node) bool {
	if at.err != nil {
		return false
	}
	if r.size += body.Size(); r.size > program.MaxSize {
		at.fail("with its shared nodes written out, the model has more than %d operations", program.MaxSize)
	}
	return at.err == nil
}

func (r *reader) addObjectives(objective value) {
	sense := objective.get("sense")
	switch word := sense.string(); word {
	case "feasibility":
	case "min", "max":
		function := objective.get("function")
		for k, body := range r.function(function) {
			if r.admit(function, body) {
				r.program.AddObjective(program.Objective{
					Name: "f" + strconv.Itoa(k+1), Body: body, Maximize: word == "max", Line: function.line(),
				})
				r.check(function)
			}
		}
	default:
		sense.fail("unknown sense %s; %s", input.Quote(word), input.Suggest(word, []string{"min", "max", "feasibility"}))
	}
}

func (r *reader) readConstraint(item value) constraint {
	c := constraint{value: item, function: item.get("function"), set: readSet(item.get("set"))}
	c.variables = r.plainVariables(c.function)
	if c.variables == nil && c.set.needsVariables() {
		c.function.fail("the set %s is supported for variables only; add a variable that equals this function", c.set.name)
	}
	if c.variables != nil && c.fits(len(c.variables)) {
		for i, v := range c.variables {
			v.restrict(item, c.set, c.set.rangeOf(i))
		}
	}
	return c
}

// fits reports whether the set has as many rows as the function, and fails if not.
func (c constraint) fits(rows int) bool {
	if rows != c.set.dimension {
		c.fail("the function has dimension %d, and the set %s has dimension %d", rows, c.set.name, c.set.dimension)
	}
	return c.err == nil
}

func (r *reader) addConstraint(index int, c constraint) {
	name := "c" + strconv.Itoa(index+1)
	if given, ok := c.find("name"); ok && given.string() != "" {
		name = input.Clip(given.string(), input.MaxNameLength)
	}
	if c.set.width > 0 {
		r.addOrderedSet(name, c)
		return
	}
	rows := r.function(c.function)
	if !c.fits(len(rows)) {
		return
	}
	for i, body := range rows {
		bounds := c.set.rangeOf(i)
		switch {
		case c.variables != nil || bounds == everything:
		case len(rows) == 1:
			r.addRow(c, name, body, bounds)
		default:
			r.addRow(c, fmt.Sprintf("%s[%d]", name, i+1), body, bounds)
		}
	}
	if c.set.excess != nil {
		r.addRow(c, name, c.set.excess(rows), nonpositive)
	}
}

// addRow adds a constraint, with the constant of its body moved to its bounds.
func (r *reader) addRow(c constraint, name string, body *expr.Node, bounds expr.Interval) {
	if !r.admit(c.value, body) {
		return
	}
	if body.Op == expr.OpSum && body.Value != 0 {
		bounds = expr.Interval{Lower: bounds.Lower - body.Value, Upper: bounds.Upper - body.Value}
		body = expr.Sum(0, body.Coefs, body.Args)
	}
	r.program.AddConstraint(program.Constraint{Name: name, Body: body, Lower: bounds.Lower, Upper: bounds.Upper, Line: c.line()})
	r.check(c.value)
}
