package mof

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// singleVariable is the name of the type Variable before version 1.0.
const singleVariable = "SingleVariable"

var functionTypes = []string{
	"Variable", "ScalarAffineFunction", "ScalarQuadraticFunction", "ScalarNonlinearFunction",
	"VectorOfVariables", "VectorAffineFunction", "VectorQuadraticFunction", "VectorNonlinearFunction",
}

// functionType returns the type of a function, and fails if it is unknown.
func functionType(f value) string {
	name := f.typeName()
	if name != singleVariable && !slices.Contains(functionTypes, name) {
		f.fail("unknown function type %s; %s", input.Quote(name), input.Suggest(name, functionTypes))
	}
	return name
}

// function returns the rows of a function, of which a scalar one has one. After an error it returns none.
func (r *reader) function(f value) (rows []*expr.Node) {
	switch functionType(f) {
	case "Variable", singleVariable, "VectorOfVariables":
		for _, v := range r.plainVariables(f) {
			if v != nil {
				rows = append(rows, v.leaf)
			}
		}
	case "ScalarAffineFunction":
		rows = scalar(f, terms{"terms", r.affineTerm})
	case "ScalarQuadraticFunction":
		rows = scalar(f, terms{"affine_terms", r.affineTerm}, terms{"quadratic_terms", r.quadraticTerm})
	case "VectorAffineFunction":
		rows = vector(f, terms{"terms", r.affineTerm})
	case "VectorQuadraticFunction":
		rows = vector(f, terms{"affine_terms", r.affineTerm}, terms{"quadratic_terms", r.quadraticTerm})
	case "ScalarNonlinearFunction":
		rows = []*expr.Node{r.graphOf(f).expression(f.get("root"))}
	case "VectorNonlinearFunction":
		rows = collect(f.get("rows"), r.graphOf(f).expression)
	}
	if f.err != nil {
		return nil
	}
	return rows
}

// terms is a list of terms in a function: its key, and how to read one.
type terms struct {
	key  string
	read func(value) (coef float64, monomial *expr.Node)
}

// polynomial is a sum that is being read.
type polynomial struct {
	constant  float64
	coefs     []float64
	monomials []*expr.Node
}

func (p *polynomial) add(coef float64, monomial *expr.Node) {
	p.coefs, p.monomials = append(p.coefs, coef), append(p.monomials, monomial)
}

func (p *polynomial) node() *expr.Node { return expr.Sum(p.constant, p.coefs, p.monomials) }

func scalar(f value, lists ...terms) []*expr.Node {
	row := polynomial{constant: f.get("constant").number()}
	for _, list := range lists {
		for term := range f.get(list.key).items() {
			row.add(list.read(term))
		}
	}
	return []*expr.Node{row.node()}
}

func vector(f value, lists ...terms) []*expr.Node {
	rows := collect(f.get("constants"), func(constant value) polynomial { return polynomial{constant: constant.number()} })
	for _, list := range lists {
		for term := range f.get(list.key).items() {
			if i, ok := term.get("output_index").ordinal(len(rows)); ok {
				rows[i].add(list.read(term.get("scalar_term")))
			}
		}
	}
	nodes := make([]*expr.Node, len(rows))
	for i := range rows {
		nodes[i] = rows[i].node()
	}
	return nodes
}

// leaf returns the variable with a name as an expression, or zero after an error.
func (r *reader) leaf(name value) *expr.Node {
	if v := r.lookUp(name); name.err == nil {
		return v.leaf
	}
	return zero
}

func (r *reader) affineTerm(term value) (float64, *expr.Node) {
	return term.get("coefficient").number(), r.leaf(term.get("variable"))
}

// quadraticTerm reads an entry of the symmetric Q in x'Qx/2. One off the
// diagonal stands for its mirror image too, so only squares are halved.
func (r *reader) quadraticTerm(term value) (float64, *expr.Node) {
	coef, a, b := term.get("coefficient").number(), r.leaf(term.get("variable_1")), r.leaf(term.get("variable_2"))
	if a == b {
		coef /= 2
	}
	return coef, expr.Product(a, b)
}
