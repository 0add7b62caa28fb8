package mof

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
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
		v := &variable{on: everything, at: name}
		v.Name, v.Lower, v.Upper = name.string(), everything.Lower, everything.Upper
		if start, ok := item.find("primal_start"); ok && start.kind() == aNumber {
			v.Start = start.number()
		}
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
	if c.set.implied != nil {
		r.addIndicator(c, name, rows[0], rows[1])
	}
	if c.set.excess != nil {
		r.addRow(c, name, c.set.excess(rows), nonpositive)
	}
}

func (r *reader) addIndicator(c constraint, name string, on, body *expr.Node) {
	if v := on.Var; on.Op != expr.OpConst && (v == nil || !v.Integer || v.Lower < 0 || v.Upper > 1) {
		c.function.fail("the first row of an Indicator must be a variable in ZeroOne")
	}
	if r.admit(c.value, body) {
		r.program.AddConstraint(program.Logical(name, expr.Indicator(on, c.set.active, body, *c.set.implied), c.line()))
		r.check(c.value)
	}
}

// addRow adds a constraint, with the constant of its body moved to its bounds.
func (r *reader) addRow(c constraint, name string, body *expr.Node, bounds expr.Interval) {
	if !r.admit(c.value, body) {
		return
	}
	if body.Op == expr.OpSum && body.Value != 0 {
		bounds = bounds.Minus(body.Value)
		body = expr.Sum(0, body.Coefs, body.Args)
	}
	r.program.AddConstraint(program.Constraint{Name: name, Body: body, Lower: bounds.Lower, Upper: bounds.Upper, Line: c.line()})
	r.check(c.value)
}

// variable collects what the constraints say about one variable.
type variable struct {
	expr.Variable
	// on is the range away from zero of a semi-continuous variable, and everything for another.
	on        expr.Interval
	parameter bool
	// at is the last place that changed the domain.
	at value

	added *expr.Variable
	// leaf stands for the variable in expressions. That of a parameter is its value.
	leaf *expr.Node
}

func (v *variable) restrict(at value, s set, bounds expr.Interval) {
	v.at, v.Integer, v.parameter = at, v.Integer || s.integer, v.parameter || s.parameter
	if s.orZero {
		v.on = v.on.Intersect(bounds)
	} else {
		v.Lower, v.Upper = max(v.Lower, bounds.Lower), min(v.Upper, bounds.Upper)
	}
}

func (r *reader) addVariables() {
	for _, v := range r.variables {
		mayBeZero := v.Lower <= 0 && 0 <= v.Upper
		v.Lower, v.Upper = max(v.Lower, v.on.Lower), min(v.Upper, v.on.Upper)
		if mayBeZero {
			v.added = r.program.AddSemicontinuous(v.Variable) // It is an ordinary one if its range holds zero.
		} else {
			v.added = r.program.AddVariable(v.Variable)
		}
		if v.leaf = expr.Var(v.added); v.parameter {
			v.leaf = expr.Const(v.Lower)
		}
		r.check(v.at)
	}
}

// lookUp returns the variable with a name, or nil after an error.
func (r *reader) lookUp(name value) *variable {
	v := r.named[name.string()]
	if v == nil && name.err == nil {
		var known []string
		for _, declared := range r.variables {
			known = append(known, declared.Name)
		}
		hint := `declare it under "variables"`
		if input.Nearest(name.string(), known) != "" {
			hint = input.Suggest(name.string(), known)
		}
		name.fail("unknown variable %s; %s", input.Quote(name.string()), hint)
	}
	return v
}

// plainVariables returns the variables that a function lists, or nil for a function of another type.
func (r *reader) plainVariables(function value) []*variable {
	switch functionType(function) {
	case "Variable":
		return []*variable{r.lookUp(function.get("name"))}
	case singleVariable:
		return []*variable{r.lookUp(function.get("variable"))}
	case "VectorOfVariables":
		return append([]*variable{}, collect(function.get("variables"), r.lookUp)...)
	}
	return nil
}

func (r *reader) addOrderedSet(name string, c constraint) {
	set := program.OrderedSet{Name: name, Width: c.set.width}
	weights := make(map[*expr.Variable]float64, len(c.variables))
	for i, v := range c.variables {
		set.Members, weights[v.added] = append(set.Members, v.added), c.set.weights[i]
	}
	v, w := compose.Order(set, func(v *expr.Variable) float64 { return weights[v] })
	r.program.AddOrderedSet(set)
	if r.check(c.value); v != nil {
		c.fail("variables %q and %q have the same weight, so their SOS2 has no order", v.Name, w.Name)
	}
}
