package nlp

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// stiffness is the curvature that the barrier gives v.
func (v *variable) stiffness() float64 {
	return v.lowerDual/(v.value-v.lower) + v.upperDual/(v.upper-v.value)
}

// force is the right side of v's Newton equation once its bounds' multipliers are eliminated.
func (v *variable) force() float64 {
	return v.lowerGoal/(v.value-v.lower) - v.upperGoal/(v.upper-v.value) - v.gradient - v.lowerGoal*v.pull
}

// correctInertia factors the system with a multiple of the identity added to H, the least
// one tried that makes the step lead to a minimum and not to a saddle (Waechter and Biegler 2006).
func (ip *interiorPoint) correctInertia() {
	const decay, growth, most = 4, 10, 1e10
	added, next := 0.0, max(ip.convexity/decay, tolerance.InertiaShift)
	for !ip.kkt.factor(false) {
		floats.AddConst(next-added, ip.kkt.diagonal[:len(ip.start)])
		if added, next = next, growth*next; added > most {
			ip.kkt.factor(true)
			break
		}
	}
	ip.convexity = cmp.Or(added, ip.convexity/decay)
}

// assemble sets up the Newton system
//
//	[ H + S   J' ] [dx]
//	[ J      -D  ] [dy]
//
// with H the Hessian of the Lagrangian, J the Jacobian, S the
// stiffness of the variables and D the inverse stiffness of the slacks, plus give.
func (ip *interiorPoint) assemble() {
	n, k := len(ip.start), &ip.kkt
	clear(k.values)
	for j := range n {
		k.diagonal[j] = ip.variables[j].stiffness()
	}
	for c := range ip.curves {
		ip.curves[c].weight = 0
	}
	for i, row := range ip.rows {
		for at := row.start; at < row.end; at++ {
			c := ip.entries[at]
			// A multiplier of the wrong sign must not make a convex model concave. The squared violations take Gauss-Newton steps.
			if weight := ip.multiplier(i) * c.value; c.curve != None && (weight > 0 || ip.nonconvex) && ip.give == 0 {
				ip.curves[c.curve].weight += weight
			}
			if i < len(ip.constraints) {
				k.values[k.slot[at]] += ip.derivative(c)
			}
		}
	}
	for _, c := range ip.curves {
		if bend := c.weight * c.bend; bend > 0 || bend < 0 && ip.nonconvex {
			k.diagonal[c.variable] += bend
		}
	}
	for at, c := range ip.couplings {
		a, b := &ip.curves[c.a], &ip.curves[c.b]
		if a.variable != b.variable {
			k.values[k.slot[len(ip.entries)+at]] += a.weight * c.value
		} else {
			k.diagonal[a.variable] += 2 * a.weight * c.value
		}
	}
	for i, c := range ip.constraints {
		k.diagonal[n+i] = -ip.give
		if c.slack >= 0 {
			k.diagonal[n+i] -= 1 / ip.variables[c.slack].stiffness()
		}
	}
}

// newtonStep computes the step towards the goals that aim has set.
func (ip *interiorPoint) newtonStep(refinements int) {
	n, x := len(ip.start), ip.kkt.vector
	for j := range n {
		x[j] = ip.variables[j].force()
	}
	for i, c := range ip.constraints {
		x[n+i] = ip.give*c.dual - c.residual
		if c.slack >= 0 {
			x[n+i] += ip.variables[c.slack].force() / ip.variables[c.slack].stiffness()
		}
	}
	ip.kkt.solve(refinements)
	for j := range n {
		ip.variables[j].step = x[j]
	}
	for i := range ip.constraints {
		c := &ip.constraints[i]
		if c.step = x[n+i]; c.slack >= 0 {
			s := &ip.variables[c.slack]
			s.step = (s.force() + c.step) / s.stiffness()
		}
	}
	for j := range ip.variables {
		v := &ip.variables[j]
		v.lowerStep = (v.lowerGoal-v.lowerDual*v.step)/(v.value-v.lower) - v.lowerDual
		v.upperStep = (v.upperGoal+v.upperDual*v.step)/(v.upper-v.value) - v.upperDual
	}
}

// project takes the steps that are set, each of which ends on a bound, and
// changes the other variables as little as the rows allow.
func (ip *interiorPoint) project() {
	n, k := len(ip.start), &ip.kkt
	ip.assemble()
	for j := range n {
		if v := &ip.variables[j]; v.step < 0 {
			v.value, k.diagonal[j] = v.lower, pinned
		} else if v.step > 0 {
			v.value, k.diagonal[j] = v.upper, pinned
		}
	}
	k.factor(!ip.nonconvex)
	ip.evaluate()
	clear(k.vector)
	for i, c := range ip.constraints {
		k.vector[n+i] = -c.residual
	}
	k.solve(mostRefinements)
	for j := range n {
		if v := &ip.variables[j]; v.step == 0 && expr.Finite(k.vector[j]) {
			v.value += k.vector[j]
		}
	}
}
