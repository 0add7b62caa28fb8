package reform

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/domain"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/front"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/sparse"
)

// Extended is a program in extended form, with all objectives minimized.
// Its first variables are those of Source. It is read-only once built.
type Extended struct {
	Source *program.Program

	Lower, Upper []float64
	Integer      []bool
	Rows         []sparse.Row
	Terms        []Term
	Objectives   []Objective

	// Orderings are rows that only remove duplicates of solutions. They are
	// for propagation; a relaxation gains nothing from them.
	Orderings []sparse.Row
	// Decisive lists the integer variables that settle all objectives.
	// It is meaningful if Discrete is set.
	Decisive []int
	// Discrete reports that the objectives depend on integer variables only.
	Discrete bool
	// Infeasible reports that the bounds and linear rows contradict each other.
	Infeasible bool
	// Census counts what was found in Source.
	Census Census

	expansions []expansion
	switches   map[int]*Switch // by the switched variable
}

// Census counts the nonlinear parts of a program.
type Census struct{ NonlinearConstraints, Terms, SwitchedTerms int }

// Objective is Constant + Entries.x.
type Objective struct {
	Entries  sparse.Vector
	Constant float64
	// Step is positive if unequal values of the objective differ by at least that much.
	Step float64
	// Unit is what errors near zero are relative to: about its largest coefficient.
	Unit float64
}

// Options select the optional steps of Extend.
type Options struct {
	// Perspective looks for terms that a binary switches off.
	Perspective bool
	// KeepIntegers leaves the integer variables as they are: none is expanded, and no counts are added.
	KeepIntegers bool
}

// Extend returns the extended form of p. If p cannot be shown convex, the error
// is a *CurvatureError and only the Source, Discrete and Census of the result are set.
func Extend(p *program.Program, options Options) (*Extended, error) {
	b := newBuilder(p, options)
	nonlinear := b.addLinearConstraints()
	b.deriveBounds()
	if err := b.addNonlinear(nonlinear); err != nil {
		return b.Extended, err
	}
	b.findUnits()
	if !options.KeepIntegers {
		b.expandSmallIntegers()
		b.addCounts()
	}
	b.findSteps()
	b.simplifyRows()
	return b.Extended, nil
}

// Original returns the values of Source's variables at the extended point x.
func (e *Extended) Original(x []float64) []float64 {
	original := slices.Clone(x[:len(e.Source.Variables())])
	for _, ex := range e.expansions {
		for _, taken := range x[ex.first : ex.first+ex.steps] {
			original[ex.variable] += taken
		}
	}
	return original
}

// Complete gives an extended point with whole integers the values that those
// imply: switched variables within their range, steps in order, and each
// auxiliary variable at its term.
func (e *Extended) Complete(x []float64) {
	for _, ex := range e.expansions {
		steps := x[ex.first : ex.first+ex.steps]
		slices.Sort(steps)
		slices.Reverse(steps)
	}
	for j, s := range e.switches {
		if s.Share(x[s.Indicator]) == 0 {
			x[j] = s.Off
		} else {
			x[j] = s.On.Clamp(x[j])
		}
	}
	for i := range e.Terms {
		term := &e.Terms[i]
		x[term.Aux] = term.Value(x[term.Arg])
	}
}

// Rounding returns the rule by which values of the objectives are equal.
func (e *Extended) Rounding() front.Rounding {
	noise := make(front.Rounding, len(e.Objectives))
	for k, o := range e.Objectives {
		noise[k] = max(relativeNoise*o.Unit, math.SmallestNonzeroFloat64)
	}
	return noise
}

// NewArchive returns an archive of the guess's points whose margins are the
// tolerance, or one step where an objective's values are farther apart than that.
func (e *Extended) NewArchive(g front.Guess) *front.Archive {
	margins := make([]float64, len(e.Objectives))
	for k, o := range e.Objectives {
		margins[k] = max(g.Tolerance*g.Scale[k], o.Step)
	}
	archive := front.NewArchive(e.Rounding(), margins)
	for _, p := range g.Points {
		archive.Add(p)
	}
	return archive
}

// Domain returns a new domain at the bounds of e.
func (e *Extended) Domain() *domain.Domain {
	return domain.New(e.Lower, e.Upper, e.Integer, slices.Concat(e.Rows, e.Orderings))
}

// builder is an Extended under construction.
type builder struct {
	*Extended
	options Options
	// implied holds bounds that every solution satisfies, at least as tight as Lower and Upper.
	implied []expr.Interval
	shared  map[termKey]int // the auxiliary variable of each term
}

func newBuilder(p *program.Program, options Options) *builder {
	b := &builder{Extended: &Extended{Source: p}, options: options, shared: map[termKey]int{}}
	for _, v := range p.Variables() {
		b.addVariable(expr.Interval{Lower: v.Lower, Upper: v.Upper}, v.Integer)
	}
	b.findDecisive()
	return b
}

func (b *builder) addVariable(bounds expr.Interval, integer bool) int {
	j := len(b.Lower)
	b.Lower, b.Upper = append(b.Lower, math.Inf(-1)), append(b.Upper, math.Inf(1))
	b.Integer, b.implied = append(b.Integer, integer), append(b.implied, expr.Everything())
	b.restrict(j, bounds)
	return j
}

// restrict narrows the bounds of variable j.
func (b *builder) restrict(j int, to expr.Interval) {
	if b.Integer[j] {
		to = expr.Interval{Lower: math.Ceil(to.Lower - boundTolerance), Upper: math.Floor(to.Upper + boundTolerance)}
	}
	narrowed, ok := intersect(b.bounds(j), to)
	if !ok {
		b.Infeasible = true
		return
	}
	b.Lower[j], b.Upper[j] = narrowed.Lower, narrowed.Upper
	if b.implied[j], ok = intersect(narrowed, b.implied[j]); !ok {
		b.Infeasible, b.implied[j] = true, narrowed
	}
}

func (b *builder) bounds(j int) expr.Interval {
	return expr.Interval{Lower: b.Lower[j], Upper: b.Upper[j]}
}

// boundTolerance is how far, relatively, two bounds may cross and still meet.
const boundTolerance = 1e-9

// intersect returns the part of a that lies in c, or the end of a that c misses only by rounding.
func intersect(a, c expr.Interval) (common expr.Interval, ok bool) {
	common = a.Intersect(c)
	if common.Lower <= common.Upper {
		return common, true
	}
	touch := a.Clamp(common.Lower)
	return expr.Interval{Lower: touch, Upper: touch}, common.Lower-common.Upper <= boundTolerance*math.Abs(touch)
}
