package node

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// leastGainShare keeps a side without gain from zeroing a product of gains.
	leastGainShare = 1e-3
	// largestSpatialRate keeps a lucky gain from a tiny error out of the averages.
	largestSpatialRate = 2
)

// mean is a running average.
type mean struct{ sum, count float64 }

func (m *mean) add(value float64) { m.sum, m.count = m.sum+value, m.count+1 }

func (m mean) or(fallback float64) float64 {
	if m.count == 0 {
		return fallback
	}
	return m.sum / m.count
}

// Pseudocosts remember by how much branching on each variable raised the bound,
// per unit of distance (Benichou et al. 1971).
type Pseudocosts struct {
	byVariable [][2]mean
	overall    [2]mean
	// The shares of the branches that were infeasible.
	deadEnds   [][2]mean
	anyDeadEnd mean
	// The same for spatial splits.
	byRange [][2]mean
	spatial [2]mean
}

func newPseudocosts(form *extended.Form) Pseudocosts {
	p := Pseudocosts{byVariable: make([][2]mean, len(form.Lower)), deadEnds: make([][2]mean, len(form.Lower))}
	if !form.Convex() {
		p.byRange = make([][2]mean, len(form.Lower))
	}
	return p
}

// Adopt takes over what another worker knows of the integer variables.
func (p *Pseudocosts) Adopt(other *Pseudocosts) {
	p.overall = other.overall
	copy(p.byVariable, other.byVariable)
}

// Clone returns a copy of the gains of the integer variables, which serves only for Adopt.
func (p *Pseudocosts) Clone() Pseudocosts {
	return Pseudocosts{byVariable: slices.Clone(p.byVariable), overall: p.overall}
}

// Record notes that taking a branch raised the bound by gain, which is +Inf for a dead end.
func (p *Pseudocosts) Record(b Branch, gain float64) {
	if !b.Spatial && b.Distance > 0 && !math.IsNaN(gain) {
		dead := 0.0
		if math.IsInf(gain, 1) {
			dead = 1
		}
		p.deadEnds[b.Variable][b.Up].add(dead)
		p.anyDeadEnd.add(dead)
	}
	if !(math.Abs(gain) <= math.MaxFloat64) {
		return
	}
	switch rate := max(gain, 0) / b.Distance; {
	case b.Spatial && b.Distance > 0:
		p.byRange[b.Variable][b.Up].add(min(rate, largestSpatialRate))
		p.spatial[b.Up].add(min(rate, largestSpatialRate))
	case b.Distance > tolerance.Integrality:
		p.byVariable[b.Variable][b.Up].add(rate)
		p.overall[b.Up].add(rate)
	}
}

// Known reports whether any split of a fractional variable has been recorded.
func (p *Pseudocosts) Known() bool { return p.overall[0].count > 0 }

// Observations returns how often both sides of an integer variable have been recorded.
func (p *Pseudocosts) Observations(j int) int {
	return int(min(p.byVariable[j][0].count, p.byVariable[j][1].count))
}

// LeastGain is what a branch counts as gaining, however little it does.
func (p *Pseudocosts) LeastGain(b Branch) float64 {
	return leastGainShare * b.Distance * p.overall[b.Up].or(1)
}

// Score is the product of the gains expected on the two sides of a fractional variable.
func (p *Pseudocosts) Score(j int, fraction float64) float64 {
	score := 1.0
	for up, distance := range [2]float64{fraction, 1 - fraction} {
		typical := p.overall[up].or(1)
		score *= distance * max(p.byVariable[j][up].or(typical), leastGainShare*typical)
	}
	return score
}

// ManyDeadEnds reports whether enough branches have been infeasible to learn from, and a notable share of all.
func (p *Pseudocosts) ManyDeadEnds() bool {
	const telling, notable = 20, 0.02
	return p.anyDeadEnd.sum >= telling && p.anyDeadEnd.or(0) > notable
}

// DeadEndScore is the product of the chances that the two sides of an integer variable are infeasible.
func (p *Pseudocosts) DeadEndScore(j int) float64 {
	const priorDeadEnds, priorBranches = 0.5, 2
	score := 1.0
	for _, side := range p.deadEnds[j] {
		score *= (side.sum + priorDeadEnds) / (side.count + priorBranches)
	}
	return score
}

// SpatialScore is Score for an argument whose errors have the given worth.
func (p *Pseudocosts) SpatialScore(j int, worth float64) float64 {
	score := 1.0
	for up, rate := range p.byRange[j] {
		typical := p.spatial[up].or(1)
		score *= worth * max((rate.sum+typical)/(rate.count+1), leastGainShare)
	}
	return score
}
