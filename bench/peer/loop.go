package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

const (
	// mostBands is the number of bands, unless that leaves fewer than leastPoints to each.
	mostBands, leastPoints = 8, 4
	// leastLimit is the shortest time limit of a solve.
	leastLimit = 50 * time.Millisecond
)

// band is the part of the loop whose caps lie above bottom and at or below top.
type band struct {
	top, bottom float64
	// next is the cap of the next solve; every solution between it and top is covered.
	next float64
	// cut says that the first solve ran out of time.
	cut    bool
	points []point
	effort
}

func (b *band) done() bool { return b.next <= b.bottom }

// effort is what some solves took. The memory is their peak.
type effort struct {
	seconds, nodes, solves float64
	memory                 int64
}

func (e *effort) add(times float64, other effort) {
	e.seconds += times * other.seconds
	e.nodes += times * other.nodes
	e.solves += times * other.solves
	e.memory = max(e.memory, other.memory)
}

// bands cuts the loop into parts with equally many of pareto's points. Each
// starts one step below a point, where the whole loop of an exact front has a
// cap too, so that the cuts cost it no solve.
func (p *problem) bands() []*band {
	bands := []*band{{top: math.Inf(1), next: math.Inf(1), bottom: math.Inf(-1)}}
	count := min(mostBands, len(p.ours)/leastPoints)
	for i := 1; i < count; i++ {
		top := p.ours[i*len(p.ours)/count-1][1] - p.step(1)
		bands[i-1].bottom = top
		bands = append(bands, &band{top: top, next: top, bottom: math.Inf(-1)})
	}
	return bands
}

// sweep runs the loop in all bands, one solve each in turn, until they are done
// or the budget is spent. The first solve of each is sure of its share of the budget.
func (p *problem) sweep(ctx context.Context, solve solveFunc, budget time.Duration) ([]*band, error) {
	bands, deadline := p.bands(), time.Now().Add(budget)
	for i, b := range bands {
		if err := p.advance(ctx, solve, b, time.Until(deadline)/time.Duration(len(bands)-i)); err != nil {
			return nil, err
		}
	}
	for busy := true; busy; {
		busy = false
		for _, b := range bands {
			if left := time.Until(deadline); left > 0 && !b.done() && !b.cut {
				busy = true
				if err := p.advance(ctx, solve, b, left); err != nil {
					return nil, err
				}
			}
		}
	}
	return bands, nil
}

// advance makes the next solve of a band. One that runs out of time counts only if it is the first.
func (p *problem) advance(ctx context.Context, solve solveFunc, b *band, limit time.Duration) error {
	r := p.subproblem(b.next)
	r.limit = max(limit, leastLimit)
	a, err := solve(ctx, r)
	if err != nil || a.outcome == outOfTime && b.solves > 0 {
		return err
	}
	b.add(1, a.effort)
	switch a.outcome {
	case outOfTime:
		b.cut = true
	case infeasible:
		b.next = math.Inf(-1)
	case solved:
		y := p.pointAt(a.x)
		b.points = append(b.points, y)
		if len(p.objectives) == 1 {
			b.next = math.Inf(-1)
			break
		}
		next := y[1] - p.step(1)
		if !(next < b.next) {
			return fmt.Errorf("its point %s breaks the cap by a whole step; the tolerance is too fine for it", p.describe(y))
		}
		b.next = next
	}
	return nil
}

// total is what the whole loop takes.
type total struct {
	effort
	// estimated says that the effort is extrapolated, and cut that it rests on solves that ran out of time.
	estimated, cut bool
	// points counts the nondominated points that were really found.
	points int
}

func (p *problem) total(bands []*band) (t total) {
	var points []point
	for _, b := range bands {
		points = append(points, b.points...)
		times := 1.0
		if !b.done() && len(p.objectives) == 2 {
			t.estimated, times = true, 1/p.share(b)
		}
		t.add(times, b.effort)
		t.cut = t.cut || b.cut
	}
	slices.SortFunc(points, func(a, b point) int { return slices.Compare(a[:], b[:]) })
	least := math.Inf(1)
	for _, y := range points {
		if y[1] < least {
			t.points, least = t.points+1, y[1]
		}
	}
	return t
}

// share estimates how much of an unfinished band its solves have done. On an
// exact front that is the share of pareto's points that they have passed.
// Otherwise it is that or the share of the band's height, whichever is larger
// and so kinder to the peer. A solve counts as one point and one step at least.
func (p *problem) share(b *band) float64 {
	passed, all := float64(len(p.between(b.next, b.top))), float64(len(p.between(b.bottom, b.top)))
	share := max(passed, 1) / max(all, 1)
	if p.tolerance > 0 {
		top, bottom := min(b.top, p.ours[0][1]), max(b.bottom, p.ours[len(p.ours)-1][1])
		share = max(share, max(top-b.next, p.step(1))/max(top-bottom, p.step(1)))
	}
	return min(share, 1)
}

// between returns pareto's points that the cap top admits and the cap bottom does not.
func (p *problem) between(bottom, top float64) []point {
	margin := 0.0
	if len(p.objectives) == 2 {
		margin = p.objectives[1].lattice / 2 // Caps lie on the lattice, up to rounding.
	}
	return slices.DeleteFunc(slices.Clone(p.ours), func(y point) bool { return y[1] <= bottom+margin || y[1] > top+margin })
}

// check holds each side to its promise. Pareto's front must cover every point of
// the peer, and the peer's points those of pareto that the loop has passed.
func (p *problem) check(bands []*band) error {
	for _, b := range bands {
		for _, y := range b.points {
			if !math.IsInf(p.ourGap, 1) && !p.covers(p.ours, y, p.ourGap) {
				return fmt.Errorf("disagreement: its point %s beats the front of pareto by more than the gap", p.describe(y))
			}
		}
		for _, y := range p.between(b.next, b.top) {
			if !p.covers(b.points, y, p.tolerance) {
				return fmt.Errorf("disagreement: the point %s of pareto beats its front by more than the tolerance", p.describe(y))
			}
		}
	}
	return nil
}

// covers reports whether one of the points is nowhere worse than y by more than the gap.
func (p *problem) covers(points []point, y point, gap float64) bool {
	return slices.ContainsFunc(points, func(z point) bool {
		for k, o := range p.objectives {
			if !(z[k] <= y[k]+gap*o.scale+o.noise) {
				return false
			}
		}
		return true
	})
}

// describe prints a point in the model's own terms.
func (p *problem) describe(y point) string {
	var values []string
	for k, o := range p.objectives {
		values = append(values, fmt.Sprintf("%s %.10g", o.name, o.sign*y[k]))
	}
	return "(" + strings.Join(values, ", ") + ")"
}
