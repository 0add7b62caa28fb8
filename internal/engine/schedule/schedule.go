// Package schedule decides when the plug-ins of a search are called, and counts what
// they cost and gain. A plug-in is a separator, a propagator, a heuristic or a branching rule.
package schedule

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
)

// Timing is a set of occasions in a search.
type Timing uint

// The occasions.
const (
	// EveryRound is each solution of the LP, and TangentRound those at which the nonlinear parts may get cuts.
	EveryRound Timing = 1 << iota
	TangentRound
	// RootRound is a round of the cuts that are found once and kept for the whole run.
	RootRound

	// OnChange follows every change of bounds.
	OnChange
	// BeforeSolve is the start of a node.
	BeforeSolve
	// AfterSolve follows each solution of a node's relaxation.
	AfterSolve
	// BeforeSplit comes when a node is about to be split.
	BeforeSplit

	// NewGoal is the first solution for a goal: at the root in singleobj, and once for each zone at any depth in mobb.
	NewGoal
	// AtRoot follows it at the root, if no good point was found.
	AtRoot
	// BeforeTree comes when the root is about to be split, and InTree when another node is.
	BeforeTree
	InTree

	// Stuck is a node whose relaxation has failed, or has a solution that is no use and that no cut removes.
	Stuck
	// Unbounded is a node whose relaxation has no finite optimum.
	Unbounded
	// BeforeProbe comes in mobb before the relaxation is first solved for a zone.
	BeforeProbe
	// Improvement follows a rounding of the root that is still far from the bound, in the outline of a front.
	Improvement
	// WithoutLP comes while the root's relaxation is slow to solve.
	WithoutLP
)

// Unsolved are the occasions on which the relaxation has no solution.
const Unsolved = Unbounded | BeforeProbe | WithoutLP

// Plugin is a line in a list of methods.
type Plugin[T comparable] struct {
	Name string
	When Timing
	// New returns the method for one worker, or nil if it has nothing to do on the form.
	New func(*extended.Form) T
	// Period, if positive, is the least number of occasions InTree from one call to the next.
	Period int
	// Share, if positive, paces a heuristic by its effort instead: it may take about this share of all, or more while it succeeds.
	Share float64
	// FrontShare, if positive, takes its place on a nonconvex front, whose trees give few points.
	FrontShare float64
	// TightShare, if positive, does so where many branches are infeasible, since a tree then seldom reaches a leaf.
	TightShare float64
	// Turn, if positive, is the least effort that a turn of it is worth.
	Turn int
	// Urgent gives it a first turn at once if there is no point yet.
	Urgent bool
}

// Method is a plug-in as one worker has it.
type Method[T comparable] struct {
	Plugin[T]
	Do      T
	counter *Counter
	account
}

// Build returns the plug-ins that apply to a form. They count their calls in stats, unless that is nil.
func Build[T comparable](kind string, plugins []Plugin[T], form *extended.Form, stats *Statistics) (methods []*Method[T]) {
	var none T
	for _, plugin := range plugins {
		if plugin.FrontShare > 0 && len(form.Objectives) > 1 && !form.Convex() {
			plugin.Share = plugin.FrontShare
		}
		if do := plugin.New(form); do != none {
			methods = append(methods, &Method[T]{Plugin: plugin, Do: do, counter: stats.counter(kind, plugin.Name), account: account{rate: firstRate}})
		}
	}
	return methods
}

// Call runs do, which uses the method and reports whether that was a success.
func (m *Method[T]) Call(do func() bool) (success bool) {
	if m.counter == nil {
		return do()
	}
	began := time.Now()
	if success = do(); success {
		m.counter.Successes.Add(1)
	}
	m.counter.Calls.Add(1)
	m.counter.Nanoseconds.Add(int64(time.Since(began)))
	return success
}

// Counter adds up the calls of one method on all workers. Its time includes that of the methods that it calls.
type Counter struct {
	Kind, Name                    string
	Calls, Successes, Nanoseconds atomic.Int64
}

// Statistics are the counters of one run. The zero value has none yet.
type Statistics struct {
	mutex    sync.Mutex
	counters []*Counter
}

func (s *Statistics) counter(kind, name string) *Counter {
	if s == nil {
		return nil
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	i := slices.IndexFunc(s.counters, func(c *Counter) bool { return c.Kind == kind && c.Name == name })
	if i < 0 {
		i, s.counters = len(s.counters), append(s.counters, &Counter{Kind: kind, Name: name})
	}
	return s.counters[i]
}

// Called returns the counters of the methods that have been called.
func (s *Statistics) Called() []*Counter {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(s.counters), func(c *Counter) bool { return c.Calls.Load() == 0 })
}
