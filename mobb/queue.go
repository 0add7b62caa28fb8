package mobb

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/node"
)

// task is a node that waits for a worker. It is immutable.
type task struct {
	path  *node.Path
	open  region
	gap   float64
	place []float64 // of one of its zones, in units of the scale
	depth int       // the number of branchings on variables above it
	// branching is set in the second round.
	branching bool
}

const (
	// Tasks are ranked by level: level l holds gaps of about levelRatio^-l.
	levelRatio, levels = 4, 16
	// nearbyTasks is how many of a level's latest tasks compete on distance.
	nearbyTasks = 128
)

func levelOf(gap float64) int {
	return int(min(max(-math.Log(gap)/math.Log(levelRatio), 0), levels-1))
}

// floorOf returns the gap at which a level ends.
func floorOf(level int) float64 {
	if level == levels-1 {
		return 0
	}
	return math.Pow(levelRatio, -float64(level+1))
}

// queue hands out the tasks with the largest gaps first, so that a run that is
// stopped is evenly good. Among those it prefers a worker's neighbourhood,
// where its basis and cuts are nearly right.
type queue struct {
	waiting [levels][]*task
	length  int
}

// push adds a task unless it is nil.
func (q *queue) push(t *task) {
	if t != nil {
		level := levelOf(t.gap)
		q.waiting[level], q.length = append(q.waiting[level], t), q.length+1
	}
}

// pop returns the task that is to follow a worker's previous one, which may be nil. It returns nil if none waits.
func (q *queue) pop(previous *task) *task {
	if q.length == 0 {
		return nil
	}
	tasks := &q.waiting[slices.IndexFunc(q.waiting[:], func(tasks []*task) bool { return len(tasks) > 0 })]
	chosen := nearest(*tasks, previous)
	t := (*tasks)[chosen]
	*tasks, q.length = slices.Delete(*tasks, chosen, chosen+1), q.length-1
	return t
}

func nearest(tasks []*task, to *task) int {
	chosen, least := len(tasks)-1, math.Inf(1)
	for i := chosen; to != nil && least > 0 && i >= max(0, len(tasks)-nearbyTasks); i-- {
		if distance := floats.Distance(tasks[i].place, to.place, 1); distance < least {
			chosen, least = i, distance
		}
	}
	return chosen
}
