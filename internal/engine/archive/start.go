package archive

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
)

// Start is what a method knows of a front when it starts, and how closely it is to find the rest.
type Start struct {
	// Points are nondominated among themselves. There is at least one.
	Points []*front.Point
	// Ideal holds a finite lower bound for each objective.
	Ideal []float64
	// Supports are further bounds, and may be none.
	Supports []front.Support
	// Scale is the Rounding.Scale of Points. No point is to be missed by more than Tolerance*Scale.
	Scale     []float64
	Tolerance float64
	// Caps, if not nil, confine the search to the points at or below them.
	Caps []float64
}

// Ceiling returns the values beyond which a new point shows the front to be so
// much wider than the scale that the tolerance is needlessly fine.
func (s Start) Ceiling() []float64 {
	ceiling := make([]float64, len(s.Scale))
	for k, scale := range s.Scale {
		_, worst := front.Extent(s.Points, k)
		if ceiling[k] = worst + scale; s.Tolerance == 0 {
			ceiling[k] = math.Inf(1)
		}
	}
	return ceiling
}

// Shortfall returns the most by which a support's bound falls short of the best point for its weights, in units of the scale.
func (s Start) Shortfall() (widest float64) {
	for _, support := range s.Supports {
		best := math.Inf(1)
		for _, p := range s.Points {
			best = min(best, floats.Dot(support.Weights, p.Objectives))
		}
		widest = max(widest, (best-support.Bound)/floats.Dot(support.Weights, s.Scale))
	}
	return widest
}

// Normalize returns weights for the objectives as they are, given weights for the objectives in units of the scale.
func (s Start) Normalize(weights []float64) []float64 {
	normalized := make([]float64, len(weights))
	for k, w := range weights {
		normalized[k] = w / s.Scale[k]
	}
	return normalized
}

// Archive returns an archive of the start's points whose margins are the
// tolerance, rounded up to whole steps where an objective of the form has those.
func (s Start) Archive(form *extended.Form) *Archive {
	margins := make([]float64, len(form.Objectives))
	for k, o := range form.Objectives {
		if margins[k] = s.Tolerance * s.Scale[k]; o.Step > 0 {
			margins[k] = max(margins[k], o.Step+o.Lattice*max(math.Ceil(margins[k]/o.Lattice)-1, 0))
		}
	}
	a := New(form.Rounding(), margins)
	if s.Caps != nil {
		s.confine(a)
	}
	// In their own order the points would make the tree of the bounds a chain.
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(len(s.Points)) {
		a.Add(s.Points[i])
	}
	return a
}

// confine gives an empty archive a root whose target lies just beyond the caps.
func (s Start) confine(a *Archive) {
	apex := make([]float64, len(s.Caps))
	for k, limit := range s.Caps {
		apex[k] = limit + a.margins[k] + 2*a.rounding.Slack(k, limit)
	}
	excess := func(p *front.Point) (sum float64) {
		for k, limit := range s.Caps {
			sum += max(p.Objectives[k]-limit, 0) / s.Scale[k]
		}
		return sum
	}
	a.root = a.newBound(apex, a.root.definers)
	a.nearest = slices.MinFunc(s.Points, func(p, q *front.Point) int { return cmp.Compare(excess(p), excess(q)) })
}

// Rescale converts a gap from one scale to another.
func Rescale(gap float64, from, to []float64) float64 {
	ratio := 0.0
	for k := range from {
		ratio = max(ratio, from[k]/to[k])
	}
	return gap * ratio
}
