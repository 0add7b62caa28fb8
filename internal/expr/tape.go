package expr

// Tape is an expression laid out in one list. It gives exactly the value of Eval, and for a long sum several times sooner.
type Tape struct {
	steps []step
	nodes []*Node // the summands that are left to Eval
}

// step adds factor times something to the innermost sum, or begins or ends one.
type step struct {
	kind   stepKind
	index  int32
	factor float64
}

type stepKind int8

const (
	addVariable stepKind = iota
	addSquare
	addNode
	beginSum // whose constant is the factor
	endSum
)

// NewTape lays n out.
func NewTape(n *Node) *Tape {
	t := &Tape{}
	t.add(1, n)
	return t
}

func (t *Tape) add(factor float64, n *Node) {
	switch {
	case n.Op == OpVar:
		t.steps = append(t.steps, step{addVariable, int32(n.Var.Index), factor})
	case n.Op == OpPow && n.Value == 2 && n.Args[0].Op == OpVar:
		t.steps = append(t.steps, step{addSquare, int32(n.Args[0].Var.Index), factor})
	case n.Op == OpSum:
		t.steps = append(t.steps, step{kind: beginSum, factor: n.Value})
		for i, arg := range n.Args {
			t.add(n.Coefs[i], arg)
		}
		t.steps = append(t.steps, step{kind: endSum, factor: factor})
	default:
		t.steps, t.nodes = append(t.steps, step{addNode, int32(len(t.nodes)), factor}), append(t.nodes, n)
	}
}

// Eval returns the value at x.
func (t *Tape) Eval(x []float64) (sum float64) {
	const usualDepth = 8
	outer := make([]float64, 0, usualDepth)
	for _, s := range t.steps {
		switch s.kind {
		case addVariable:
			sum += s.factor * x[s.index]
		case addSquare:
			sum += s.factor * (x[s.index] * x[s.index])
		case addNode:
			sum += s.factor * t.nodes[s.index].Eval(x)
		case beginSum:
			outer, sum = append(outer, sum), s.factor
		case endSum:
			last := len(outer) - 1
			outer, sum = outer[:last], outer[last]+s.factor*sum
		}
	}
	return sum
}
