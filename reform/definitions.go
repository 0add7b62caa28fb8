package reform

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

const (
	// mostSubstitutions limits the rounds in which definitions are put into each other.
	mostSubstitutions = 20
	// Substitution may add leastCopying expression nodes, and copiesPerNode for each that there is. A chain
	// of definitions that each use the one before twice, as in a discretized motion, would grow exponentially.
	leastCopying, copiesPerNode = 20_000, 20
)

// statement is what is left to state of a program.
type statement struct {
	constraints []program.Constraint
	objectives  []program.Objective
}

func (s statement) bodies() (bodies []*expr.Node) {
	for _, c := range s.constraints {
		bodies = append(bodies, c.Body)
	}
	for _, o := range s.objectives {
		bodies = append(bodies, o.Body)
	}
	return bodies
}

// substituteDefinitions eliminates the variables that equalities such as
// objvar = f(x) define, since no nonlinear equality is convex. The equality
// becomes the variable's bounds on f.
func (b *builder) substituteDefinitions() statement {
	s := statement{slices.Clone(b.Source.Constraints()), slices.Clone(b.Source.Objectives())}
	budget := leastCopying
	for _, body := range s.bodies() {
		budget += copiesPerNode * body.Size()
	}
	for range mostSubstitutions {
		values := b.chooseDefinitions(s, &budget)
		if len(values) == 0 {
			break
		}
		with := func(v *expr.Variable) *expr.Node { return values[v.Index] }
		for i := range s.constraints {
			s.constraints[i].Body = s.constraints[i].Body.Substitute(with)
		}
		for k := range s.objectives {
			s.objectives[k].Body = s.objectives[k].Body.Substitute(with)
		}
	}
	return s
}

// usage counts the occurrences of a variable.
type usage struct {
	constraints, objectives int
	curved                  bool // in a nonlinear part of an objective
	barred                  bool // from being defined in this round
}

// chooseDefinitions rewrites equalities whose definitions do not use each other, and returns those.
func (b *builder) chooseDefinitions(s statement, budget *int) map[int]*expr.Node {
	uses, values := b.countUses(s), map[int]*expr.Node{}
	for i := range s.constraints {
		c := &s.constraints[i]
		if c.Lower != c.Upper {
			continue
		}
		f, waits := expr.Flatten(c.Body), false
		f.Linear = sparse.Merge(f.Linear)
		c.Body.EachVariable(func(j int) { waits = waits || values[j] != nil })
		k := b.definedBy(f, uses)
		if waits || k < 0 {
			continue
		}
		e := f.Linear[k]
		cost := c.Body.Size() * (uses[e.Index].constraints + uses[e.Index].objectives - 2)
		bounded := uses[e.Index].curved && len(f.Summands) > 0 && finiteBounds(b.Bounds(e.Index)) > 0 && !b.integral(f.Nonlinear())
		if b.general && (uses[e.Index].constraints > 1 || bounded) { // its bounds and its sharing are worth more
			continue
		}
		if cost > *budget || c.Body.Depth() > program.MaxDepth/mostSubstitutions {
			continue
		}
		*budget -= max(cost, 0)
		c.Body.EachVariable(func(j int) { uses[j].barred = true })
		if len(f.Summands) > 0 {
			b.Census.Note(extended.Definition, c.Body)
		}
		f.Linear, f.Constant = slices.Delete(f.Linear, k, k+1), f.Constant-c.Lower
		value := expr.Sum(0, []float64{-1 / e.Value, -1 / e.Value}, []*expr.Node{b.Expression(f), f.Nonlinear()})
		c.Body, c.Lower, c.Upper = value, b.Lower[e.Index], b.Upper[e.Index]
		values[e.Index], b.Definitions = value, append(b.Definitions, extended.Substitution{Variable: e.Index, Value: value})
		b.Fix(e.Index, 0)
	}
	return values
}

func (b *builder) countUses(s statement) []usage {
	uses := make([]usage, len(b.Lower))
	for _, c := range s.constraints {
		c.Body.EachVariable(func(j int) { uses[j].constraints++ })
	}
	for _, o := range s.objectives {
		o.Body.EachVariable(func(j int) { uses[j].objectives++ })
		expr.Flatten(o.Body).Nonlinear().EachVariable(func(j int) { uses[j].curved = true })
	}
	for _, semi := range b.Source.Semicontinuous() {
		uses[semi.Variable.Index].barred = true
	}
	for _, set := range b.Source.OrderedSets() {
		for _, v := range set.Members {
			uses[v.Index].barred = true
		}
	}
	return uses
}

// definedBy returns the place in f.linear of the variable that the equality for f
// most likely defines, or -1: a continuous one that is free, or in few other
// constraints, or declared last. A linear equality is left alone unless it gives a linear variable
// of the objectives by integers, which makes the front discrete.
func (b *builder) definedBy(f expr.Flat, uses []usage) (best int) {
	var nonlinear []int
	f.Nonlinear().EachVariable(func(j int) { nonlinear = append(nonlinear, j) })
	slices.Sort(nonlinear)
	best = -1
	var bestRank []int
	for k, e := range f.Linear {
		use := uses[e.Index]
		if b.Integer[e.Index] {
			continue
		}
		if nonlinear == nil && (best >= 0 || use.barred || use.curved || use.constraints > 1 || use.objectives == 0) {
			return -1
		}
		if _, inside := slices.BinarySearch(nonlinear, e.Index); inside || use.barred || b.Lower[e.Index] == b.Upper[e.Index] {
			continue
		}
		rank := []int{finiteBounds(b.Bounds(e.Index)), use.constraints, -use.objectives, -e.Index}
		if best < 0 || slices.Compare(rank, bestRank) < 0 {
			best, bestRank = k, rank
		}
	}
	return best
}

func finiteBounds(a expr.Interval) (count int) {
	for _, end := range []float64{a.Lower, a.Upper} {
		if expr.Finite(end) {
			count++
		}
	}
	return count
}
