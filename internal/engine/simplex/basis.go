package simplex

import (
	"cmp"
	"slices"
)

// Basis says where each column and each row stands. It is immutable.
type Basis struct {
	states     []state
	coldEffort int
}

// Basis returns the present one for the columns and the rows that keep selects. The other rows must be Slack.
func (lp *LP) Basis(keep func(row int) bool) Basis {
	states := slices.Clone(lp.state[:lp.n])
	for i, s := range lp.state[lp.n:] {
		if keep(i) {
			states = append(states, s)
		}
	}
	return Basis{states, lp.coldEffort}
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
	lp.coldEffort = cmp.Or(lp.coldEffort, b.coldEffort)
	lp.factored, lp.costsChanged, lp.recentPivots = false, true, len(lp.rows)
}

// resetBasis returns to the basis of logicals, the last resort against rounding errors.
func (lp *LP) resetBasis() {
	lp.SetBasis(Basis{states: slices.Concat(slices.Repeat([]state{atLower}, lp.n), slices.Repeat([]state{basic}, len(lp.rows)))})
	lp.recentPivots = 0
}

// Bookmark returns a function that comes back to the present basis with its edge weights, if that is likely to save
// pivots. Rows may be added meanwhile, but none removed.
func (lp *LP) Bookmark() (comeBack func()) {
	const fewestPivots = 50
	states, basis, iterations := slices.Clone(lp.state), slices.Clone(lp.basis), lp.iterations
	return func() {
		if lp.iterations-iterations < fewestPivots {
			return
		}
		recent := lp.recentPivots
		lp.SetBasis(Basis{states: append(states, slices.Repeat([]state{basic}, len(lp.state)-len(states))...)})
		for _, b := range basis {
			lp.basis[lp.position[b.variable]].weight = b.weight
		}
		lp.recentPivots = recent
	}
}

// Exchange puts column j into the basis in place of the logical of row i, if that is in it and j is not.
func (lp *LP) Exchange(j, i int) {
	if v := lp.n + i; lp.state[v] == basic && lp.state[j] != basic {
		lp.state[j], lp.position[j], lp.basis[lp.position[v]].variable = basic, lp.position[v], j
		lp.place(v, atLower)
		lp.factored, lp.costsChanged = false, true
	}
}
