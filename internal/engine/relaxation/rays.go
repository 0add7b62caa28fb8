package relaxation

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/nonconvex"
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
)

const (
	// mostRayRounds limits the rounds of cuts for rays in one solve.
	mostRayRounds = 300
	// horizon is where a slope is as good as its limit.
	horizon = 1e100
)

// followRay answers an unbounded LP with cuts. If it has none, the outcome is
// Unbounded only if the terms themselves let the goal fall along the LP's ray.
func (lp *LP) followRay(round int) (outcome Outcome, cut bool) {
	switch ray := lp.Ray(); {
	case round > mostRayRounds:
		return Unknown, false
	case lp.cutRay(ray) || lp.reachFarther():
		return Unknown, true
	case lp.turnsBack(ray):
		return Unknown, false
	}
	return Unbounded, false
}

// cutRay adds the cuts of perspectives that the ray violates. They have no constant, so a ray is like a point to them.
func (lp *LP) cutRay(ray nonconvex.Vector) (added bool) {
	for k := range lp.Form.Terms {
		if term := &lp.Terms[k]; lp.Form.Terms[k].Over != extended.None {
			if violation, size := term.Measure(ray); violation > tolerance.RayViolation*size {
				lp.Add(Cut{Row: term.Cut(), Term: term, age: permanent})
				added = true
			}
		}
	}
	return added
}

// turnsBack reports whether the goal rises along the ray in the end, beyond the farthest tangents.
func (lp *LP) turnsBack(ray []float64) bool {
	for k := range lp.Form.Terms {
		if term := &lp.Form.Terms[k]; term.Over == extended.None && ray[term.Arg] != 0 {
			ray[term.Aux] = ray[term.Arg] * term.Slope(math.Copysign(horizon, ray[term.Arg]))
		}
	}
	costs, _ := lp.Goal.Costs()
	rate, size := 0.0, 0.0
	for _, e := range costs {
		rate, size = rate+e.Value*ray[e.Index], size+math.Abs(e.Value*ray[e.Index])
	}
	return rate > tolerance.RayViolation*size || math.IsInf(rate, 1)
}

// reachFarther adds tangents farther out along the unbounded arguments.
// It returns false when there are none left to try.
func (lp *LP) reachFarther() bool {
	const stride = 4
	before := len(lp.cuts)
	for len(lp.cuts) == before && lp.reach < farthestTangent {
		lp.reach *= stride
		for k := range lp.Terms {
			for _, row := range lp.Terms[k].farOut(lp.reach) {
				lp.Add(Cut{Row: row, Term: &lp.Terms[k], age: permanent})
			}
		}
	}
	return len(lp.cuts) > before
}
