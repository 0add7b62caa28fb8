package schedule

import (
	"math"
	"testing"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
)

func newMethod(plugin Plugin[int]) *Method[int] {
	plugin.New = func(*extended.Form) int { return 1 }
	return Build("heuristic", []Plugin[int]{plugin}, nil, nil)[0]
}

// A method that overdraws its turns waits longer for them, so its share of the other work is the same.
func TestAMethodGetsItsShareInTheLongRun(t *testing.T) {
	const share, turn, node, nodes = 0.1, 500_000, 50_000, 100_000
	for success, want := range map[bool]float64{false: share * leastBonus, true: share * (leastBonus + mostBonus)} {
		for _, overdraft := range []int{1, 3} {
			m, spent := newMethod(Plugin[int]{Share: share, Turn: turn}), 0
			for k := 1; k <= nodes; k++ {
				budget := m.Earned(k*node+spent, false)
				if budget == 0 {
					continue
				}
				if budget < turn {
					t.Fatalf("a turn of %d is not worth it", budget)
				}
				m.Charge(overdraft*budget, success)
				spent += overdraft * budget
			}
			if got := float64(spent) / (node * nodes); math.Abs(got/want-1) > 0.3 {
				t.Errorf("success %t, overdraft %d: the share is %g, want %g", success, overdraft, got, want)
			}
		}
	}
}

func TestAnUrgentTurnIsGivenOnceAndPaidBack(t *testing.T) {
	patient, urgent := newMethod(Plugin[int]{Share: 1}), newMethod(Plugin[int]{Share: 1})
	if got := patient.Earned(0, false); got != 0 {
		t.Errorf("a method has earned %d before any work", got)
	}
	if got := urgent.Earned(0, true); got != leastTurn {
		t.Fatalf("the urgent turn is %d, want %d", got, leastTurn)
	}
	urgent.Charge(leastTurn, false)
	patient.Charge(0, false)
	if got := urgent.Earned(leastTurn, true); got != 0 {
		t.Errorf("there is a second advance of %d", got)
	}
	const work = 10 * leastTurn
	if got, want := urgent.Earned(leastTurn+work, true), patient.Earned(work, false)-leastTurn; math.Abs(float64(got-want)) > 1 {
		t.Errorf("the next turn is %d, want %d", got, want)
	}
}
