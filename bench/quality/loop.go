package main

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/peers"
	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/program"
)

const (
	// endGap is the relative gap of the solves for the ends.
	endGap = 0.01
	// solveShare is the share of the whole time that one solve may take, until one is cut off.
	solveShare = 0.1
)

// bound says that no solution has f1 <= cap and f0 < least.
type bound struct{ cap, least float64 }

// loop is an epsilon-constraint loop that works from coarse to fine.
type loop struct {
	solve  peers.SolveFunc
	model  *program.Program
	points []*front.Point
	// bounds are in the order of their caps, and ideal is the lower bound on f1.
	bounds []bound
	ideal  float64
	// seconds is the solver's time so far, and times are the moments that are still to come.
	seconds   float64
	times     []float64
	snapshots []snapshot
	// limit is that of one solve. It doubles whenever one is cut off.
	limit float64
}

// bisect finds the ends of the front roughly, and then always halves its widest
// gap with a solve that is only as exact as that needs. It returns what it has
// at each of the times.
func bisect(ctx context.Context, solve peers.SolveFunc, p *program.Program, times []float64) ([]snapshot, error) {
	l := &loop{solve: solve, model: p, ideal: math.Inf(-1), times: times, limit: solveShare * times[len(times)-1]}
	for k := 0; k < 2 || len(l.points) == 0 && len(l.times) > 0; k++ {
		if err := l.minimize(ctx, k%2, peers.Request{Caps: peers.NoCaps(), RelativeGap: endGap}); err != nil {
			return nil, err
		}
	}
	// Each end may be needlessly bad in the other objective, which would inflate the ranges.
	for k := 0; k < 2 && len(l.points) > 0; k++ {
		r := peers.Request{Caps: peers.NoCaps(), RelativeGap: endGap}
		r.Caps[1-k], _ = front.Extent(l.points, 1-k)
		if err := l.minimize(ctx, k, r); err != nil {
			return nil, err
		}
	}
	for len(l.times) > 0 {
		gap, floor := l.widest()
		if gap <= finest {
			break
		}
		k, r := 1, peers.Request{Caps: peers.NoCaps(), RelativeGap: endGap} // While f1 has no bound.
		if gap, scale := min(gap, 1), l.scale(); !math.IsInf(floor, -1) {
			k, r = 0, peers.Request{Caps: [2]float64{math.Inf(1), floor + gap/2*scale[1]}, AbsoluteGap: gap / 4 * scale[0]}
			if _, top := front.Extent(l.points, 1); r.Caps[1] > top {
				r.Caps = peers.NoCaps() // No finite cap gives a bound for all that lies above the front.
			}
		}
		if err := l.minimize(ctx, k, r); err != nil {
			return nil, err
		}
	}
	l.record(math.Inf(1))
	return l.snapshots, nil
}

// minimize makes one solve for objective k, if there is time left.
func (l *loop) minimize(ctx context.Context, k int, r peers.Request) error {
	if len(l.times) == 0 {
		return nil
	}
	end := l.times[len(l.times)-1]
	r.Weights[k], r.Limit = 1, time.Duration(min(l.limit, end-l.seconds)*float64(time.Second))
	a, err := l.solve(ctx, r)
	if err != nil {
		return err
	}
	if l.seconds += a.Seconds; a.Outcome == peers.OutOfTime {
		l.limit *= 2
	}
	l.record(min(l.seconds, end)) // The last moment waits for the solve that it has stopped.
	if a.X != nil {
		y, err := pointOf(l.model, a.X)
		if err != nil {
			return err
		}
		l.points = nondominated(append(slices.Clone(l.points), y))
	}
	switch {
	case a.Outcome == peers.Infeasible && r.Caps == peers.NoCaps():
		return errors.New("it finds the model infeasible")
	case k == 0:
		l.bounds = append(l.bounds, bound{r.Caps[1], a.Bound})
	case r.Caps == peers.NoCaps():
		l.ideal = max(l.ideal, a.Bound)
	}
	slices.SortFunc(l.bounds, func(a, b bound) int { return cmp.Compare(a.cap, b.cap) })
	l.record(l.seconds)
	return nil
}

// record takes the present state for that of each moment before a time.
func (l *loop) record(before float64) {
	for ; len(l.times) > 0 && l.times[0] < before; l.times = l.times[1:] {
		gap, _ := l.widest()
		l.snapshots = append(l.snapshots, snapshot{seconds: l.times[0], points: l.points, gap: gap})
	}
}

func (l *loop) scale() []float64 { return front.RoundingOf(l.points, 2).Scale(l.points) }

// widest returns the proven gap, and the cap just above which it is attained.
// A solution between two neighbouring caps is no better than the corner that has
// the lower cap for f1, and for f0 the best bound of the caps above.
func (l *loop) widest() (gap, floor float64) {
	if len(l.points) == 0 || math.IsInf(l.ideal, -1) {
		return math.Inf(1), math.Inf(-1)
	}
	scale, least := l.scale(), math.Inf(-1)
	for i := len(l.bounds) - 1; i >= 0 && l.bounds[i].cap >= l.ideal; i-- {
		least = max(least, l.bounds[i].least)
		excess, below := math.Inf(1), l.ideal
		if i > 0 {
			below = max(below, l.bounds[i-1].cap)
		}
		if math.IsInf(least, 1) {
			break
		}
		for _, y := range l.points {
			excess = min(excess, max((y.Objectives[0]-least)/scale[0], (y.Objectives[1]-below)/scale[1]))
		}
		if excess > gap {
			gap, floor = excess, below
		}
	}
	return gap, floor
}
