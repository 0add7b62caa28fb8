package compact

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/archive"
	"github.com/pareto-minlp/pareto/internal/engine/domain"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
)

// The caller hears from a search after each pollWork entries that it has visited. A unit of effort stands for workPerEffort of those.
const pollWork, workPerEffort = 100_000, 4

// shrinkShare is the share of its columns that must still be free for a node to keep its matrix.
const shrinkShare = 0.6

// Task is a box to search for the points that reach the target of a zone, or of one that replaces it.
type Task struct {
	Lower, Upper []float64
	Zones        []*archive.LocalUpperBound
	// View tells which of them are live. It may be nil.
	View *archive.View
	// Shift lowers all targets by so many times the direction.
	Shift float64
	// Offer is handed each such solution of a relaxation that has whole numbers. It should add its point to the archive.
	Offer func(x []float64)
	// Continue is told of the nodes and the effort since its last call, and reports whether the search is to go on.
	Continue func(nodes, effort int) bool
}

// zones are the local upper bounds that a node has not closed.
type zones = []*archive.LocalUpperBound

// Tree searches boxes of one form. Its pseudocosts carry over from one to the next. It is not safe for concurrent use.
type Tree struct {
	whole            *matrix
	rows             []sparse.Row
	direction, units []float64 // units are those of the objectives' rows
	pseudocosts

	pollWork    int
	task        Task
	nodes       []*node // by depth
	open        []zones
	x           []float64 // the variables that shrinking has left out
	proof       halfSpace
	visited     int
	interrupted bool
	left        [][]domain.Change
	workspace
}

// New returns the tree for an Integral form, with further rows that hold for its solutions. Targets are approached along a positive direction.
func New(form *extended.Form, cuts []sparse.Row, direction []float64) *Tree {
	t := &Tree{pollWork: pollWork, direction: direction, pseudocosts: newPseudocosts(len(form.Lower)), x: make([]float64, len(form.Lower))}
	t.whole, t.rows, t.units = newMatrix(form, slices.Concat(form.Rows, form.Orderings, cuts), direction)
	t.proof.weights, t.queued = make([]float64, len(direction)), make([]bool, len(t.rows))
	return t
}

// Search works on a task. If it is told to stop, it returns the parts of the box that are left, as the bounds that lead there.
func (t *Tree) Search(task Task) (left [][]domain.Change) {
	t.task, t.interrupted, t.left = task, false, nil
	t.at(0).start(t.whole, t.rows, task.Lower, task.Upper)
	t.open[0] = append(t.open[0][:0], task.Zones...)
	root := t.descend(0)
	if root.shrinkFrom(t.at(0), t.x); root.propagateAll() {
		t.explore(1, branch{})
	}
	t.report()
	return t.left
}

// explore searches below the node at a depth, which it uses up. The first child of each split gets a copy, and the second the node itself.
func (t *Tree) explore(depth int, last branch) {
	for s := t.nodes[depth]; t.enter(s) && t.bound(s, &t.open[depth], last); {
		if float64(s.free) < shrinkShare*float64(s.n-1) {
			t.descend(depth).shrinkFrom(s, t.x)
			depth++
			if s = t.nodes[depth]; !t.bound(s, &t.open[depth], branch{}) {
				return
			}
		}
		first, second := t.split(s)
		child := t.descend(depth)
		if child.copyFrom(s); child.take(first) {
			t.explore(depth+1, first)
		}
		if last = second; !s.take(second) {
			return
		}
	}
}

func (t *Tree) at(depth int) *node {
	if depth == len(t.nodes) {
		t.nodes, t.open = append(t.nodes, &node{workspace: &t.workspace}), append(t.open, nil)
	}
	return t.nodes[depth]
}

// descend returns the node below a depth, with the same zones.
func (t *Tree) descend(depth int) *node {
	child := t.at(depth + 1)
	t.open[depth+1] = append(t.open[depth+1][:0], t.open[depth]...)
	return child
}

// enter counts a node, and reports whether to search it. If not, it is among those that are left.
func (t *Tree) enter(s *node) bool {
	if t.work > t.pollWork {
		t.report()
	}
	if !t.interrupted {
		t.visited++
		return true
	}
	lower, upper := slices.Clone(t.x), slices.Clone(t.x)
	for j := goalColumn + 1; j < s.n; j++ {
		lower[s.variables[j]], upper[s.variables[j]] = s.lower[j], s.upper[j]
	}
	var changes []domain.Change
	for _, j := range t.nodes[1].variables[goalColumn+1:] {
		changes = append(changes, domain.Change{Variable: j, Lower: lower[j], Upper: upper[j]})
	}
	t.left = append(t.left, changes)
	return false
}

func (t *Tree) report() {
	t.interrupted = !t.task.Continue(t.visited, t.work/workPerEffort) || t.interrupted
	t.visited, t.work = 0, 0
}
