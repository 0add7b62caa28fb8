package promise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto"
)

// wavesInASet returns a model whose objective f adds up a wave in each member of an
// ordered set of the given width, and the least f among samples that respect the set.
func wavesInASet(r *rand.Rand, width int) (text string, least float64) {
	const members, upper = 5, 3
	var waves []string
	var depths [members]float64 // each wave is zero at zero
	for i := range members {
		height, frequency := 1+r.Float64(), 2+3*r.Float64()
		waves = append(waves, fmt.Sprintf("%v*x[%d]*sin(%v*x[%[2]d])", height, i+1, frequency))
		for step := range 30001 {
			x := upper * float64(step) / 30000
			depths[i] = min(depths[i], height*x*math.Sin(frequency*x))
		}
	}
	for first := range members - width + 1 {
		sum := 0.0
		for _, depth := range depths[first : first+width] {
			sum += depth
		}
		least = min(least, sum)
	}
	return fmt.Sprintf(`set I := 1..%d; var x{I} >= 0, <= %d; minimize f: %s;
		suffix sosno; suffix ref; let {i in I} x[i].sosno := %d; let {i in I} x[i].ref := i;`,
		members, upper, strings.Join(waves, " + "), 3-2*width), least
}

// A search that always preferred ranges would never get to branch on the set.
func TestOrderedSetsInNonconvexModelsAreDecided(t *testing.T) {
	t.Parallel()
	const tolerance = 0.02
	for seed := range uint64(4) {
		text, least := wavesInASet(rand.New(rand.NewPCG(seed, 0)), 1+int(seed%2))
		for _, second := range []string{"", "minimize g: sum{i in I} x[i];"} {
			result := solve(t, parse(t, text+second), pareto.Options{Threads: 1, Tolerance: tolerance, TimeLimit: endless})
			wantStatus(t, result, pareto.Complete)
			best := math.Inf(1)
			for _, p := range result.Points {
				best = min(best, p.Objectives[0])
			}
			if slack := 1e-5; best < least-slack || best > least+result.Gap*result.Objectives[0].Scale+slack {
				t.Errorf("seed %d, %d objectives: the least f is %g with the gap %g, want %g", seed, len(result.Objectives), best, result.Gap, least)
			}
		}
	}
}
