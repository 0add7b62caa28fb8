package reform

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/domain"
	"github.com/pareto-minlp/pareto/internal/expr"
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
	// Counts are integer variables that add up interchangeable binaries.
	Counts []int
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
}

// Census counts the nonlinear parts of a program.
type Census struct{ NonlinearConstraints, Terms, SwitchedTerms int }

// Objective is Constant + Entries.x.
type Objective struct {
	Entries  sparse.Vector
	Constant float64
	// Step is positive if unequal values of the objective differ by at least that much.
	Step float64
	// Noise is a difference that rounding errors can cause even near zero.
	Noise float64
}

// Options select the optional steps of Extend.
type Options struct {
	// Perspective looks for terms that a binary switches off.
	Perspective bool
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
	b.findDecisive()
	b.expandSmallIntegers()
	b.addCounts()
	b.measureObjectives()
	b.simplifyRows()
	return b.Extended, nil
}

// Original returns the values of Source's variables at the extended point x.
func (e *Extended) Original(x []float64) []float64 {
	original := append([]float64(nil), x[:len(e.Source.Variables())]...)
	for _, ex := range e.expansions {
		for _, taken := range x[ex.first : ex.first+ex.steps] {
			original[ex.variable] += taken
		}
	}
	return original
}

// Domain returns a new domain at the bounds of e.
func (e *Extended) Domain() *domain.Domain {
	rows := append(e.Rows[:len(e.Rows):len(e.Rows)], e.Orderings...)
	return domain.New(e.Lower, e.Upper, e.Integer, rows)
}

// builder is an Extended under construction.
type builder struct {
	*Extended
	options Options
	// implied holds bounds that every solution satisfies, at least as tight as Lower and Upper.
	implied  []expr.Interval
	switches map[int]*Switch
	shared   map[termKey]int // the auxiliary variable of each term
}

func newBuilder(p *program.Program, options Options) *builder {
	b := &builder{Extended: &Extended{Source: p, Discrete: true}, options: options, shared: map[termKey]int{}}
	for _, v := range p.Variables() {
		b.addVariable(expr.Interval{Lower: v.Lower, Upper: v.Upper}, v.Integer)
	}
	for _, o := range p.Objectives() {
		o.Body.Walk(func(n *expr.Node) {
			b.Discrete = b.Discrete && (n.Var == nil || n.Var.Integer)
		})
	}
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
