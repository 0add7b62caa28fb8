package nl

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/reading/format/compose"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// The kind of a suffix says in its low bits what it belongs to.
const (
	ofVariables  = 0
	ofObjectives = 2
	ownerBits    = 3
	realValued   = 4
)

// meaningfulSuffixes holds those that change the model, by owner.
var meaningfulSuffixes = map[int][]string{ofVariables: {"sosno", "ref", "sos", "sosref"}, ofObjectives: {"objweight"}}

// The bits of the suffix sos. The number of the set is above them.
const (
	sosOfWidthTwo = 1
	sosRedundant  = 2
	sosFlagBits   = 4
)

// suffix gives values to some variables or objectives. The others have zero.
type suffix struct {
	at     place
	values map[int]float64
}

func (s *segments) readSuffix() {
	kind, at := s.count(), s.place()
	count, name := s.count(), s.name()
	value := s.number
	if kind&realValued == 0 {
		value = func() float64 { return float64(s.integer()) }
	}
	owner := kind & ownerBits
	entries := s.entries(count, [...]string{"variable", "constraint", "objective", "problem"}[owner],
		[...]int{s.variables, s.constraints, s.objectives, 1}[owner], value)
	if !slices.Contains(meaningfulSuffixes[owner], name) {
		return // Priorities, bases and scales do not change the model.
	}
	if _, repeated := s.suffixes[name]; repeated {
		s.failAt(at, "the suffix %s is given twice", name)
	}
	values := map[int]float64{}
	for _, e := range entries {
		values[e.index] = e.value
	}
	s.suffixes[name] = suffix{at, values}
}

// addOrderedSets adds the sets that users declare with sosno and ref, and those
// that AMPL marks with sos and sosref where it has linearized a piecewise-linear
// term. The binary variables and rows that AMPL calls redundant then are kept.
func (b *builder) addOrderedSets() {
	b.addSets("sosno", "ref", func(value int) int { return value })
	b.addSets("sos", "sosref", func(value int) int {
		switch {
		case value&sosRedundant != 0:
			return 0
		case value&sosOfWidthTwo != 0:
			return -(value >> sosFlagBits)
		}
		return value >> sosFlagBits
	})
}

// addSets adds the sets of one pair of suffixes. setOf turns a variable's value
// into the number of its set: zero for none, and negative for a set of width 2.
func (b *builder) addSets(membership, order string, setOf func(value int) int) {
	marks, weights := b.suffixes[membership], b.suffixes[order].values
	for _, v := range b.program.Variables() {
		if value := marks.values[v.Index]; value != math.Trunc(value) || math.Abs(value) > math.MaxInt32 || math.IsNaN(weights[v.Index]) {
			b.failAt(marks.at, "variable %q needs a whole number as its %s, and a number as its %s", v.Name, membership, order)
			return
		}
	}
	number := func(v *expr.Variable) float64 { return float64(setOf(int(marks.values[v.Index]))) }
	for _, set := range compose.NumberedSets(b.program.Variables(), number) {
		if v, w := compose.Order(set, func(v *expr.Variable) float64 { return weights[v.Index] }); v != nil {
			b.failAt(marks.at, "variables %q and %q have the same %s, so their set of type 2 has no order", v.Name, w.Name, order)
		}
		set.Name = membership + "[" + input.FormatNumber(number(set.Members[0])) + "]"
		b.program.AddOrderedSet(set)
	}
}
