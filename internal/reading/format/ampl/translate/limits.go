package translate

import "github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"

// Limits on a model.
const (
	maxDimension    = 20
	maxMembers      = 5_000_000 // of a set that is stored
	maxDeclared     = 2_000_000 // members of all variables, of all constraints, or of all objectives
	maxRange        = 1e15      // members of a range, which is not stored
	maxStringLength = 1000
	// maxRecursion bounds the stack: it counts the levels of nesting in all the
	// definitions that are waiting for one another.
	maxRecursion = 500_000
)

// The work of a translation is counted in steps. A step is one operation, and
// stands for a few nanoseconds or about a byte. The budget grows with the
// files, so that only loops can exhaust it.
const (
	baseSteps    = 500_000_000
	stepsPerByte = 100

	searchSteps = 12  // finding a tuple in a set, or calling a function
	storeSteps  = 24  // keeping an atom, or a term of a sum
	memberSteps = 120 // making a variable, a constraint or a set
	nodeSteps   = 250 // making a nonlinear node or a string
)

// spend draws on the budget for the construct at a position.
func (t *Translator) spend(at syntax.Position, steps int) {
	if t.steps -= steps; t.steps < 0 {
		at.Fail("the model takes more than the limit of %d million steps to expand; make its index sets smaller",
			t.budget/1_000_000)
	}
}

// grow pays for one more member of a set that has size members.
func (t *Translator) grow(at syntax.Position, size, dimension int) {
	if size >= maxMembers {
		at.Fail("this set has more than the limit of %d members", maxMembers)
	}
	t.spend(at, storeSteps*dimension)
}
