package extended

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/debug"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// Form is a program in extended form, with all objectives minimized.
// Its first variables are those of Source. It is read-only once built.
type Form struct {
	Source *program.Program

	Lower, Upper []float64
	Integer      []bool
	Rows         []sparse.Row
	Terms        []Term
	Quadratics   []Quadratic
	Parts        []nonconvex.Part
	Sets         []OrderedSet
	Objectives   []Objective

	// Implications are rows that every solution satisfies, for use as cuts.
	Implications []sparse.Row
	// RLT holds rows with an upper limit that tie products together, for use as cuts at every node.
	RLT []sparse.Row
	// Orderings are rows that only remove duplicates of solutions. They are
	// for propagation; a relaxation gains nothing from them.
	Orderings []sparse.Row
	// Decisive lists the integer variables that settle all objectives.
	// It is meaningful if Discrete is set.
	Decisive []int
	// Discrete reports that the objectives depend on integer variables only.
	Discrete bool
	// Partitioning reports that most rows choose exactly one of their binaries.
	Partitioning bool
	// Mixed reports that the source has a continuous variable that no equality defines.
	Mixed bool
	// Infeasible reports that the bounds and linear rows contradict each other.
	Infeasible bool
	// Census counts what was found in Source.
	Census Census
	// Debug follows the solutions that a test knows. It is nil outside tests.
	Debug *debug.Solutions

	declared    int // the variables of the program that was extended
	definitions []definition
	expansions  []expansion
	edges       []*expr.Node
	switches    map[int]*Switch    // by the switched variable
	origins     []*WrongCurvature  // why each part is one
	meanings    map[int]*expr.Node // of the variables that parts have added
}

// Objective is Constant + Entries.x.
type Objective struct {
	Entries  sparse.Vector
	Constant float64
	// Step is positive if unequal values of the objective differ by at least that much.
	Step float64
	// Lattice is the true difference, which Step is just short of.
	Lattice float64
	// Unit is what errors near zero are relative to: about its largest coefficient.
	Unit float64
}

// Options select the optional steps of Extend.
type Options struct {
	// Perspective looks for terms that a binary switches off.
	Perspective bool
	// KeepIntegers leaves the integer variables as they are: there is no presolve,
	// none is expanded, and no counts are added.
	KeepIntegers bool
}

// Extend returns the extended form of p. It has Parts if p cannot be shown convex.
func Extend(p *program.Program, options Options) *Form {
	if e := newBuilder(p, options, false).extend(); e != nil {
		return e
	}
	return newBuilder(p, options, true).extend()
}

// extend returns nil if it meets a nonconvex expression without being prepared for that.
func (b *builder) extend() *Form {
	options := b.options
	s := b.substituteDefinitions()
	b.findDecisive(s.objectives)
	b.findMixed()
	b.findEdges(s)
	nonlinear := b.addLinearConstraints(s.constraints)
	b.deriveBounds()
	b.addSemicontinuous()
	b.addOrderedSets()
	b.findSwitches(nonlinear, s.objectives)
	if !b.addNonlinear(nonlinear, s.objectives) {
		return nil
	}
	if !options.KeepIntegers && !b.Infeasible {
		b.presolve()
	}
	b.boundParts()
	b.takeCensus()
	b.findUnits()
	if !options.KeepIntegers {
		b.expandSmallIntegers()
		if _, err := b.Project(); err != nil { // the row of a count would rule the projection out
			b.addCounts()
		}
	}
	b.findSteps()
	b.simplifyRows()
	b.addMultiples()
	b.findPartitioning()
	return b.Form
}

// Linear reports whether the form has no terms, no dense quadratics and no parts.
func (e *Form) Linear() bool { return len(e.Terms)+len(e.Quadratics) == 0 && e.Convex() }

// Convex reports whether the form has no nonconvex parts.
func (e *Form) Convex() bool { return len(e.Parts) == 0 }

// Original returns the values of Source's variables at the extended point x.
func (e *Form) Original(x []float64) []float64 {
	original := slices.Clone(x[:e.declared])
	for _, ex := range e.expansions {
		for _, taken := range x[ex.first : ex.first+ex.steps] {
			original[ex.variable] += taken
		}
	}
	for _, d := range slices.Backward(e.definitions) {
		original[d.variable] = d.value.Eval(original)
	}
	return original[:len(e.Source.Variables())]
}

// Complete gives an extended point with whole integers the values that those
// imply: switched variables within their range, steps in order, and each
// auxiliary variable at its term.
func (e *Form) Complete(x []float64) {
	for _, ex := range e.expansions {
		steps := x[ex.first : ex.first+ex.steps]
		slices.Sort(steps)
		slices.Reverse(steps)
	}
	for _, set := range e.Sets {
		for place, j := range set.Members {
			if !set.Allows(place, x[set.Selector], x[set.Selector]) {
				x[j] = 0
			}
		}
	}
	for j, s := range e.switches {
		if s.Share(x[s.Indicator]) == 0 {
			x[j] = s.Off
		} else {
			x[j] = s.On.Clamp(x[j])
		}
	}
	e.stepInside(x)
	e.evaluateTerms(x)
}

func (e *Form) evaluateTerms(x []float64) {
	for k := range e.Parts {
		if value := e.Parts[k].Value(nonconvex.Vector(x)); expr.Finite(value) {
			x[e.Parts[k].Aux] = value
		}
	}
	for i := range e.Terms {
		term := &e.Terms[i]
		at, factor := term.Argument(x)
		x[term.Aux] = factor * term.Value(at)
	}
	for i := range e.Quadratics {
		q := &e.Quadratics[i]
		x[q.Aux] = q.Evaluate(x, make([]float64, len(q.Args)))
	}
}

// Rounding returns the rule by which values of the objectives are equal.
func (e *Form) Rounding() front.Rounding {
	noise := make(front.Rounding, len(e.Objectives))
	for k, o := range e.Objectives {
		noise[k] = max(tolerance.ObjectiveNoise*o.Unit, math.SmallestNonzeroFloat64)
	}
	return noise
}

// Domain returns a new domain at the bounds of e.
func (e *Form) Domain() *domain.Domain {
	return domain.New(e.Lower, e.Upper, e.Integer, slices.Concat(e.Rows, e.Orderings))
}
