package nl

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
)

// Write writes p as a text .nl file, or returns an error that names what does
// not fit. The format dictates an order of variables and constraints, which
// [NamesOf] gives. Definitions are left out: they are no part of the problem.
func Write(out io.Writer, p *program.Program) error {
	if semis := p.Semicontinuous(); len(semis) > 0 {
		return fmt.Errorf("variable %q is semi-continuous, which an .nl file cannot state; write MPS or LP, or use a binary variable",
			semis[0].Variable.Name)
	}
	sosno, ref, err := setSuffixes(p)
	if err != nil {
		return err
	}
	w := &writer{Writer: bufio.NewWriter(out), arrangement: arrange(p)}
	if err := w.checkFinite(); err != nil {
		return err
	}
	w.header()
	w.suffix(ofVariables, "sosno", sosno)
	w.suffix(ofVariables|realValued, "ref", ref)
	w.formulas()
	w.allBounds()
	w.columnLengths()
	for i, c := range w.constraints {
		w.linear('J', i, c.split)
	}
	for k, o := range w.objectives {
		w.linear('G', k, o)
	}
	return errors.Join(w.err, w.Flush())
}

// writer prints numbers with %v, which gives the shortest form that reads back exactly.
type writer struct {
	*bufio.Writer
	*arrangement
	err error
}

func (w *writer) line(format string, arguments ...any) {
	fmt.Fprintf(w, format, arguments...)
	w.WriteByte('\n')
}

func (w *writer) header() {
	var ranges, equations, nonlinearConstraints, nonlinearObjectives, jacobian, gradient int
	for i, c := range w.constraints {
		switch kindOf(c.bounds) {
		case boundsBoth:
			ranges++
		case boundsEqual:
			equations++
		}
		if jacobian += len(c.linear); !c.isLinear() {
			nonlinearConstraints = i + 1
		}
	}
	for k, o := range w.objectives {
		if gradient += len(o.linear); !o.isLinear() {
			nonlinearObjectives = k + 1 // Linear ones before it count too, so that none has to move.
		}
	}
	inBoth, inConstraints, inObjectives := w.through(bothInteger), w.through(constraintInteger), w.through(objectiveInteger)
	if inObjectives == inConstraints {
		inObjectives = inBoth
	}
	columns, rows := w.names()
	sizes := w.classSizes
	w.line("g3 1 1 0")
	logicals := ""
	if len(w.logicals) > 0 {
		logicals = fmt.Sprint(" ", len(w.logicals))
	}
	w.line(" %d %d %d %d %d%s\t# variables, constraints, objectives, ranges, equations",
		len(w.variables), len(w.constraints), len(w.objectives), ranges, equations, logicals)
	w.line(" %d %d\t# nonlinear constraints, objectives", nonlinearConstraints, nonlinearObjectives)
	w.line(" 0 0\t# network constraints")
	w.line(" %d %d %d\t# nonlinear variables in constraints, objectives, both", inConstraints, inObjectives, inBoth)
	w.line(" 0 0 0 1\t# network variables, functions, arithmetic, flags")
	w.line(" %d %d %d %d %d\t# linear binaries, integers; nonlinear integers in both, constraints, objectives",
		sizes[linearBinary], sizes[linearInteger], sizes[bothInteger], sizes[constraintInteger], sizes[objectiveInteger])
	w.line(" %d %d\t# nonzeros in constraints, objectives", jacobian, gradient)
	w.line(" %d %d\t# longest names of rows, variables", longest(rows), longest(columns))
	w.line(" 0 0 0 0 0\t# defined variables")
}

func longest(names []string) (length int) {
	for _, name := range names {
		length = max(length, len(name))
	}
	return length
}

func (w *writer) suffix(kind int, name string, values map[int]float64) {
	if len(values) == 0 {
		return
	}
	w.line("S%d %d %s", kind, len(values), name)
	for _, e := range w.entries(values) {
		w.line("%d %d", e.index, int(e.value))
	}
}

func (w *writer) formulas() {
	for i, c := range w.constraints {
		w.line("C%d", i)
		w.sum(0, c.coefs, c.terms)
	}
	for i, c := range w.logicals {
		w.line("L%d", i)
		w.expression(c.Body)
	}
	for k, o := range w.objectives {
		sense := 0
		if w.Objectives()[k].Maximize {
			sense = 1
		}
		w.line("O%d %d", k, sense)
		w.sum(o.constant, o.coefs, o.terms)
	}
}

