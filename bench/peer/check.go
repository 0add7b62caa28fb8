package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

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
