package extended

import (
	"math"
	"slices"
	"strconv"

	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// builder is an Form under construction.
type builder struct {
	*Form
	options Options
	general bool // the program is known not to be convex by the rules
	// implied holds bounds that every solution satisfies, at least as tight as Lower and Upper.
	implied   []expr.Interval
	nodes     []*expr.Node // of the variables, made when they are needed
	absolutes []absolute
	// narrowings are recorded while attempts are under way.
	narrowings []narrowing
	attempts   int

	// What only nonconvex parts need. origin is the constraint or objective at hand.
	origin  *WrongCurvature
	partOf  map[int]int // by Aux
	shapes  map[shapeKey]*nonconvex.Shape
	choices map[int]sparse.Vector // by each of its binaries

	shared     map[sharedKey]int
	sharedKeys []sharedKey // in the order of their addition
}

func newBuilder(p *program.Program, options Options, general bool) *builder {
	b := &builder{Form: &Form{Source: p, declared: len(p.Variables()), switches: map[int]*Switch{}}, options: options, general: general, shared: map[sharedKey]int{}}
	b.partOf, b.shapes, b.meanings = map[int]int{}, map[shapeKey]*nonconvex.Shape{}, map[int]*expr.Node{}
	for _, v := range p.Variables() {
		b.addVariable(expr.Interval{Lower: v.Lower, Upper: v.Upper}, v.Integer)
	}
	return b
}

func (b *builder) addVariable(bounds expr.Interval, integer bool) int {
	j := len(b.Lower)
	b.Lower, b.Upper = append(b.Lower, math.Inf(-1)), append(b.Upper, math.Inf(1))
	b.Integer, b.implied, b.nodes = append(b.Integer, integer), append(b.implied, expr.Everything()), append(b.nodes, nil)
	b.restrict(j, bounds)
	return j
}

// node returns variable j as an expression.
func (b *builder) node(j int) *expr.Node {
	switch {
	case b.nodes[j] != nil:
	case b.isAuxiliary(j):
		b.nodes[j] = expr.Var(&expr.Variable{Name: "auxiliary" + strconv.Itoa(j), Index: j})
	default:
		b.nodes[j] = expr.Var(b.Source.Variables()[j])
	}
	return b.nodes[j]
}

func (b *builder) share(key sharedKey, j int) int {
	b.shared[key], b.sharedKeys = j, append(b.sharedKeys, key)
	return j
}

// narrowing is the bounds that a variable had before restrict.
type narrowing struct {
	variable        int
	bounds, implied expr.Interval
}

// attempt takes back what try has added and narrowed if it returns false.
func (b *builder) attempt(try func() bool) bool {
	before, absolutes, keys, mark := *b.Form, b.absolutes, b.sharedKeys, len(b.narrowings)
	b.attempts++
	defer func() { b.attempts-- }()
	if try() {
		return true
	}
	for _, key := range b.sharedKeys[len(keys):] {
		delete(b.shared, key)
	}
	for _, old := range slices.Backward(b.narrowings[mark:]) {
		b.Lower[old.variable], b.Upper[old.variable], b.implied[old.variable] = old.bounds.Lower, old.bounds.Upper, old.implied
	}
	n := len(before.Lower)
	b.narrowings = b.narrowings[:mark]
	before.Lower, before.Upper = b.Lower[:n], b.Upper[:n]
	*b.Form, b.absolutes, b.sharedKeys, b.implied, b.nodes = before, absolutes, keys, b.implied[:n], b.nodes[:n]
	return false
}

// restrict narrows the bounds of variable j.
func (b *builder) restrict(j int, to expr.Interval) {
	if b.Integer[j] {
		to = to.Whole(tolerance.Bound)
	}
	narrowed, ok := b.bounds(j).Meet(to)
	if !ok {
		b.Infeasible = true
		return
	}
	if b.attempts > 0 {
		b.narrowings = append(b.narrowings, narrowing{j, b.bounds(j), b.implied[j]})
	}
	b.Lower[j], b.Upper[j] = narrowed.Lower, narrowed.Upper
	if b.implied[j], ok = narrowed.Meet(b.implied[j]); !ok {
		b.Infeasible, b.implied[j] = true, narrowed
	}
}

func (b *builder) fix(j int, value float64) {
	b.Lower[j], b.Upper[j], b.implied[j] = value, value, expr.Point(value)
}

func (b *builder) bounds(j int) expr.Interval {
	return expr.Interval{Lower: b.Lower[j], Upper: b.Upper[j]}
}

func (b *builder) box(v *expr.Variable) expr.Interval { return b.implied[v.Index] }

func (b *builder) isAuxiliary(j int) bool { return j >= len(b.Source.Variables()) }

// Binary reports whether variable j takes the values 0 and 1.
func (e *Form) Binary(j int) bool { return e.Integer[j] && e.Lower[j] == 0 && e.Upper[j] == 1 }

// Entangled reports for each variable whether it is in a term, a dense form, a part or an ordered set.
func (e *Form) Entangled() []bool {
	entangled := e.inseparable()
	for _, term := range e.Terms {
		entangled[term.Arg] = true
	}
	return entangled
}

// inseparable is Entangled without the terms of one variable.
func (e *Form) inseparable() []bool {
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

// expression returns the linear part of f.
func (b *builder) expression(f expr.Flat) *expr.Node { return f.Affine(b.node) }
