package node

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

// A node keeps up to mostProofs. Together they may have leastProofEntries, and entriesPerLine for each row and column of the form.
const mostProofs, leastProofEntries, entriesPerLine = 100, 10_000, 4

// Proof is the certificate of an LP that has closed a node, as a row in the integers. Sum + Constant is a lower
// bound on the goal, or if Infeasibility is set it is at most zero, for every solution within the caps.
type Proof struct {
	Slopes        sparse.Vector
	Sum           domain.Sum // of the Slopes
	Constant      float64
	Infeasibility bool
	// Age counts the nodes since the proof was last of use.
	Age int
}

// proofs are those for one goal.
type proofs struct {
	list                  []*Proof
	weights, caps, leeway []float64
	integers              []int
}

// Proofs returns those that hold for the present goal.
func (n *Node) Proofs() []*Proof {
	p, g := &n.proofs, &n.Goal
	if !slices.Equal(p.weights, g.Weights) || !slices.Equal(p.caps, g.Caps) || !slices.Equal(p.leeway, g.Leeway) {
		p.list = nil
	}
	return p.list
}

// KeepProof follows a solve for a weighted sum that has ended CutOff. It keeps the certificate if that holds in other boxes too.
func (n *Node) KeepProof() {
	if n.Source != n.LP || !n.LP.Global() {
		return
	}
	p := &n.proofs
	if p.integers == nil {
		for j, integer := range n.Form.Integer {
			if integer && n.Form.Lower[j] < n.Form.Upper[j] {
				p.integers = append(p.integers, j)
			}
		}
	}
	height, slopes := n.LP.Sensitivity(p.integers)
	proof := &Proof{Constant: height + n.LP.Constant}
	if math.IsInf(n.Bound, 1) {
		proof.Constant, proof.Infeasibility = height-tolerance.Feasibility, true
	}
	slopes = slices.DeleteFunc(slopes, func(e sparse.Entry) bool { return math.Abs(e.Value) < tolerance.Drop })
	for _, e := range slopes { // The height is that of the box's lowest corner.
		proof.Constant -= min(e.Value*n.Box.Lower[e.Index], e.Value*n.Box.Upper[e.Index])
	}
	if n.Spend(len(p.integers)); !(math.Abs(proof.Constant) < math.MaxFloat64) {
		return
	}
	proof.Slopes, proof.Sum = slopes, domain.NewSum(slopes)
	p.list = append(n.Proofs(), proof)
	p.weights, p.caps, p.leeway = slices.Clone(n.Goal.Weights), slices.Clone(n.Goal.Caps), slices.Clone(n.Goal.Leeway)
	slices.SortStableFunc(p.list, func(a, b *Proof) int { return cmp.Compare(a.Age, b.Age) })
	room := leastProofEntries + entriesPerLine*(len(n.Form.Rows)+len(n.Form.Lower))
	for i, kept := range p.list {
		if room -= len(kept.Slopes); room < 0 || i == mostProofs {
			p.list = p.list[:i]
			break
		}
	}
}
