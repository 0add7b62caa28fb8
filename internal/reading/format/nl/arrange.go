package nl

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// split is an expression as constant + linear part + nonlinear terms.
type split struct {
	constant float64
	// linear has a coefficient, perhaps zero, for each variable of the expression, by its index in the program.
	linear map[int]float64
	coefs  []float64
	terms  []*expr.Node
}

func (s *split) isLinear() bool { return len(s.terms) == 0 }

// overflows reports whether multiplying out has made a number that is not finite.
func (s *split) overflows() bool {
	return slices.ContainsFunc(slices.AppendSeq(append([]float64{s.constant}, s.coefs...), maps.Values(s.linear)),
		func(x float64) bool { return !expr.Finite(x) })
}

// splitOf splits a body, and marks the variables of its nonlinear terms.
func splitOf(body *expr.Node, nonlinear []bool) split {
	f := expr.Flatten(body)
	s := split{constant: f.Constant, linear: map[int]float64{}}
	for _, e := range f.Linear {
		s.linear[e.Index] += e.Value
	}
	for _, term := range f.Summands {
		s.coefs, s.terms = append(s.coefs, term.Coef), append(s.terms, term.Node)
		term.Node.EachVariable(func(j int) { nonlinear[j], s.linear[j] = true, s.linear[j]+0 })
	}
	return s
}

// class is a run of variables. The classes are in the order that the format demands.
type class int

const (
	bothContinuous class = iota // Nonlinear in both constraints and objectives.
	bothInteger
	constraintContinuous
	constraintInteger
	objectiveContinuous
	objectiveInteger
	linearContinuous
	linearBinary
	linearInteger
	classes
)

func classOf(v *expr.Variable, inConstraints, inObjectives bool) class {
	c := linearContinuous
	switch {
	case inConstraints && inObjectives:
		c = bothContinuous
	case inConstraints:
		c = constraintContinuous
	case inObjectives:
		c = objectiveContinuous
	case v.Integer && (v.Lower != 0 || v.Upper != 1):
		return linearInteger
	}
	if v.Integer {
		c++
	}
	return c
}

// splitConstraint has bounds from which its constant is taken off, since solvers ignore that of a linear row.
type splitConstraint struct {
	split
	name   string
	bounds expr.Interval
}

// arrangement is a program in the order of an .nl file: variables by class, and
// nonlinear constraints before linear ones. Objectives keep their order.
type arrangement struct {
	*program.Program
	variables []*expr.Variable
	// column is the place in variables of each variable of the program.
	column      []int
	classSizes  [classes]int
	constraints []splitConstraint
	logicals    []program.Constraint
	objectives  []split
}

func arrange(p *program.Program) *arrangement {
	n := len(p.Variables())
	a := &arrangement{Program: p, variables: slices.Clone(p.Variables()), column: make([]int, n)}
	inConstraints, inObjectives := make([]bool, n), make([]bool, n)
	var linear []splitConstraint
	for _, c := range p.Constraints() {
		s := splitOf(c.Body, inConstraints)
		if c.IsLogical() {
			a.logicals = append(a.logicals, c)
			continue
		}
		row := splitConstraint{s, c.Name, expr.Interval{Lower: c.Lower, Upper: c.Upper}.Minus(s.constant)}
		if row.isLinear() {
			linear = append(linear, row)
		} else {
			a.constraints = append(a.constraints, row)
		}
	}
	a.constraints = append(a.constraints, linear...)
	for _, o := range p.Objectives() {
		a.objectives = append(a.objectives, splitOf(o.Body, inObjectives))
	}
	classify := func(v *expr.Variable) class { return classOf(v, inConstraints[v.Index], inObjectives[v.Index]) }
	slices.SortStableFunc(a.variables, func(v, w *expr.Variable) int { return cmp.Compare(classify(v), classify(w)) })
	for j, v := range a.variables {
		a.column[v.Index] = j
		a.classSizes[classify(v)]++
	}
	return a
}

func (a *arrangement) checkFinite() error {
	const message = "%s %q has a coefficient that overflows when it is multiplied out"
	for _, c := range a.constraints {
		if c.overflows() || math.IsInf(c.bounds.Lower, 1) || math.IsInf(c.bounds.Upper, -1) {
			return fmt.Errorf(message, "constraint", c.name)
		}
	}
	for k, o := range a.objectives {
		if o.overflows() {
			return fmt.Errorf(message, "objective", a.Objectives()[k].Name)
		}
	}
	return nil
}

// through counts the variables of a class and of those before it.
func (a *arrangement) through(last class) (count int) {
	for _, size := range a.classSizes[:last+1] {
		count += size
	}
	return count
}

// entries returns values that are given by variable, in the order of the columns.
func (a *arrangement) entries(values map[int]float64) []entry {
	entries := make([]entry, 0, len(values))
	for index, value := range values {
		entries = append(entries, entry{a.column[index], value})
	}
	slices.SortFunc(entries, func(e, f entry) int { return cmp.Compare(e.index, f.index) })
	return entries
}

// setSuffixes returns the suffixes sosno and ref that state a program's ordered sets.
func setSuffixes(p *program.Program) (sosno, ref map[int]float64, err error) {
	sosno, ref = map[int]float64{}, map[int]float64{}
	for i, set := range p.OrderedSets() {
		number := float64(i + 1)
		if set.Width == 2 {
			number = -number
		}
		for position, v := range set.Members {
			if sosno[v.Index] != 0 {
				return nil, nil, fmt.Errorf("variable %q is in two ordered sets, and an .nl file can put it in one only; write MPS or LP", v.Name)
			}
			sosno[v.Index], ref[v.Index] = number, float64(position+1)
		}
	}
	return sosno, ref, nil
}
