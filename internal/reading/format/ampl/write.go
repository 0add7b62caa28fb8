package ampl

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// Write prints p as a flat model: one statement for each variable, definition,
// objective and constraint, in their order. A name that is not an identifier
// goes into an alias, from which [Read] restores it.
func Write(w io.Writer, p *program.Program) error {
	m := modelWriter{names: namer{}}
	m.variables(p)
	if err := cmp.Or(m.definitions(p), m.objectives(p)); err != nil {
		return err
	}
	for _, c := range p.Constraints() {
		if err := m.constraint(c); err != nil {
			return err
		}
	}
	if err := m.orderedSets(p); err != nil {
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

func (m *modelWriter) definitions(p *program.Program) error {
	for _, d := range p.Definitions() {
		m.begin("var", d.Name)
		m.write(" = ")
		if err := m.body("definition", d.Name, d.Body); err != nil {
			return err
		}
		if d.Body.Op == expr.OpConst && len(m.identifiers) > 0 { // A constant alone would make it a fixed variable.
			m.write(" + 0*", m.identifiers[0])
		}
		m.write(";\n")
	}
	return nil
}

func (m *modelWriter) objectives(p *program.Program) error {
	for _, o := range p.Objectives() {
		keyword := "minimize"
		if o.Maximize {
			keyword = "maximize"
		}
		m.begin(keyword, o.Name)
		m.write(": ")
		if err := m.body("objective", o.Name, o.Body); err != nil {
			return err
		}
		m.write(";\n")
	}
	return nil
}

func (m *modelWriter) constraint(c program.Constraint) error {
	m.begin("subject to", c.Name)
	m.write(": ")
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
	err := m.body("constraint", c.Name, c.Body)
	m.number(relation, bound)
	m.write(";\n")
	return err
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
