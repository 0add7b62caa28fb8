package promise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/reform"
)

// Only an objective that is left out prices the distance and the margin, so presolve drops their rows.
// They must come back with the values that those rows need, also where one rests on the other or on a big-M.
func TestFreeSlacksLeaveTheFormAndReturnInTheSolution(t *testing.T) {
	forSeeds(t, 12, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 0))
		bigM, shift := pick(r, 20.0, 1e9), 4*r.Float64()
		m := parse(t, fmt.Sprintf(`var margin <= 1; var distance; var x >= 0, <= 4; var n integer >= 0, <= 3; var on binary;
			minimize f: (n - 2)^2 + x - on; maximize g: x + n - 3*on;
			left: distance >= x - %[2]g; right: distance >= %[2]g - x; far: distance >= n - %[1]g*(1 - on);
			below: margin + distance <= 3;`, bigM, shift))
		form, err := reform.Extend(t.Context(), m, reform.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if slacks := extended.Of(form).FreeSlacks; len(slacks) != 2 {
			t.Fatalf("the free slacks are %v, want two", slacks)
		}
		result := solve(t, m, pareto.Options{Tolerance: 0.02})
		wantStatus(t, result, pareto.Complete)
		for _, p := range result.Points {
			v := p.Variables
			distance := max(math.Abs(v[2]-shift), v[3]-bigM*(1-v[4]))
			if err := m.Check(v); err != nil || math.Abs(v[1]-distance) > 1e-9 || math.Abs(v[0]-min(1, 3-distance)) > 1e-9 {
				t.Fatalf("the solution %v should have the distance %g: %v", v, distance, err)
			}
		}
	})
}
