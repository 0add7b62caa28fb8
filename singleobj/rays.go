package singleobj

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/simplex"
)

const (
	// mostRayRounds limits the rounds of cuts for rays in one solve.
	mostRayRounds = 300
	// rayViolation is the violation, relative to a cut's terms, below which a ray satisfies a term.
	rayViolation = 1e-7
	// horizon is where a slope is as good as its limit.
	horizon = 1e100
)

// followRay answers an unbounded LP with cuts. If it has none, the outcome is
// Unbounded only if the terms themselves let the goal fall along the LP's ray.
func (r *Relaxation) followRay(round int) (outcome Outcome, cut bool) {
	switch ray := r.lp.Ray(); {
	case round > mostRayRounds:
		return Unknown, false
	case r.cutRay(ray) || r.cuts.reachFarther(r.lp):
		return Unknown, true
	case r.turnsBack(ray):
		return Unknown, false
	}
	return Unbounded, false
}

// cutRay adds the cuts of perspectives that the ray violates. They have no constant, so a ray is like a point to them.
func (r *Relaxation) cutRay(ray vector) (added bool) {
	for k := range r.form.Terms {
		if term := &r.cuts.terms[k]; r.form.Terms[k].Over != extended.None {
			if violation, size := term.measure(ray); violation > rayViolation*size {
				r.cuts.add(r.lp, cut{row: term.cut(), term: term, age: permanent})
				added = true
			}
		}
	}
	return added
}

// turnsBack reports whether the goal rises along the ray in the end, beyond the farthest tangents.
func (r *Relaxation) turnsBack(ray []float64) bool {
	for k := range r.form.Terms {
		if term := &r.form.Terms[k]; term.Over == extended.None && ray[term.Arg] != 0 {
			ray[term.Aux] = ray[term.Arg] * term.Slope(math.Copysign(horizon, ray[term.Arg]))
		}
	}
	costs, _ := r.goal.costs()
	rate, size := 0.0, 0.0
	for _, e := range costs {
		rate, size = rate+e.Value*ray[e.Index], size+math.Abs(e.Value*ray[e.Index])
	}
	return rate > rayViolation*size || math.IsInf(rate, 1)
}

// reachFarther adds tangents farther out along the unbounded arguments.
// It returns false when there are none left to try.
func (c *cutPool) reachFarther(lp *simplex.LP) bool {
	const stride = 4
	before := len(c.cuts)
	for len(c.cuts) == before && c.reach < farthestTangent {
		c.reach *= stride
		for k := range c.terms {
			for _, row := range c.terms[k].farOut(c.reach) {
				c.add(lp, cut{row: row, term: &c.terms[k], age: permanent})
			}
		}
	}
	return len(c.cuts) > before
}
