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
func (r *reader) beginMatrix() {
	r.matrix = matrix{listed: map[[2]*expr.Variable]bool{}}
	switch {
	case len(r.fields) > 0:
		r.matrix.row = find(r, "row", r.rowNamed, r.fields[0])
	case r.section == "QCMATRIX":
		r.fail(r.Errorf("QCMATRIX needs the name of a row"))
	default:
		r.matrix.row = r.firstObjective()
	}
	if r.err == nil && len(r.matrix.row.Quadratic) > 0 {
		r.fail(r.Errorf("row %s already has a quadratic section", input.Quote(r.matrix.row.Name)))
	}
}

func (r *reader) firstObjective() *row {
	if r.objective == nil {
		if first := slices.IndexFunc(r.rows, r.isObjective); first >= 0 {
			r.objective = r.rows[first]
		} else {
			r.fail(r.Errorf("%s needs an objective; declare an N row in ROWS", r.section))
		}
	}
	return r.objective
}

// readProduct reads "column column value [column value]".
func (r *reader) readProduct() {
	if len(r.fields) != 3 && len(r.fields) != 5 {
		r.expected("two columns and a number")
		return
	}
	first := find(r, "column", r.columns, r.fields[0])
	for pairs := r.fields[1:]; len(pairs) > 0; pairs = pairs[2:] {
		second, value := find(r, "column", r.columns, pairs[0]), r.number(pairs[1])
		if r.err != nil {
			return
		}
		place := [2]*expr.Variable{&first.Variable, &second.Variable}
		if r.matrix.listed[place] {
			r.failAt(pairs[0], "%s lists the entry of %s and %s twice; give their sum once", r.section, input.Quote(first.Name), input.Quote(second.Name))
		}
		r.matrix.listed[place] = true
		r.matrix.entries = append(r.matrix.entries, quadratic.Pair{First: place[0], Second: place[1], Coef: value})
	}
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
