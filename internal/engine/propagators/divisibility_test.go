package propagators

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// With entries this small, a system that has a whole solution has one within the range that is tried.
func TestMaySolveAgainstEnumeration(t *testing.T) {
	random, refuted := rand.New(rand.NewPCG(1, 1)), 0
	for range 300 {
		draw := func() []float64 { return []float64{float64(random.IntN(7) - 3), float64(random.IntN(7) - 3)} }
		a, b, c, right, solvable := draw(), draw(), draw(), draw(), false
		for code := 0; code < 41*41*41 && !solvable; code++ {
			x, y, z := float64(code%41-20), float64(code/41%41-20), float64(code/41/41-20)
			solvable = x*a[0]+y*b[0]+z*c[0] == right[0] && x*a[1]+y*b[1]+z*c[1] == right[1]
		}
		text := fmt.Sprint(a, b, c, right)
		if got := maySolve([][]float64{a, b, c}, right); got != solvable {
			t.Fatalf("%s: got %t", text, got)
		} else if !got {
			refuted++
		}
	}
	if refuted < 20 {
		t.Errorf("only %d systems had no solution", refuted)
	}
}
