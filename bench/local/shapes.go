package main

import (
	"math"

	"github.com/pareto-minlp/pareto/model"
)

// This file builds problems of mechanics and geometry.

// optimalControl swings a damped pendulum up with a weak motor and the least
// effort. The dynamics angle' = speed and speed' = torque - sin(angle) - damping*speed
// are discretized by the trapezoidal rule, and the angle starts as a straight line.
func optimalControl(b *builder, steps int) {
	h, damping, mostTorque := b.Uniform(8, 14)/float64(steps), b.Uniform(0, 0.1), b.Uniform(0.6, 0.9)
	var angle, speed, acceleration model.Expr
	var effort []model.Expr
	for t := range steps + 1 {
		lastAngle, lastSpeed, lastAcceleration := angle, speed, acceleration
		share := float64(t) / float64(steps)
		angle, speed = b.free(math.Pi*share), b.free(0)
		torque := b.variable(-mostTorque, mostTorque, 0)
		acceleration, effort = torque.Minus(model.Sin(angle)).Minus(speed.Times(damping)), append(effort, torque.Pow(2).Times(h))
		if t > 0 {
			b.require(angle.Minus(lastAngle).Equals(speed.Plus(lastSpeed).Times(h / 2)))
			b.require(speed.Minus(lastSpeed).Equals(acceleration.Plus(lastAcceleration).Times(h / 2)))
		}
		if t == 0 || t == steps {
			b.require(angle.Equals(model.Const(math.Pi * share)))
			b.require(speed.Equals(model.Const(0)))
		}
	}
	b.Minimize("effort", model.Sum(effort...))
}

// electrons places equal charges on the unit sphere, for the least potential.
func electrons(b *builder, count int) {
	places := make([][3]model.Expr, count)
	var potential []model.Expr
	for i := range places {
		height, longitude := b.Uniform(-1, 1), b.Uniform(0, 2*math.Pi)
		radius := math.Sqrt(1 - height*height)
		places[i] = [3]model.Expr{b.free(radius * math.Cos(longitude)), b.free(radius * math.Sin(longitude)), b.free(height)}
		b.require(squaredDistance(places[i][:], make([]model.Expr, 3)).Equals(model.Const(1)))
		for _, other := range places[:i] {
			potential = append(potential, squaredDistance(places[i][:], other[:]).Pow(-0.5))
		}
	}
	b.Minimize("potential", model.Sum(potential...))
}

func squaredDistance(a, b []model.Expr) (sum model.Expr) {
	for k := range a {
		sum = sum.Plus(a[k].Minus(b[k]).Pow(2))
	}
	return sum
}

// hangingChain hangs rigid links with unequal weights at their joints between
// two points, for the least potential energy. It starts as a shallow parabola.
func hangingChain(b *builder, links int) {
	span, rise := 10.0, b.Uniform(-5, 5)
	length := math.Hypot(span, rise) * b.Uniform(1.2, 2.5) / float64(links)
	var energy []model.Expr
	last := make([]model.Expr, 2)
	for i := 1; i <= links; i++ {
		joint := []model.Expr{model.Const(span), model.Const(rise)}
		if share := float64(i) / float64(links); i < links {
			joint = []model.Expr{b.free(span * share), b.free(rise*share - span*share*(1-share))}
			energy = append(energy, joint[1].Times(b.Uniform(0.5, 2)))
		}
		b.require(squaredDistance(joint, last).Equals(model.Const(length * length)))
		last = joint
	}
	b.Minimize("energy", model.Sum(energy...))
}

// largestPolygon finds the polygon of diameter 1 with the greatest area. One
// vertex is the origin, and the others have polar coordinates.
func largestPolygon(b *builder, vertices int) {
	var radii, angles, area []model.Expr
	for i := range vertices - 1 {
		radius := b.variable(0, 1, b.Uniform(0.2, 1))
		angle := b.variable(0, math.Pi, math.Pi*(float64(i)+b.Float64())/float64(vertices-1))
		for j := range i {
			cosine := model.Cos(angle.Minus(angles[j]))
			b.require(radius.Pow(2).Plus(radii[j].Pow(2)).Minus(radius.Mul(radii[j]).Mul(cosine).Times(2)).AtMost(model.Const(1)))
		}
		if i > 0 {
			b.require(angle.AtLeast(angles[i-1]))
			area = append(area, radius.Mul(radii[i-1]).Mul(model.Sin(angle.Minus(angles[i-1]))).Times(0.5))
		}
		radii, angles = append(radii, radius), append(angles, angle)
	}
	b.Maximize("area", model.Sum(area...))
}
