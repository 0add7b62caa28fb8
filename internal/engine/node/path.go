package node

import (
	"context"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/schedule"
)

// Path is a node of a search tree, as the bounds that lead there from the root.
// It is immutable and shares its beginning with its relatives. Nil is the root.
type Path struct {
	parent  *Path
	changes []domain.Change
}

// Then returns the path that continues p with one more change.
func (p *Path) Then(change domain.Change) *Path { return &Path{p, []domain.Change{change}} }

// savedPath is the Path of the first length changes on the trail.
type savedPath struct {
	path   *Path
	length int
}

// paths are those that lead to the box.
type paths struct {
	history []savedPath
	root    int    // the mark at which paths begin
	listed  []bool // false outside Save
}

// Mark returns a place that Undo can return to.
func (n *Node) Mark() int { return len(n.Box.Trail()) }

// Undo takes back every change of bounds since the mark.
func (n *Node) Undo(mark int) {
	for len(n.history) > 0 && n.history[len(n.history)-1].length > mark {
		n.history = n.history[:len(n.history)-1]
	}
	n.LP.Undo(mark)
}

// Narrow applies a change of bounds and propagates it. It returns false if nothing is left.
func (n *Node) Narrow(ctx context.Context, change domain.Change) bool {
	return n.Box.Narrow(change) && n.Propagate(ctx, schedule.OnChange)
}

// Save returns the path to the box.
func (n *Node) Save() *Path {
	last := savedPath{length: n.root}
	if len(n.history) > 0 {
		last = n.history[len(n.history)-1]
	}
	var changes []domain.Change
	for _, change := range n.Box.Trail()[last.length:] {
		if j := change.Variable; n.Branchable[j] && !n.listed[j] {
			n.listed[j] = true
			changes = append(changes, domain.Change{Variable: j, Lower: n.Box.Lower[j], Upper: n.Box.Upper[j]})
		}
	}
	for _, change := range changes {
		n.listed[change.Variable] = false
	}
	if changes == nil {
		return last.path
	}
	path := &Path{last.path, changes}
	n.history = append(n.history, savedPath{path, n.Mark()})
	return path
}

// Restore moves to the end of a path, which may come from another Node of the
// same form. It returns false if nothing is left there.
func (n *Node) Restore(ctx context.Context, path *Path) bool {
	n.Undo(n.root)
	for p := path; p != nil; p = p.parent {
		for _, change := range p.changes {
			if !n.Box.Narrow(change) {
				return false
			}
		}
	}
	feasible := !n.Form.Infeasible && n.Propagate(ctx, schedule.OnChange)
	n.history = append(n.history[:0], savedPath{path, n.Mark()})
	return feasible
}

// Nest runs a tree whose root is the box, and then comes back to the box and the visit.
func (n *Node) Nest(tree func()) {
	outer, visit, mark := n.paths, n.Visit, n.Mark()
	n.root, n.history = mark, nil
	tree()
	n.Undo(mark)
	n.paths, n.Visit = outer, visit
}

// Aside runs a search from the root of the tree, and then comes back to the box with the trail as it was.
func (n *Node) Aside(ctx context.Context, search func()) {
	if n.Root {
		search()
		return
	}
	history, changes := slices.Clone(n.history), slices.Clone(n.Box.Trail()[n.root:])
	// The trail holds the bounds that each change replaced. Undoing it step by step shows those that it made.
	for k := range slices.Backward(changes) {
		j := changes[k].Variable
		changes[k].Lower, changes[k].Upper = n.Box.Lower[j], n.Box.Upper[j]
		n.Undo(n.root + k)
	}
	if n.Propagate(ctx, schedule.OnChange) {
		search()
	}
	n.Undo(n.root)
	for _, change := range changes {
		n.Box.Narrow(change)
	}
	n.history = history
}
