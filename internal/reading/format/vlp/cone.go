package vlp

import (
	"cmp"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// cone is an ordering cone. It gives a Pareto front only if it is an orthant,
// which is its own dual, and reverses the objectives along whose axes it is negative.
type cone struct {
	at         input.Position
	generators int
	// axes holds the axis of each generator that is not zero.
	axes map[int]axis
}

type axis struct {
	objective int
	negative  bool
}

const notAnOrthant = "an ordering cone that is not an orthant is not supported; multiply the objectives by the generators of its dual, and leave it out"

// readGenerator reads "k objective generator value". Generator 0 is a parameter of Bensolve's dual problem.
func (r *reader) readGenerator() {
	if !r.expect(4, "the objective, the generator and the coefficient") {
		return
	}
	k, generator, value := r.whole(1, "objective", 1, len(r.model.Objectives)), r.whole(2, "generator", 0, r.cone.generators), r.number(3)
	if generator == 0 || value == 0 {
		return
	}
	if _, taken := r.cone.axes[generator]; taken {
		r.failf(notAnOrthant)
	}
	r.cone.axes[generator] = axis{k - 1, value < 0}
}

func (r *reader) applyCone() {
	if r.cone == nil {
		return
	}
	negative, isOrthant := map[int]bool{}, true
	for _, a := range r.cone.axes {
		before, seen := negative[a.objective]
		negative[a.objective], isOrthant = a.negative, isOrthant && (!seen || before == a.negative)
	}
	if !isOrthant || len(negative) < len(r.model.Objectives) {
		r.err = cmp.Or(r.err, r.cone.at.Errorf(notAnOrthant))
	}
	for k, objective := range r.model.Objectives {
		objective.Maximize = objective.Maximize != negative[k]
	}
}
