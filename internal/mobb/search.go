package mobb

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pareto-minlp/pareto/internal/front"
	"github.com/pareto-minlp/pareto/internal/parallel"
	"github.com/pareto-minlp/pareto/internal/reform"
	"github.com/pareto-minlp/pareto/internal/singleobj"
)

// Problem is the front to compute and what is known of it.
type Problem struct {
	Form *reform.Extended
	// The search proves that no point is missed by more than Tolerance*Scale.
	// The scales must be positive.
	Tolerance float64
	Scale     []float64
	// Ideal holds a finite lower bound for each objective.
	Ideal []float64
	// Points start the archive. There must be at least one.
	Points  []*front.Point
	Workers int
}

// outgrowth is how many scales beyond the known points a new one may lie.
const outgrowth = 1

// Search is one run of the branch-and-bound. Its methods are safe for concurrent use.
type Search struct {
	problem   Problem
	archive   *front.Archive
	ideal     []*halfSpace
	queue     *queue
	limits    []float64 // of the objectives, beyond which the scale is too narrow
	stop      context.CancelFunc
	groupSize int // the most corners that share a tree
	nodes     atomic.Int64

	mutex     sync.Mutex
	abandoned openings // that rounding errors keep from being settled
}

// New returns a search that has not begun.
func New(p Problem) *Search {
	s := &Search{problem: p, queue: newQueue(p.Workers), groupSize: groupSize(p.Form)}
	margins := make([]float64, len(p.Scale))
	for k, scale := range p.Scale {
		margins[k] = max(p.Tolerance*scale, p.Form.Objectives[k].Step)
		_, worst := front.Extent(p.Points, k)
		s.limits = append(s.limits, worst+outgrowth*scale)
		normal := make([]float64, len(p.Scale))
		normal[k] = 1 / scale
		s.ideal = append(s.ideal, &halfSpace{normal: normal, anchor: p.Ideal})
	}
	s.archive = front.NewArchive(p.Form.Rounding(), margins)
	for _, point := range p.Points {
		s.archive.Add(point)
	}
	everything := openings{{corner: s.archive.Root(), wall: s.ideal[0]}}
	s.postpone(nil, everything.refresh(s.ideal), 0)
	return s
}

// groupSize returns how many corners gain from sharing their branchings. The
// corners of a continuous piece of front lie close together and need much the
// same tree. Those of a discrete front do not, and each adds to what reduced
// costs must spare; but in more dimensions each has more neighbours.
func groupSize(form *reform.Extended) int {
	const discrete, continuous = 4, 48
	neighbours := (len(form.Objectives) - 1) * (len(form.Objectives) - 1)
	if form.Discrete {
		return discrete * neighbours
	}
	return max(continuous, discrete*neighbours)
}

// Run searches until every node is fathomed, ctx ends, or a point shows the
// front to be so much wider than the scale that the tolerance is needlessly fine.
func (s *Search) Run(ctx context.Context) {
	ctx, s.stop = context.WithCancel(ctx)
	defer s.stop()
	defer context.AfterFunc(ctx, s.queue.close)()
	parallel.For(s.problem.Workers, s.problem.Workers, func(_, id int) {
		defer s.queue.close() // after a panic too, or the others would wait for this worker
		var w *worker
		for t := s.queue.next(id); t != nil; t = s.queue.next(id) {
			if w == nil {
				w = newWorker(s)
			}
			w.run(ctx, t)
		}
	})
}

// add offers a point to the archive and reports whether it was taken.
func (s *Search) add(p *front.Point) bool {
	if p == nil || !s.archive.Add(p) {
		return false
	}
	if s.problem.Tolerance > 0 && !front.Below(p.Objectives, s.limits) {
		s.stop()
	}
	return true
}

// postpone queues a node.
func (s *Search) postpone(path *singleobj.Path, open openings, depth int) {
	if len(open) == 0 {
		return
	}
	t := &task{path: path, open: slices.Clone(open), gap: open.gap(s.problem.Scale), depth: depth}
	for k := range s.problem.Scale {
		t.place = append(t.place, s.place(open[0].corner, k))
	}
	s.queue.push(t)
}

// place returns coordinate k of a corner, such that the front is about the unit box.
func (s *Search) place(c *front.Corner, k int) float64 {
	const beyondTheFront = 1.5
	if math.IsInf(c.Apex[k], 1) {
		return beyondTheFront
	}
	return (c.Apex[k] - s.problem.Ideal[k]) / s.problem.Scale[k]
}

func (s *Search) distance(a, b *front.Corner) float64 {
	sum := 0.0
	for k := range a.Apex {
		sum += math.Abs(s.place(a, k) - s.place(b, k))
	}
	return sum
}

// abandon leaves a corner open for good. It counts in the gap.
func (s *Search) abandon(o opening) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.abandoned = append(s.abandoned, o)
}

// Points returns the nondominated points so far.
func (s *Search) Points() []*front.Point { return s.archive.Points() }

// Len returns their number.
func (s *Search) Len() int { return s.archive.Len() }

// Nodes returns the number of nodes so far.
func (s *Search) Nodes() int64 { return s.nodes.Load() }

// Gap returns what is proven so far, relative to the given scale: for every
// feasible point y the archive holds one at or below y + Gap*scale.
func (s *Search) Gap(scale []float64) float64 {
	gap := front.Rescale(s.problem.Tolerance, s.problem.Scale, scale)
	var open openings
	for _, t := range s.queue.unfinished() {
		open = append(open[:0], t.open...).refresh(s.ideal)
		gap = max(gap, open.gap(scale))
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return max(gap, append(open[:0], s.abandoned...).refresh(s.ideal).gap(scale))
}
