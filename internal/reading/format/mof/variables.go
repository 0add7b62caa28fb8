package mof

import (
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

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

func newVariable(name value) *variable {
	return &variable{
		Variable: expr.Variable{Name: name.string(), Lower: everything.Lower, Upper: everything.Upper},
		on:       everything, at: name,
	}
}

func (v *variable) restrict(at value, s set, bounds expr.Interval) {
	v.at, v.Integer, v.parameter = at, v.Integer || s.integer, v.parameter || s.parameter
	if s.orZero {
		v.on = expr.Interval{Lower: max(v.on.Lower, bounds.Lower), Upper: min(v.on.Upper, bounds.Upper)}
	} else {
		v.Lower, v.Upper = max(v.Lower, bounds.Lower), min(v.Upper, bounds.Upper)
	}
}

func (r *reader) addVariables() {
	for _, v := range r.variables {
		mayBeZero := v.Lower <= 0 && 0 <= v.Upper
		v.Lower, v.Upper = max(v.Lower, v.on.Lower), min(v.Upper, v.on.Upper)
		if mayBeZero && v.Lower > v.Upper {
			v.Lower, v.Upper = 0, 0
		}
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
