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
	// RLT holds reformulation-linearization rows, each with an upper limit, for use as cuts at every node.
	RLT []sparse.Row
	// Orderings are rows that only remove duplicates of solutions. They are
	// for propagation; a relaxation gains nothing from them.
	Orderings []sparse.Row
	// Counts are the equalities that define added integers, each the last variable of its row, in the order of their addition.
	Counts []sparse.Row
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

	// Declared counts the variables of the program that was extended: Source, its AP2R, or Source with its StandIns.
	Declared int
	// StandIns are the variables that take the place of logic, by their index.
	StandIns map[int]StandIn
	// LinearPart is Source without its curved constraints if a strict comparison has got a margin, and otherwise nil.
	LinearPart *program.Program
	// Definitions, FreeSlacks and Expansions give the variables that were replaced.
	FreeSlacks  []FreeSlack
	Definitions []Substitution
	Expansions  []Expansion
	// RootArguments must not fall below zero, and no bound sees to that.
	RootArguments []*expr.Node
	// Switches are listed by the variable that they switch.
	Switches map[int]*Switch

	// Doubt says why Source is not known to be convex, or is nil. The choices that it declares do not count.
	Doubt *WrongCurvature
	// Origins say why each part is one, and Meanings what the variables of parts stand for.
	Origins  []*WrongCurvature
	Meanings map[int]*expr.Node
}

// LargeForm is the number of variables from which neighbouring points are likely to differ in a small part of them.
const LargeForm = 500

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
	// Offset is the part of its value that never varies, and Variation about how far the rest does.
	Offset, Variation float64
}

// Substitution gives a variable by an expression in the others. Its own column is fixed at zero.
type Substitution struct {
	Variable int
	Value    *expr.Node
}

// FreeSlack is a variable that satisfies its rows if it goes far enough in a direction, which is 1 or -1. Least is its bound
// on the other side, times the direction. The rows have left the form, and its own column is fixed at zero.
type FreeSlack struct {
	Variable         int
	Direction, Least float64
	Rows             []sparse.Row
}

// StandIn is a variable for a formula in the variables of the source. Value gives it at a solution of the source.
type StandIn struct {
	Formula *expr.Node
	Value   func(solution []float64) float64
}

// Expansion says that a variable is its lower bound plus the binaries First..First+Steps-1.
type Expansion struct{ Variable, First, Steps int }

// Linear reports whether the form has no terms, no dense quadratics and no parts.
func (e *Form) Linear() bool { return len(e.Terms)+len(e.Quadratics) == 0 && e.Convex() }

// Integral reports whether the form is linear, and all that varies in it are integers with moderate bounds.
func (e *Form) Integral() bool {
	for j, integer := range e.Integer {
		if e.Lower[j] < e.Upper[j] && !(integer && max(-e.Lower[j], e.Upper[j]) < tolerance.WideRange) {
			return false
		}
	}
	return e.Linear() && e.Discrete && len(e.Sets) == 0
}

// Convex reports whether the form has no nonconvex parts.
func (e *Form) Convex() bool { return len(e.Parts) == 0 }

// Curved reports whether objective k has a variable that the reformulation has added, as for a term.
func (e *Form) Curved(k int) bool {
	return !e.Linear() && slices.ContainsFunc(e.Objectives[k].Entries, func(c sparse.Entry) bool { return c.Index >= e.Declared })
}

// Rounding returns the rule by which values of the objectives are equal.
func (e *Form) Rounding() front.Rounding {
	rounding := make(front.Rounding, len(e.Objectives))
	for k, o := range e.Objectives {
		rounding[k] = front.Resolution{
			Noise: max(tolerance.ObjectiveNoise*o.Unit, math.SmallestNonzeroFloat64), Step: o.Step, Offset: o.Offset, Variation: o.Variation, Unit: o.Unit,
		}
	}
	return rounding
}

// Domain returns a new domain at the bounds of e.
func (e *Form) Domain() *domain.Domain {
	return domain.New(e.Lower, e.Upper, e.Integer, slices.Concat(e.Rows, e.Orderings))
}

// Bounds returns the bounds of variable j.
func (e *Form) Bounds(j int) expr.Interval {
	return expr.Interval{Lower: e.Lower[j], Upper: e.Upper[j]}
}

// Binary reports whether variable j takes the values 0 and 1.
func (e *Form) Binary(j int) bool { return e.Integer[j] && e.Lower[j] == 0 && e.Upper[j] == 1 }

// Auxiliary reports for each variable whether it stands for a term, a dense form or a part.
func (e *Form) Auxiliary() []bool {
	is := make([]bool, len(e.Lower))
	for k := range e.Terms {
		is[e.Terms[k].Aux] = true
	}
	for k := range e.Quadratics {
		is[e.Quadratics[k].Aux] = true
	}
	for k := range e.Parts {
		is[e.Parts[k].Aux] = true
	}
	return is
}

// Entangled reports for each variable whether it is in a term, a dense form, a part or an ordered set.
func (e *Form) Entangled() []bool {
	entangled := e.Inseparable()
	for _, term := range e.Terms {
		entangled[term.Arg] = true
	}
	return entangled
}

// Inseparable is Entangled without the terms of one variable.
func (e *Form) Inseparable() []bool {
	members := e.PartVariables()
	for k := range e.Parts {
		for _, s := range e.Parts[k].States {
			if s.Indicator != None {
				members = append(members, s.Indicator)
			}
		}
	}
	for _, term := range e.Terms {
		if term.Over != None {
			members = append(members, term.Arg, term.Over)
		}
	}
	for _, q := range e.Quadratics {
		members = append(members, q.Args...)
	}
	for _, set := range e.Sets {
		members = append(append(members, set.Members...), set.Selector)
	}
	is := make([]bool, len(e.Lower))
	for _, j := range members {
		is[j] = true
	}
	return is
}

// Link ties the public type of a form to the form. That type embeds it under an
// unexported name, so it shows users nothing and the engine everything.
type Link struct{ linked *Form }

// NewLink returns the link to a form.
func NewLink(form *Form) Link { return Link{form} }

func (l Link) form() *Form { return l.linked }

// Of returns the form behind a value that embeds a Link.
func Of(public interface{ form() *Form }) *Form { return public.form() }

// Chooses reports whether a row says that exactly one of its binaries is 1.
func (e *Form) Chooses(row sparse.Row) bool {
	other := func(c sparse.Entry) bool { return c.Value != 1 || !e.Integer[c.Index] || e.Lower[c.Index] < 0 }
	return row.Lower == 1 && row.Upper == 1 && !slices.ContainsFunc(row.Entries, other)
}
