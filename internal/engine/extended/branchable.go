package extended

import "slices"

// Branchable reports for each variable whether a search may split its range: it is an integer, or an argument of a part.
func (e *Form) Branchable() []bool {
	branchable := slices.Clone(e.Integer)
	for k := range e.Parts {
		for _, j := range e.Parts[k].Args() {
			branchable[j] = true
		}
	}
	return branchable
}

// SameIntegers reports whether two extended points agree in all integer variables.
func (e *Form) SameIntegers(a, b []float64) bool {
	for j, integer := range e.Integer {
		if integer && a[j] != b[j] {
			return false
		}
	}
	return true
}
