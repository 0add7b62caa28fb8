package branching

import (
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// Sets halves an ordered set that is not decided. Those can bound what the relaxation does not.
func Sets(*extended.Form) node.Rule { return sets{} }

type sets struct{}

func (sets) Split(n *node.Node) (node.Split, bool) {
	for _, set := range n.Form.Sets {
		if j := set.Selector; !n.Box.Fixed(j) {
			return n.SplitAt(j, (n.Box.Lower[j]+n.Box.Upper[j])/2), true
		}
	}
	return node.Split{}, false
}
