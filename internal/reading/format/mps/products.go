package mps

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// matrix is a section that lists the entries of a matrix Q. QCMATRIX adds x'Qx
// to its row, and the others x'Qx/2. In QUADOBJ and QSECTION an entry stands
// for its mirror image too, unless that is listed.
type matrix struct {
	row     *row
	entries []quadratic.Pair
	listed  map[[2]*expr.Variable]bool
}

// beginMatrix starts a matrix for the row in the header, or else the first objective.
func (r *reader) beginMatrix() (err *input.Error) {
	r.matrix = matrix{listed: map[[2]*expr.Variable]bool{}}
	switch {
	case len(r.fields) > 0:
		r.matrix.row, err = find(r, "row", r.rowNamed, r.fields[0])
	case r.section == "QCMATRIX":
		err = r.Errorf("QCMATRIX needs the name of a row")
	default:
		r.matrix.row, err = r.firstObjective()
	}
	if err == nil && len(r.matrix.row.Quadratic) > 0 {
		return r.Errorf("row %s already has a quadratic section", input.Quote(r.matrix.row.Name))
	}
	return err
}

func (r *reader) firstObjective() (*row, *input.Error) {
	if r.objective == nil {
		first := slices.IndexFunc(r.rows, r.isObjective)
		if first < 0 {
			return nil, r.Errorf("%s needs an objective; declare an N row in ROWS", r.section)
		}
		r.objective = r.rows[first]
	}
	return r.objective, nil
}

// readProduct reads "column column value [column value]".
func (r *reader) readProduct() *input.Error {
	if len(r.fields) != 3 && len(r.fields) != 5 {
		return r.expected("two columns and a number")
	}
	first, err := find(r, "column", r.columns, r.fields[0])
	if err != nil {
		return err
	}
	for pairs := r.fields[1:]; len(pairs) > 0; pairs = pairs[2:] {
		second, err := find(r, "column", r.columns, pairs[0])
		if err != nil {
			return err
		}
		value, err := r.number(pairs[1])
		if err != nil {
			return err
		}
		place := [2]*expr.Variable{&first.Variable, &second.Variable}
		if r.matrix.listed[place] {
			return r.errorAt(pairs[0], "%s lists the entry of %s and %s twice; give their sum once", r.section, input.Quote(first.Name), input.Quote(second.Name))
		}
		r.matrix.listed[place] = true
		r.matrix.entries = append(r.matrix.entries, quadratic.Pair{First: place[0], Second: place[1], Coef: value})
	}
	return nil
}

// endMatrix adds the matrix of the current section, if it has one, to its row.
func (r *reader) endMatrix() {
	m := r.matrix
	triangular := r.section == "QUADOBJ" || r.section == "QSECTION"
	for _, pair := range m.entries {
		mirrored := triangular && !m.listed[[2]*expr.Variable{pair.Second, pair.First}]
		if !mirrored && r.section != "QCMATRIX" {
			pair.Coef /= 2
		}
		m.row.Quadratic = append(m.row.Quadratic, pair)
	}
	r.matrix = matrix{}
}
