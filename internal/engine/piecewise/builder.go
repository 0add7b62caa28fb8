package piecewise

import (
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// builder adds to a program.
type builder struct{ *program.Program }

// node returns the linear part of f.
func (b builder) node(f expr.Flat) *expr.Node {
	return f.Affine(func(j int) *expr.Node { return expr.Var(b.Variables()[j]) })
}

// share adds a variable in [0, 1].
func (b builder) share(name label, integer bool) *expr.Node {
	for b.HasVariable(name.String()) {
		name.stem += "_"
	}
	return expr.Var(b.AddVariable(expr.Variable{Name: name.String(), Upper: 1, Integer: integer}))
}

// require adds the row lower <= left - right <= 0.
func (b builder) require(name label, lower float64, left, right *expr.Node) {
	row := expr.Flatten(left)
	row.Add(-1, right)
	shift := row.Constant
	row.Constant = 0
	b.AddConstraint(program.Constraint{Name: name.String(), Body: b.node(row), Lower: lower - shift, Upper: 0 - shift})
}

// label is a name such as flow[francis,3], in its two parts.
type label struct{ stem, subscripts string }

func labelOf(v *expr.Variable) label {
	if stem, rest, found := strings.Cut(v.Name, "["); found && strings.HasSuffix(rest, "]") {
		return label{stem, "," + strings.TrimSuffix(rest, "]")}
	}
	return label{stem: v.Name}
}

// with returns the label with a suffix to its stem and more subscripts, which it counts from 1.
func (l label) with(suffix string, indices ...int) label {
	l.stem += "_" + suffix
	for _, i := range indices {
		l.subscripts += "," + strconv.Itoa(i+1)
	}
	return l
}

func (l label) String() string {
	if l.subscripts == "" {
		return l.stem
	}
	return l.stem + "[" + l.subscripts[1:] + "]"
}
