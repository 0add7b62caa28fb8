package nl

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// token is one record of an expression in prefix order.
type token struct {
	// kind is 'n' for value, 'v' for the variable index, or 'o' for the operator
	// index with arity arguments.
	kind         byte
	at           place
	index, arity int32
	value        float64
}

// tokens reads one expression.
func (s *segments) tokens() []token {
	var tokens []token
	for wanted := 1; wanted > 0 && s.err == nil; wanted-- {
		t := s.token()
		s.end()
		wanted += int(t.arity)
		if wanted < 0 || wanted > len(s.data) {
			s.fail(truncated)
		}
		tokens = append(tokens, t)
	}
	return tokens
}

func (s *segments) token() token {
	letter := s.letter()
	t := token{kind: 'n', at: s.place()}
	switch letter {
	case 'n':
		t.value = s.number()
	case 's':
		t.value = float64(s.whole(2))
	case 'l':
		t.value = float64(s.whole(4))
	case 'v':
		t.kind, t.index = letter, int32(s.index("variable", s.variables+s.definitions))
	case 'o':
		code := s.opcode()
		t.kind, t.index, t.arity = letter, int32(code), int32(s.arity(code))
	case 'f':
		s.fail("imported functions are not supported")
	case 'h':
		s.fail("strings in expressions are not supported")
	default:
		s.fail("want a number, a variable or an operator (n, v or o), not %s", input.Quote(string([]byte{letter})))
	}
	return t
}

// arity returns the number of arguments of an operator that has just been read.
func (s *segments) arity(code int) int {
	op, known := operators[code]
	switch {
	case refused[code] != "":
		s.fail("the operator %q is not supported", refused[code])
	case !known:
		s.fail("unknown operator %d", code)
	case op.Arity != compose.AnyArity:
		return op.Arity
	}
	s.end()
	count := s.count()
	if count == 0 || count > len(s.data) {
		s.fail("an operator cannot have %d arguments here", count)
		return 0
	}
	if code == opPiecewise {
		return 2 * count // The count is that of the slopes.
	}
	return count
}

// body returns the sum of a row's linear and nonlinear parts.
func (b *builder) body(r *row) (*expr.Node, error) {
	nonlinear, err := b.evaluate(r.formula)
	if err != nil {
		return nil, err
	}
	constant, coefs, terms := 0.0, []float64{1}, []*expr.Node{nonlinear}
	// One flat sum, unless that would copy the terms of a defined variable for each use.
	if nonlinear.Op == expr.OpSum && len(nonlinear.Args) < len(r.formula) {
		constant, coefs, terms = nonlinear.Value, slices.Clone(nonlinear.Coefs), slices.Clone(nonlinear.Args)
	}
	for _, e := range r.linear {
		variable, err := b.variable(e.index, r.at)
		if err != nil {
			return nil, err
		}
		coefs, terms = append(coefs, e.value), append(terms, variable)
	}
	return expr.Sum(constant, coefs, terms), nil
}

// evaluate builds an expression from its last token to its first, on a stack.
func (b *builder) evaluate(formula []token) (*expr.Node, error) {
	var stack []*expr.Node
	for _, t := range slices.Backward(formula) {
		rest := len(stack) - int(t.arity)
		slices.Reverse(stack[rest:])
		node, err := b.node(t, stack[rest:])
		if err != nil {
			return nil, err
		}
		if node.Depth() > program.MaxDepth {
			return nil, b.errorAt(t.at, "the expression is nested more than %d levels deep", program.MaxDepth)
		}
		stack = append(stack[:rest], node)
	}
	return stack[0], nil
}

func (b *builder) node(t token, args []*expr.Node) (*expr.Node, error) {
	switch {
	case t.kind == 'n':
		return expr.Const(t.value), nil
	case t.kind == 'v':
		return b.variable(int(t.index), t.at)
	case t.index != opPiecewise:
		return operators[int(t.index)].Apply(args...), nil
	}
	node, err := piecewise(args)
	if err != nil {
		return nil, b.errorAt(t.at, "%v", err)
	}
	return node, nil
}

func (b *builder) variable(index int, at place) (*expr.Node, error) {
	if b.leaves[index] == nil {
		return nil, b.errorAt(at, "variable %d is used before its definition", index)
	}
	return b.leaves[index], nil
}
