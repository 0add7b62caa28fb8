package ampl

import (
	"fmt"
	"math"
	"strconv"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
)

const (
	// lineWidth is the length after which a sum goes on to a new line.
	lineWidth = 90
	// groupSize is how many terms of a long sum share a pair of parentheses. glpsol recurses once for each term of a chain.
	groupSize = 1000
	// maxDepth keeps what is written within what is read: a node takes up to two levels of syntax.
	maxDepth = syntax.MaxNesting / 2
)

// printer writes expressions. Unlike expr.Node.String it renames variables,
// breaks lines, and keeps a chain of sums from nesting.
type printer struct {
	text      []byte
	lineStart int
	// identifiers has the name of each variable in the file.
	identifiers []string
	// trouble says why the current expression does not fit, if it does not.
	trouble string
	// err is about the first thing that does not fit.
	err error
}

func (p *printer) write(pieces ...string) {
	for _, piece := range pieces {
		p.text = append(p.text, piece...)
	}
}

func (p *printer) number(prefix string, x float64) {
	p.write(prefix)
	switch {
	case math.IsInf(x, 1):
		p.write("Infinity")
	case math.IsInf(x, -1):
		p.write("-Infinity")
	default:
		p.text = strconv.AppendFloat(p.text, x, 'g', -1, 64)
	}
}

func (p *printer) body(kind, name string, n *expr.Node) {
	if p.err != nil {
		return
	}
	if p.node(n, 0); p.trouble != "" {
		p.err = fmt.Errorf("%s %q %s", kind, name, p.trouble)
	}
}

func (p *printer) node(n *expr.Node, depth int) {
	switch {
	case depth > maxDepth:
		p.trouble = fmt.Sprintf("is nested deeper than the %d levels that a .mod file is written with; write .nl", maxDepth)
	case n.Op == expr.OpConst:
		p.number("", n.Value)
	case n.Op == expr.OpVar:
		p.write(p.identifiers[n.Var.Index])
	case n.Op == expr.OpSum:
		p.terms(n, 1, true, depth)
	case n.Op == expr.OpProduct:
		p.operand(n.Args[0], n.Args[0].Op == expr.OpSum, depth)
		p.write("*")
		p.operand(n.Args[1], n.Args[1].Op == expr.OpSum || n.Args[1].Op == expr.OpProduct, depth)
	case n.Op == expr.OpPow && n.Value == 0.5:
		p.call("sqrt", n.Args, depth)
	case n.Op == expr.OpPow:
		p.operand(n.Args[0], n.Args[0].Op != expr.OpVar, depth)
		p.number("^", n.Value)
	case n.Op == expr.OpSign:
		p.trouble = "uses the sign function, which AMPL lacks"
	case n.IsCondition(), n.Op == expr.OpIf:
		p.logic(n, depth+1)
	default:
		p.call(n.Op.Name(), n.Args, depth)
	}
}

// logic writes a condition or an if, in parentheses.
func (p *printer) logic(n *expr.Node, depth int) {
	p.write("(")
	for i, arg := range n.Args {
		switch {
		case n.Op == expr.OpIf:
			p.write([...]string{"if ", " then ", " else "}[i])
		case n.Op == expr.OpNot:
			p.write("not ")
		case i > 0:
			p.write(" ", n.Op.Name(), " ")
		}
		if p.node(arg, depth+1); i >= maxDepth {
			p.trouble = fmt.Sprintf("joins more than the %d conditions that a .mod file is written with; write .nl", maxDepth)
		}
	}
	if n.IsComparison() {
		p.number(" "+n.Op.Name()+" ", n.Value)
	}
	p.write(")")
}

func (p *printer) operand(n *expr.Node, parenthesized bool, depth int) {
	if parenthesized {
		p.call("", []*expr.Node{n}, depth)
	} else {
		p.node(n, depth+1)
	}
}

func (p *printer) call(name string, args []*expr.Node, depth int) {
	p.write(name, "(")
	for i, arg := range args {
		if i > 0 {
			p.write(", ")
		}
		p.node(arg, depth+1)
	}
	p.write(")")
}

// terms writes sign*sum, where the sign is 1 or -1, as the first terms of a sum or as further ones.
func (p *printer) terms(sum *expr.Node, sign float64, first bool, depth int) {
	for start := 0; start < len(sum.Args); start += groupSize {
		if start > 0 {
			p.write(" + (")
		}
		for i := start; i < min(start+groupSize, len(sum.Args)); i++ {
			p.term(sign*sum.Coefs[i], sum.Args[i], i == start && (first || start > 0), depth+min(start, 1))
		}
		if start > 0 {
			p.write(")")
		}
	}
	if sum.Value != 0 {
		p.sign(sign*sum.Value, false)
		p.number("", math.Abs(sum.Value))
	}
}

func (p *printer) term(coef float64, n *expr.Node, first bool, depth int) {
	if n.Op == expr.OpSum && math.Abs(coef) == 1 && depth <= maxDepth {
		p.terms(n, coef, first, depth)
		return
	}
	if p.sign(coef, first); math.Abs(coef) != 1 {
		p.number("", math.Abs(coef))
		p.write("*")
	}
	p.operand(n, n.Op == expr.OpSum, depth)
}

func (p *printer) sign(of float64, first bool) {
	if !first && len(p.text)-p.lineStart > lineWidth {
		p.lineStart = len(p.text) + 1
		p.write("\n   ")
	}
	switch {
	case first && of < 0:
		p.write("-")
	case of < 0:
		p.write(" - ")
	case !first:
		p.write(" + ")
	}
}
