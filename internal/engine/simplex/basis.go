package simplex

import "slices"

// Basis says where each column and each row stands. It is immutable.
type Basis struct{ states []state }

// Basis returns the present one for the columns and the rows that keep selects. The other rows must be Slack.
func (lp *LP) Basis(keep func(row int) bool) Basis {
	states := slices.Clone(lp.state[:lp.n])
	for i, s := range lp.state[lp.n:] {
		if keep(i) {
			states = append(states, s)
		}
	}
	return Basis{states}
}

// SetBasis starts the next solve from the basis of a program of the same shape.
func (lp *LP) SetBasis(b Basis) {
	lp.basis = lp.basis[:0]
	for v, s := range b.states {
		if s != basic {
			lp.place(v, s)
			continue
		}
		lp.state[v], lp.position[v] = basic, len(lp.basis)
		lp.basis = append(lp.basis, basicVariable{weight: 1, variable: v})
	}
	lp.factored, lp.costsChanged = false, true
}

// resetBasis returns to the basis of logicals, the last resort against rounding errors.
func (lp *LP) resetBasis() {
	lp.SetBasis(Basis{slices.Concat(slices.Repeat([]state{atLower}, lp.n), slices.Repeat([]state{basic}, len(lp.rows)))})
}
