package division

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/front"
)

// samplesPerPart is enough for a cut to fall within a few percent of its place.
const samplesPerPart = 64

// Sample is a place on the front, and the work that is expected around it.
type Sample struct {
	At   []float64
	Work float64
}

// Samples spreads places over the patches of a coarse front, each of which lies between a few neighbouring points.
// The coarse search has left the patches about equally large, so half of the work is shared equally. The other half goes
// by the integers that change across a patch, since those make for trees and for the points of an exact front.
func Samples(patches [][]*front.Point, integer []bool, parts int) (samples []Sample) {
	changes := make([]float64, len(patches))
	for i, corners := range patches {
		changes[i] = changing(corners, integer)
	}
	mean, random := floats.Sum(changes)/float64(len(patches)), rand.New(rand.NewPCG(1, 1))
	for i, corners := range patches {
		work := 1.0
		if mean > 0 {
			work += changes[i] / mean
		}
		for range 1 + samplesPerPart*parts/len(patches) {
			samples = append(samples, Sample{At: between(corners, random), Work: work})
		}
	}
	return samples
}

// changing counts the integer variables on which the points disagree.
func changing(points []*front.Point, integer []bool) (count float64) {
	for j := range integer {
		if integer[j] && slices.ContainsFunc(points, func(p *front.Point) bool { return p.Variables[j] != points[0].Variables[j] }) {
			count++
		}
	}
	return count
}

// between draws uniformly from the simplex of the points' objectives.
func between(points []*front.Point, random *rand.Rand) []float64 {
	at, total := slices.Clone(points[0].Objectives), random.ExpFloat64()
	for _, p := range points[1:] {
		weight := random.ExpFloat64()
		total += weight
		for k, y := range p.Objectives {
			at[k] += weight / total * (y - at[k])
		}
	}
	return at
}
