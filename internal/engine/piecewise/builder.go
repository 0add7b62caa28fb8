package piecewise

import (
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// sum is constant + coefs.args, where no argument is a sum or a constant.
type sum struct {
	constant float64
	coefs    []float64
	args     []*expr.Node
}

// add adds factor*n, summand by summand.
func (s *sum) add(factor float64, n *expr.Node) {
	if n.Op != expr.OpSum && n.Op != expr.OpConst {
		s.coefs, s.args = append(s.coefs, factor), append(s.args, n)
		return
	}
	s.constant += factor * n.Value
	for k, arg := range n.Args {
		s.add(factor*n.Coefs[k], arg)
	}
}

func (s *sum) node() *expr.Node { return expr.Sum(s.constant, s.coefs, s.args) }

// builder adds to a program.
type builder struct{ *program.Program }

// share adds a variable in [0, 1].
func (b builder) share(name label, integer bool) *expr.Node {
	for b.HasVariable(name.String()) {
		name.stem += "_"
	}
	return expr.Var(b.AddVariable(expr.Variable{Name: name.String(), Upper: 1, Integer: integer}))
}

// require adds the row lower <= left - right <= 0.
func (b builder) require(name label, lower float64, left, right *expr.Node) {
	var row sum
	row.add(1, left)
	row.add(-1, right)
	shift := row.constant
	row.constant = 0
	b.AddConstraint(program.Constraint{Name: name.String(), Body: row.node(), Lower: lower - shift, Upper: 0 - shift})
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
