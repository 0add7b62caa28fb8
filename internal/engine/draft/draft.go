package draft

import (
	"math"
	"slices"
	"strconv"

	"github.com/pareto-minlp/pareto/internal/engine/debug"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// Draft is a form that may still change.
type Draft struct {
	*extended.Form
	// Perspective says that terms are to get the switches of their arguments.
	Perspective bool
	// Implied holds bounds that every solution satisfies, at least as tight as Lower and Upper.
	Implied   []expr.Interval
	Absolutes []Absolute
	// Shared holds the variables of Share.
	Shared map[Key]int

	keys       []Key        // of Shared, in the order of their addition
	nodes      []*expr.Node // of the variables, made when they are needed
	narrowings []narrowing  // recorded while attempts are under way
	attempts   int
}

// Absolute is the constraint x[Aux] >= |x[Arg]|, which takes two rows.
type Absolute struct{ Arg, Aux int }

// Key identifies what an added variable stands for, so that it is added once.
type Key struct {
	first, second int
	formula       string
}

// KeyOf returns the key of a formula in two variables, which may be None.
func KeyOf(first, second int, formula string) Key { return Key{first, second, formula} }

// New returns a draft that has the variables of p. It follows those of the known solutions that p admits.
func New(p *program.Program, perspective bool, known *debug.Solutions) *Draft {
	form := &extended.Form{Source: p, Declared: len(p.Variables()), Switches: map[int]*extended.Switch{}, Meanings: map[int]*expr.Node{}}
	d := &Draft{Form: form, Perspective: perspective, Shared: map[Key]int{}}
	for _, v := range p.Variables() {
		d.AddVariable(expr.Interval{Lower: v.Lower, Upper: v.Upper}, v.Integer, nil)
	}
	d.Debug = admitted(p, known)
	return d
}

// AddVariable returns a new variable. value gives what it stands for at a point of the earlier ones.
func (d *Draft) AddVariable(bounds expr.Interval, integer bool, value func(x []float64) float64) int {
	j := len(d.Lower)
	d.Lower, d.Upper = append(d.Lower, math.Inf(-1)), append(d.Upper, math.Inf(1))
	d.Integer, d.Implied, d.nodes = append(d.Integer, integer), append(d.Implied, expr.Everything()), append(d.nodes, nil)
	d.Restrict(j, bounds)
	for _, p := range d.Debug.Within(nil, nil) {
		p.Variables = append(p.Variables[:j], value(p.Variables)) // a failed attempt may have left more
	}
	return j
}

// Define returns a new variable that is at least f for sign +1, at most f for -1, and f for 0.
func (d *Draft) Define(f expr.Flat, sign float64, reach expr.Interval) int {
	j := d.AddVariable(reach, false, f.Eval)
	lower, upper := 0.0, 0.0
	if sign > 0 {
		lower = math.Inf(-1)
	} else if sign < 0 {
		upper = math.Inf(1)
	}
	d.AddRow(f.Plus(-1, j), lower, upper)
	return j
}

// DefineInteger returns a new integer variable that equals f.
func (d *Draft) DefineInteger(f expr.Flat, reach expr.Interval) int {
	j := d.AddVariable(reach, true, f.Eval)
	d.AddRow(f.Plus(-1, j), 0, 0)
	d.Counts = append(d.Counts, f.Plus(-1, j).Row(0, 0))
	return j
}

// VariableFor returns a variable that equals an affine n, and confines it to an interval.
func (d *Draft) VariableFor(n *expr.Node, within expr.Interval) (j int) {
	if n.Op == expr.OpVar {
		j = n.Var.Index
	} else {
		key := Key{extended.None, extended.None, n.Key()}
		var seen bool
		if j, seen = d.Shared[key]; !seen {
			j = d.Share(key, d.Define(expr.Flatten(n), 0, d.Range(n)))
		}
	}
	d.Restrict(j, within)
	return j
}

// Attempt takes back what try has added and narrowed if it returns false.
func (d *Draft) Attempt(try func() bool) bool {
	before, absolutes, keys, mark := *d.Form, d.Absolutes, d.keys, len(d.narrowings)
	d.attempts++
	defer func() { d.attempts-- }()
	if try() {
		return true
	}
	for _, key := range d.keys[len(keys):] {
		delete(d.Shared, key)
	}
	for _, old := range slices.Backward(d.narrowings[mark:]) {
		d.Lower[old.variable], d.Upper[old.variable], d.Implied[old.variable] = old.bounds.Lower, old.bounds.Upper, old.implied
	}
	n := len(before.Lower)
	d.narrowings = d.narrowings[:mark]
	before.Lower, before.Upper = d.Lower[:n], d.Upper[:n]
	*d.Form, d.Absolutes, d.keys, d.Implied, d.nodes = before, absolutes, keys, d.Implied[:n], d.nodes[:n]
	return false
}

// Fix gives variable j one value. The debug solutions move there, and must stay feasible and as good.
func (d *Draft) Fix(j int, value float64) {
	d.Lower[j], d.Upper[j], d.Implied[j] = value, value, expr.Point(value)
	for _, p := range d.Debug.Within(nil, nil) {
		p.Variables[j] = value
	}
}

// Box returns the implied bounds of v.
func (d *Draft) Box(v *expr.Variable) expr.Interval { return d.Implied[v.Index] }

// Range encloses n within the implied bounds.
func (d *Draft) Range(n *expr.Node) expr.Interval {
	reach, _ := n.Range(d.Box)
	return reach
}

// Node returns variable j as an expression.
func (d *Draft) Node(j int) *expr.Node {
	switch {
	case d.nodes[j] != nil:
	case d.IsAuxiliary(j):
		d.nodes[j] = expr.Var(&expr.Variable{Name: "auxiliary" + strconv.Itoa(j), Index: j})
	default:
		d.nodes[j] = expr.Var(d.Source.Variables()[j])
	}
	return d.nodes[j]
}

// Share records that variable j is what the key stands for, and returns j.
func (d *Draft) Share(key Key, j int) int {
	d.Shared[key], d.keys = j, append(d.keys, key)
	return j
}

// narrowing is the bounds that a variable had before Restrict.
type narrowing struct {
	variable        int
	bounds, implied expr.Interval
}

// Restrict narrows the bounds of variable j.
func (d *Draft) Restrict(j int, to expr.Interval) {
	if d.Integer[j] {
		to = to.Whole(tolerance.Bound)
	}
	narrowed, ok := d.Bounds(j).Meet(to)
	if !ok {
		d.Infeasible = true
		return
	}
	if d.attempts > 0 {
		d.narrowings = append(d.narrowings, narrowing{j, d.Bounds(j), d.Implied[j]})
	}
	d.Lower[j], d.Upper[j] = narrowed.Lower, narrowed.Upper
	if d.Implied[j], ok = narrowed.Meet(d.Implied[j]); !ok {
		d.Infeasible, d.Implied[j] = true, narrowed
	}
}

// IsAuxiliary reports whether variable j was added.
func (d *Draft) IsAuxiliary(j int) bool { return j >= len(d.Source.Variables()) }

// Expression returns the linear part of f.
func (d *Draft) Expression(f expr.Flat) *expr.Node { return f.Affine(d.Node) }

// AddRow adds lower <= f <= upper for an f without summands.
func (d *Draft) AddRow(f expr.Flat, lower, upper float64) {
	row := f.Row(lower, upper)
	switch len(row.Entries) {
	case 0:
		slack := tolerance.Bound * max(1, math.Abs(f.Constant))
		d.Infeasible = d.Infeasible || row.Lower > slack || row.Upper < -slack
	case 1:
		if e := row.Entries[0]; !d.IsAuxiliary(e.Index) {
			d.Restrict(e.Index, expr.Sides(row).Over(e.Value))
			return
		}
		fallthrough
	default:
		d.Rows = append(d.Rows, row)
	}
}
