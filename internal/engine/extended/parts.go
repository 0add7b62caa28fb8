package extended

import (
	"fmt"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// LargestBound is the size from which a bound is of no use for an envelope, and counts as none.
const LargestBound = 1e20

// shapeKey identifies an analysed function. The periods of a plan share theirs.
type shapeKey struct {
	formula string
	on      expr.Interval
	integer bool
}

// addShape returns a variable that equals a function of variable arg, times the factor
// of the state. It fails if that is large, or not defined throughout arg's range.
func (b *builder) addShape(arg int, function *expr.Node, states []nonconvex.State, sign float64) (aux int, ok bool) {
	if function.Size() > largestCurve {
		return 0, false
	}
	formula := function.Substitute(func(*expr.Variable) *expr.Node { return expr.Var(expr.Argument) }).String()
	key := sharedKey{arg, None, fmt.Sprint(formula, states)}
	if b.want(key, sign) {
		return b.shared[key], true
	}
	analysis := shapeKey{formula, b.implied[arg], b.Integer[arg]}
	shape, known := b.shapes[analysis]
	if !known {
		shape = nonconvex.NewShape(function, analysis.on, analysis.integer)
		b.shapes[analysis] = shape
	}
	if shape == nil {
		return 0, false
	}
	values := expr.Nothing()
	for _, s := range states {
		on, live := analysis.on.Meet(s.Range)
		if reach := shape.Range(on); live && reach.Lower <= reach.Upper {
			values = values.Hull(reach.Times(s.Factor))
		}
	}
	if values.Lower > values.Upper {
		b.Infeasible, values = true, expr.Everything()
	}
	meaning := function.Substitute(func(*expr.Variable) *expr.Node { return b.node(arg) })
	return b.addPart(nonconvex.Part{Arg: arg, Times: None, Shape: shape, States: states}, key, values, sign, meaning), true
}

// addProduct returns a variable that equals the product of two others.
func (b *builder) addProduct(x, y int, sign float64) (aux int) {
	key := sharedKey{min(x, y), max(x, y), "*"}
	if b.want(key, sign) {
		return b.shared[key]
	}
	return b.addPart(nonconvex.Part{Arg: x, Times: y}, key, b.implied[x].Product(b.implied[y]), sign, expr.Product(b.node(x), b.node(y)))
}

func (b *builder) addPart(part nonconvex.Part, key sharedKey, values expr.Interval, sign float64, meaning *expr.Node) (aux int) {
	for _, j := range part.Args() {
		b.restrict(j, b.implied[j])
	}
	part.Aux = b.share(key, b.addVariable(values, false))
	b.partOf[part.Aux], b.meanings[part.Aux] = len(b.Parts), meaning
	b.Parts, b.origins = append(b.Parts, part), append(b.origins, b.origin)
	b.want(key, sign)
	return part.Aux
}

// want notes that a part must not be too small for sign +1, too large for -1,
// or either for 0. It returns false if there is no such part yet.
func (b *builder) want(key sharedKey, sign float64) bool {
	aux, seen := b.shared[key]
	if seen {
		part := &b.Parts[b.partOf[aux]]
		part.Below, part.Above = part.Below || sign >= 0, part.Above || sign <= 0
	}
	return seen
}

// boundParts gives the arguments of the parts the bounds that the whole form implies.
func (b *builder) boundParts() {
	if len(b.Parts) == 0 || b.Infeasible {
		return
	}
	p := b.newProber()
	p.tightenTerms()
	if !p.propagate() {
		b.Infeasible = true
		return
	}
	p.adopt()
	for _, j := range b.PartVariables() {
		b.restrict(j, b.implied[j])
	}
}

// PartVariables lists the arguments and the values of the parts.
func (e *Form) PartVariables() (variables []int) {
	for k := range e.Parts {
		variables = append(append(variables, e.Parts[k].Args()...), e.Parts[k].Aux)
	}
	return variables
}

// Within returns a copy of the form whose parts have the bounds of a box that holds
// every solution. A nil box stands for none, and makes the copy Infeasible.
func (e *Form) Within(box *domain.Domain) *Form {
	within := *e
	if within.Infeasible = e.Infeasible || box == nil; within.Infeasible {
		return &within
	}
	within.Lower, within.Upper = slices.Clone(e.Lower), slices.Clone(e.Upper)
	for _, j := range e.PartVariables() {
		within.Lower[j], within.Upper[j] = box.Lower[j], box.Upper[j]
	}
	return &within
}

// Unbounded names what keeps a part from having a relaxation, or returns nil.
func (e *Form) Unbounded() *WrongCurvature {
	for k := 0; k < len(e.Parts) && !e.Infeasible; k++ {
		part, refusal := &e.Parts[k], *e.origins[k]
		refusal.Term = Brief(e.meaning(part.Aux))
		for _, j := range part.Args() {
			if missing := e.missingBound(j, true, true); missing != "" {
				refusal.Variable, refusal.Bound = Brief(e.meaning(j)), missing
				return &refusal
			}
		}
		if missing := e.missingBound(part.Aux, part.Below, part.Above); missing != "" {
			refusal.Variable, refusal.Bound = refusal.Term, missing
			return &refusal
		}
	}
	return nil
}

func (e *Form) missingBound(j int, lower, upper bool) string {
	switch lower, upper = lower && e.Lower[j] <= -LargestBound, upper && e.Upper[j] >= LargestBound; {
	case lower && upper:
		return "bounds"
	case lower:
		return "lower bound"
	case upper:
		return "upper bound"
	}
	return ""
}

// meaning returns what variable j stands for, in the variables of the source.
func (e *Form) meaning(j int) *expr.Node {
	if j < len(e.Source.Variables()) {
		return expr.Var(e.Source.Variables()[j])
	}
	n, known := e.meanings[j]
	if !known {
		return expr.Var(&expr.Variable{Name: "(...)"})
	}
	return n.Substitute(func(v *expr.Variable) *expr.Node { return e.meaning(v.Index) })
}
