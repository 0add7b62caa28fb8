package quadratic

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Infinity is the size from which a bound in a file stands for no bound.
const Infinity = 1e20

// One names a column fixed at 1 that carries constants, for readers that take
// none. The name is Pyomo's. Such a column is no variable of the program.
const One = "ONE_VAR_CONSTANT"

// Column is a variable.
type Column struct {
	expr.Variable
	// Semicontinuous says that it may also be zero.
	Semicontinuous bool
	// Line is the last that declared or bounded it.
	Line int
}

// Row is a constraint, Lower <= Form <= Upper, or an objective.
type Row struct {
	Name string
	Form
	Lower, Upper float64
	Maximize     bool
	Line         int
	// Indicator is nil unless the constraint holds for one value of a binary.
	Indicator *Indicator
}

// Indicator says that a row holds where the column has the value, and with OnlyThen nowhere else.
type Indicator struct {
	Column   *Column
	Value    float64
	OnlyThen bool
	Line     int
}

// Member is a column of an ordered set.
type Member struct {
	Column *Column
	Weight float64
}

// Set is a special ordered set of type Width.
type Set struct {
	Name    string
	Width   int
	Members []Member
	Line    int
}

// Model is a program of degree two at most, as its coefficients.
type Model struct {
	Columns                 []*Column
	Constraints, Objectives []*Row
	Sets                    []*Set
	Generals                []*General
}

// Bound returns the bound that a number in a file stands for.
func Bound(value float64) float64 {
	if math.Abs(value) >= Infinity {
		return math.Copysign(math.Inf(1), value)
	}
	return value
}

// AddColumn appends a continuous column with the bounds [0, inf).
func (m *Model) AddColumn(name string, line int) *Column {
	c := &Column{Variable: expr.Variable{Name: name, Index: len(m.Columns), Upper: math.Inf(1)}, Line: line}
	m.Columns = append(m.Columns, c)
	return c
}

// Program returns m as a program, or its first mistake as an *input.Error in the named file.
func (m *Model) Program(file string) (*program.Program, error) {
	p := &program.Program{}
	var mistake *input.Error
	check := func(line int) {
		if mistake == nil && p.Err() != nil {
			mistake = input.Position{File: file, Line: line}.Errorf("%v", p.Err())
		}
	}
	leaves := make([]*expr.Node, len(m.Columns))
	for j, c := range m.Columns {
		switch {
		case c.Name == One && c.Lower == 1 && c.Upper == 1 && !c.Semicontinuous && !m.inSet(c):
			leaves[j] = expr.Const(1)
		case c.Semicontinuous:
			leaves[j] = expr.Var(p.AddSemicontinuous(c.Variable))
		default:
			leaves[j] = expr.Var(p.AddVariable(c.Variable))
		}
		check(c.Line)
	}
	for _, r := range m.Objectives {
		r.Collect()
		p.AddObjective(program.Objective{Name: r.Name, Body: r.Node(leaves), Maximize: r.Maximize, Line: r.Line})
		check(r.Line)
	}
	for _, r := range m.Constraints {
		r.Collect()
		c, err := r.constraint(file, leaves)
		p.AddConstraint(c)
		check(r.Line)
		mistake = cmp.Or(mistake, err)
	}
	for _, g := range m.Generals {
		c, err := g.constraint(file, leaves)
		p.AddConstraint(c)
		check(g.Line)
		mistake = cmp.Or(mistake, err)
	}
	for _, s := range m.Sets {
		set, err := s.ordered(input.Position{File: file, Line: s.Line}, leaves)
		p.AddOrderedSet(set)
		check(s.Line)
		mistake = cmp.Or(mistake, err)
	}
	if mistake != nil {
		return nil, mistake
	}
	return p, nil
}

func (m *Model) inSet(c *Column) bool {
	return slices.ContainsFunc(m.Sets, func(s *Set) bool {
		return slices.ContainsFunc(s.Members, func(member Member) bool { return member.Column == c })
	})
}

// ordered sorts the members by weight. A tie matters only where neighbours do.
func (s *Set) ordered(at input.Position, leaves []*expr.Node) (program.OrderedSet, *input.Error) {
	slices.SortStableFunc(s.Members, func(a, b Member) int { return cmp.Compare(a.Weight, b.Weight) })
	set := program.OrderedSet{Name: s.Name, Width: s.Width}
	for i, member := range s.Members {
		if i > 0 && s.Width == 2 && member.Weight == s.Members[i-1].Weight {
			return set, at.Errorf("ordered set %s gives %s and %s the same weight; the weights set the order and must differ",
				input.Quote(s.Name), input.Quote(s.Members[i-1].Column.Name), input.Quote(member.Column.Name))
		}
		set.Members = append(set.Members, leaves[member.Column.Index].Var)
	}
	return set, nil
}

// Negate turns an objective into the equivalent one of the other sense.
func (r *Row) Negate() {
	var negative Form
	negative.Add(-1, r.Form)
	r.Form, r.Maximize = negative, !r.Maximize
}

// MoveConstant moves the constant of a constraint into its bounds.
func (r *Row) MoveConstant() {
	r.Lower, r.Upper, r.Constant = r.Lower-r.Constant, r.Upper-r.Constant, 0
}
