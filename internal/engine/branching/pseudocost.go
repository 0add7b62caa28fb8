package branching

import (
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// Pseudocost splits the fractional variable whose earlier splits have raised the bound most.
func Pseudocost(*extended.Form) node.Rule { return pseudocost{} }

type pseudocost struct{}

func (pseudocost) Split(n *node.Node) (node.Split, bool) { return n.SplitBest(n.Pseudocosts.Score) }
