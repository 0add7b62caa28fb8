package mps

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// beginMatrix starts a matrix for the row in the header, or else the first objective.
func (r *reader) beginMatrix() {
	switch {
	case len(r.fields) > 0:
		r.quadratic = find(r, "row", r.rowNamed, r.fields[0])
	case r.section == "QCMATRIX":
		r.fail(r.Errorf("QCMATRIX needs the name of a row"))
	default:
		r.quadratic = r.firstObjective()
	}
	if r.err == nil && len(r.quadratic.Quadratic) > 0 {
		r.fail(r.Errorf("row %s already has a quadratic section", input.Quote(r.quadratic.Name)))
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

// readProduct reads "column column value [column value]", which are entries of a matrix Q.
// QCMATRIX adds x'Qx to its row, and the other sections x'Qx/2. In QUADOBJ and QSECTION an
// entry stands for its mirror image too. Entries for one place add up, as in HiGHS and SCIP.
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
		if mirrored := first != second && (r.section == "QUADOBJ" || r.section == "QSECTION"); !mirrored && r.section != "QCMATRIX" {
			value /= 2
		}
		r.quadratic.Quadratic = append(r.quadratic.Quadratic, quadratic.Pair{First: &first.Variable, Second: &second.Variable, Coef: value})
	}
}
