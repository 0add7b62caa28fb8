package ampl

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/translate"
)

// Write prints p as a flat model: one statement for each variable, definition,
// objective and constraint, in their order. A name that is not an identifier
// goes into an alias, from which [Read] restores it.
func Write(w io.Writer, p *program.Program) error {
	m := modelWriter{names: namer{}}
	m.variables(p)
	for _, d := range p.Definitions() {
		m.definition(d)
	}
	for _, o := range p.Objectives() {
		m.objective(o)
	}
	for _, c := range p.Constraints() {
		m.constraint(c)
	}
	if err := cmp.Or(m.err, m.orderedSets(p)); err != nil {
		return err
	}
	m.write("end;\n")
	_, err := w.Write(m.text)
	return err
}

type modelWriter struct {
	printer
	names namer
}

// begin starts a declaration and returns its identifier.
func (m *modelWriter) begin(keyword, name string) string {
	identifier := m.names.identifier(name)
	m.lineStart = len(m.text)
	m.write(keyword, " ", identifier, alias(identifier, name))
	return identifier
}

func (m *modelWriter) variables(p *program.Program) {
	ranges := map[*expr.Variable]expr.Interval{}
	for _, s := range p.Semicontinuous() {
		ranges[s.Variable] = s.On
	}
	for _, v := range p.Variables() {
		m.identifiers = append(m.identifiers, m.begin("var", v.Name))
		on, semicontinuous := ranges[v]
		if v.Integer && v.Lower == 0 && v.Upper == 1 && !semicontinuous {
			m.write(" binary;\n")
			continue
		}
		if v.Integer {
			m.write(" integer")
		}
		if semicontinuous {
			m.number(" in {0} union interval[", on.Lower)
			m.number(", ", on.Upper)
			m.write("];\n")
			continue
		}
		if !math.IsInf(v.Lower, -1) {
			m.number(" >= ", v.Lower)
		}
		if !math.IsInf(v.Upper, 1) {
			m.number(" <= ", v.Upper)
		}
		m.write(";\n")
	}
}

func (m *modelWriter) definition(d program.Definition) {
	m.begin("var", d.Name)
	m.write(" = ")
	m.body("definition", d.Name, d.Body)
	if d.Body.Op == expr.OpConst && len(m.identifiers) > 0 { // A constant alone would make it a fixed variable.
		m.write(" + 0*", m.identifiers[0])
	}
	m.write(";\n")
}

func (m *modelWriter) objective(o program.Objective) {
	keyword := "minimize"
	if o.Maximize {
		keyword = "maximize"
	}
	m.begin(keyword, o.Name)
	m.write(": ")
	m.body("objective", o.Name, o.Body)
	m.write(";\n")
}

func (m *modelWriter) constraint(c program.Constraint) {
	m.begin("subject to", c.Name)
	m.write(": ")
	if c.IsLogical() {
		m.body("constraint", c.Name, c.Body)
		m.write(";\n")
		return
	}
	relation, bound := " <= ", c.Upper
	switch {
	case c.Lower == c.Upper:
		relation = " = "
	case math.IsInf(c.Lower, -1):
	case math.IsInf(c.Upper, 1):
		relation, bound = " >= ", c.Lower
	default:
		m.number("", c.Lower)
		m.write(relation)
	}
	m.body("constraint", c.Name, c.Body)
	m.number(relation, bound)
	m.write(";\n")
}

func (m *modelWriter) orderedSets(p *program.Program) error {
	if len(p.OrderedSets()) > 0 {
		m.write("suffix sosno integer IN;\nsuffix ref IN;\n")
	}
	listed := map[*expr.Variable]bool{}
	for i, set := range p.OrderedSets() {
		sosno := i + 1
		if set.Width == 2 {
			sosno = -sosno
		}
		for k, v := range set.Members {
			if listed[v] {
				return fmt.Errorf("variable %q is in two ordered sets, which AMPL's suffixes cannot state; write MPS or LP", v.Name)
			}
			listed[v] = true
			m.text = fmt.Appendf(m.text, "let %s.sosno := %d; let %[1]s.ref := %[3]d;\n", m.identifiers[v.Index], sosno, k+1)
		}
	}
	return nil
}

// Lengths in bytes: glpsol reads no longer name or string, and a stem leaves room for a number.
const (
	maxToken = 100
	maxStem  = 80
)

// amplWords are reserved in AMPL though free in MathProg.
var amplWords = strings.Fields(`Current IN INOUT Initial LOCAL OUT all binary complements contains default dimen
	exists forall integer interval logical prod setof shell_exitcode solve_exitcode solve_message solve_result
	solve_result_num sum symbolic while`)

// namer hands out distinct identifiers. It holds, for each one taken, the last number appended to it.
type namer map[string]int

// identifier returns name if that is legal and free, and otherwise something like it: flow_a_3 for flow[a,3].
func (n namer) identifier(name string) string {
	stem := strings.Join(strings.FieldsFunc(name, func(r rune) bool {
		return r > unicode.MaxASCII || r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), "_")
	stem = stem[:min(len(stem), maxStem)]
	if stem == "" || !unicode.IsLetter(rune(stem[0])) {
		stem = "n" + stem
	}
	if syntax.Reserved(stem) || syntax.Keyword(stem) || translate.Function(stem) || slices.Contains(amplWords, stem) {
		stem += "_"
	}
	identifier := stem
	for n[identifier] > 0 {
		n[stem]++
		identifier = stem + "_" + strconv.Itoa(n[stem])
	}
	n[identifier] = 1
	return identifier
}

// alias returns the string that restores name when the identifier is read, if one is needed and possible.
func alias(identifier, name string) string {
	text := syntax.NameAlias + name
	if identifier == name || len(text) > maxToken || strings.ContainsFunc(name, unicode.IsControl) {
		return ""
	}
	return " '" + strings.ReplaceAll(text, "'", "''") + "'"
}
