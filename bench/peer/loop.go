package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/peers"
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
	// Effort is that of all its solves, the first included.
	peers.Effort
	first peers.Effort
}

func (b *band) done() bool { return b.next <= b.bottom }
func (b *band) open() bool { return !b.done() && !b.cut }

// extrapolated returns the effort of a band of which a share is done. The first
// solve is a cold one, so it stands for the others only if there are no others.
func (b *band) extrapolated(share float64) (whole peers.Effort) {
	if b.Solves <= 1 {
		whole.Add(1/share, b.Effort)
		return whole
	}
	warm := b.Effort
	warm.Add(-1, b.first)
	whole = b.first
	whole.Add((b.Solves/share-1)/warm.Solves, warm)
	return whole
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

// sweep runs the loop until all bands are done or the budget is spent. A band
// keeps the solver for its whole share of the time that is left, so that each
// solve but its first starts from a neighbour.
func (p *problem) sweep(ctx context.Context, solve peers.SolveFunc, budget time.Duration) ([]*band, error) {
	bands, deadline := p.bands(), time.Now().Add(budget)
	for open := slices.Clone(bands); len(open) > 0; {
		for i, b := range open {
			share := time.Until(deadline) / time.Duration(len(open)-i)
			end := time.Now().Add(share)
			for more := true; more; more = b.open() && time.Now().Before(end) {
				// The last solve may run over the share, since it would be lost if it were cut off.
				if err := p.advance(ctx, solve, b, min(share, time.Until(deadline))); err != nil {
					return nil, err
				}
			}
		}
		open = slices.DeleteFunc(open, func(b *band) bool { return !b.open() || time.Now().After(deadline) })
	}
	return bands, nil
}

// advance makes the next solve of a band. One that runs out of time counts only if it is the first.
func (p *problem) advance(ctx context.Context, solve peers.SolveFunc, b *band, limit time.Duration) error {
	r := p.subproblem(b.next)
	r.Limit = max(limit, leastLimit)
	a, err := solve(ctx, r)
	if err != nil || a.Outcome == peers.OutOfTime && b.Solves > 0 {
		return err
	}
	if b.Add(1, a.Effort); b.Solves == 1 {
		b.first = a.Effort
	}
	switch a.Outcome {
	case peers.OutOfTime:
		b.cut = true
	case peers.Infeasible:
		b.next = math.Inf(-1)
	case peers.Solved:
		y := p.pointAt(a.X)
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
	peers.Effort
	// estimated says that the effort is extrapolated, and cut that it rests on solves that ran out of time.
	estimated, cut bool
	// points counts the nondominated points that were really found.
	points int
}

func (p *problem) total(bands []*band) (t total) {
	var points []point
	for _, b := range bands {
		points = append(points, b.points...)
		share := 1.0
		if !b.done() && len(p.objectives) == 2 {
			t.estimated, share = true, p.share(b)
		}
		t.Add(1, b.extrapolated(share))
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
// and so kinder to the peer, unless pareto has too few points to go by. The band
// has passed one point at least, and one step for each solve.
func (p *problem) share(b *band) float64 {
	passed, all := float64(len(p.between(b.next, b.top))), float64(len(p.between(b.bottom, b.top)))
	share := max(passed, 1) / max(all, 1)
	if p.tolerance > 0 {
		top, bottom := min(b.top, p.ours[0][1]), max(b.bottom, p.ours[len(p.ours)-1][1])
		if p.ourGap > p.tolerance && !b.cut {
			share = 0
		}
		share = max(share, max(top-b.next, max(b.Solves, 1)*p.step(1))/max(top-bottom, p.step(1)))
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
