package quadratic

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Export returns p as a file will state it, or an error that names what does not fit.
// legal returns a name itself if the format allows it, and else a similar one that it does.
// holdsRange reports whether a row with two different finite bounds can stay one row.
//
// Names are legal and distinct among the columns, the rows and the sets.
// Constraints have no constant. Definitions are left out. The constant of a sole
// objective moves to the column [One], because readers disagree on how else to
// state it. There is at least one column and one objective.
func Export(p *program.Program, legal func(string) string, holdsRange func(*Row) bool) (*Model, error) {
	m := &Model{}
	for _, v := range p.Variables() {
		m.Columns = append(m.Columns, &Column{Variable: *v})
	}
	for _, s := range p.Semicontinuous() {
		c := m.Columns[s.Variable.Index]
		c.Lower, c.Upper, c.Semicontinuous = s.On.Lower, s.On.Upper, true
	}
	for _, c := range m.Columns {
		if err := checkBounds(c.Lower, c.Upper); err != nil {
			return nil, misfit("variable", c.Name, err)
		}
	}
	for _, s := range p.OrderedSets() {
		set := &Set{Name: s.Name, Width: s.Width}
		for i, v := range s.Members {
			set.Members = append(set.Members, Member{m.Columns[v.Index], float64(i + 1)})
		}
		m.Sets = append(m.Sets, set)
	}
	if err := m.addRows(p, holdsRange); err != nil {
		return nil, err
	}
	m.rename(legal)
	if sole := m.Objectives[0]; len(m.Objectives) == 1 && sole.Constant != 0 || len(m.Columns) == 0 {
		one := m.AddColumn(One, 0)
		one.Lower, one.Upper = 1, 1
		sole.Linear, sole.Constant = append(sole.Linear, Term{&one.Variable, sole.Constant}), 0
	}
	return m, nil
}

func (m *Model) addRows(p *program.Program, holdsRange func(*Row) bool) error {
	for _, o := range p.Objectives() {
		form, err := writable(o.Body)
		if err != nil {
			return misfit("objective", o.Name, err)
		}
		m.Objectives = append(m.Objectives, &Row{Name: o.Name, Form: form, Maximize: o.Maximize})
	}
	if len(m.Objectives) == 0 {
		m.Objectives = []*Row{{Name: "obj"}}
	}
	for _, c := range p.Constraints() {
		form, err := writable(c.Body)
		row := &Row{Name: c.Name, Form: form, Lower: c.Lower, Upper: c.Upper}
		if row.MoveConstant(); err == nil {
			err = checkBounds(row.Lower, row.Upper)
		}
		if err != nil {
			return misfit("constraint", c.Name, err)
		}
		m.Constraints = append(m.Constraints, row)
		if row.IsRange() && !holdsRange(row) {
			m.Constraints = append(m.Constraints, &Row{Name: c.Name + "_upper", Form: row.Form, Lower: math.Inf(-1), Upper: row.Upper})
			row.Name, row.Upper = c.Name+"_lower", math.Inf(1)
		}
	}
	return nil
}

// writable expands n, and checks that its coefficients are finite. Files state those of products doubled.
func writable(n *expr.Node) (Form, error) {
	if n.HasLogic() {
		return Form{}, errors.New("it has logic or rounding")
	}
	f, err := Of(n)
	largest := math.Abs(f.Constant)
	for _, t := range f.Linear {
		largest = max(largest, math.Abs(t.Coef))
	}
	for _, p := range f.Quadratic {
		largest = max(largest, math.Abs(2*p.Coef))
	}
	if err == nil && !expr.Finite(largest) {
		err = errors.New("a coefficient overflows")
	}
	return f, err
}

// IsRange reports whether a constraint has two different finite bounds.
func (r *Row) IsRange() bool {
	return r.Lower != r.Upper && !math.IsInf(r.Lower, 0) && !math.IsInf(r.Upper, 0)
}

func checkBounds(bounds ...float64) error {
	for _, bound := range bounds {
		if Bound(bound) != bound {
			return fmt.Errorf("the bound %g would be read as infinite", bound)
		}
	}
	return nil
}

func misfit(kind, name string, reason error) error {
	return fmt.Errorf("%s %s does not fit an MPS or LP file: %w; write a .nl or .mod file instead", kind, input.Quote(name), reason)
}

func (m *Model) rename(legal func(string) string) {
	var columns, rows, sets []*string
	for _, c := range m.Columns {
		columns = append(columns, &c.Name)
	}
	for _, r := range slices.Concat(m.Objectives, m.Constraints) {
		rows = append(rows, &r.Name)
	}
	for _, s := range m.Sets {
		sets = append(sets, &s.Name)
	}
	for _, names := range [][]*string{columns, rows, sets} {
		makeDistinct(names, legal)
	}
}

// makeDistinct keeps the first use of each legal name, and numbers the others
// where they would clash: x, x_2, x_3.
func makeDistinct(names []*string, legal func(string) string) {
	uses := map[string]int{One: 1}
	var changed []*string
	for _, name := range names {
		if legal(*name) == *name && uses[*name] == 0 {
			uses[*name] = 1
		} else {
			changed = append(changed, name)
		}
	}
	for _, name := range changed {
		stem := legal(*name)
		for *name = stem; uses[*name] > 0; *name = stem + "_" + strconv.Itoa(uses[stem]) {
			uses[stem]++
		}
		uses[*name] = 1
	}
}

// Number prints a number with all its digits. An infinite one is 1e+30, which
// every reader takes.
func Number(value float64) string {
	const infinite = 1e30
	if math.IsInf(value, 0) {
		value = math.Copysign(infinite, value)
	}
	return input.FormatNumber(value + 0) // Adding zero drops the sign of -0.
}