func (w *writer) sum(constant float64, coefs []float64, terms []*expr.Node) {
	count := len(terms)
	if constant != 0 || count == 0 {
		count++
	}
	if count == 2 {
		w.line("o%d", opPlus)
	} else if count > 2 { // AMPL's library wants three terms in a list.
		w.line("o%d\n%d", opSum, count)
	}
	for i, term := range terms {
		if coefs[i] == -1 {
			w.line("o%d", opNegate)
		} else if coefs[i] != 1 {
			w.line("o%d\nn%v", opTimes, coefs[i])
		}
		w.expression(term)
	}
	if count > len(terms) {
		w.line("n%v", constant)
	}
}

var opcodes = map[expr.Op]int{
	expr.OpProduct: opTimes, expr.OpPow: opPower, expr.OpMax: opMax,
	expr.OpExp: opExp, expr.OpLog: opLog, expr.OpAbs: opAbs, expr.OpSin: opSin, expr.OpCos: opCos,
	expr.OpAtanh: 47, expr.OpAtan: 49, expr.OpAsinh: 50, expr.OpAsin: 51, expr.OpAcosh: 52, expr.OpAcos: 53,
	expr.OpFloor: 13, expr.OpAtMost: 23, expr.OpEqual: 24, expr.OpAtLeast: 28, expr.OpNot: 34, expr.OpIf: 35, expr.OpAnd: 70, expr.OpOr: 71,
}

func (w *writer) expression(n *expr.Node) {
	switch {
	case n.Op == expr.OpConst:
		w.line("n%v", n.Value)
	case n.Op == expr.OpVar:
		w.line("v%d", w.column[n.Var.Index])
	case n.Op == expr.OpSum:
		w.sum(n.Value, n.Coefs, n.Args)
	case n.Op == expr.OpPow && n.Value == 0.5:
		w.line("o%d", opSqrt)
		w.expression(n.Args[0])
	default:
		w.operation(n)
	}
}

func (w *writer) operation(n *expr.Node) {
	code, known := opcodes[n.Op]
	if !known {
		w.err = fmt.Errorf("an .nl file cannot state the term %v", n)
		return
	}
	if len(n.Args) == 2 && n.IsCondition() { // A list needs three members.
		code = map[expr.Op]int{expr.OpOr: 20, expr.OpAnd: 21}[n.Op]
	}
	w.line("o%d", code)
	if operators[code].Arity == compose.AnyArity {
		w.line("%d", len(n.Args))
	}
	for _, arg := range n.Args {
		w.expression(arg)
	}
	if n.Op == expr.OpPow || n.IsComparison() {
		w.line("n%v", n.Value)
	}
}

func kindOf(b expr.Interval) byte {
	switch below, above := !math.IsInf(b.Lower, -1), !math.IsInf(b.Upper, 1); {
	case b.Lower == b.Upper:
		return boundsEqual
	case below && above:
		return boundsBoth
	case below:
		return boundsLower
	case above:
		return boundsUpper
	}
	return boundsNone
}

func (w *writer) bounds(b expr.Interval) {
	switch kind := kindOf(b); kind {
	case boundsBoth:
		w.line("%c %v %v", kind, b.Lower, b.Upper)
	case boundsLower, boundsEqual:
		w.line("%c %v", kind, b.Lower)
	case boundsUpper:
		w.line("%c %v", kind, b.Upper)
	default:
		w.line("%c", kind)
	}
}

func (w *writer) allBounds() {
	if len(w.constraints) > 0 {
		w.line("r")
	}
	for _, c := range w.constraints {
		w.bounds(c.bounds)
	}
	w.line("b")
	for _, v := range w.variables {
		w.bounds(expr.Interval{Lower: v.Lower, Upper: v.Upper})
	}
}

// columnLengths writes the k segment: where each column of the Jacobian but the last ends.
func (w *writer) columnLengths() {
	if len(w.variables) == 0 {
		return
	}
	lengths := make([]int, len(w.variables))
	for _, c := range w.constraints {
		for index := range c.linear {
			lengths[w.column[index]]++
		}
	}
	w.line("k%d", len(lengths)-1)
	end := 0
	for _, length := range lengths[:len(lengths)-1] {
		end += length
		w.line("%d", end)
	}
}

func (w *writer) linear(segment byte, index int, s split) {
	if len(s.linear) > 0 {
		w.line("%c%d %d", segment, index, len(s.linear))
	}
	for _, e := range w.entries(s.linear) {
		w.line("%d %v", e.index, e.value)
	}
}
