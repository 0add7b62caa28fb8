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
				budget := m.Earned(k*node, wideGap, false)
				if budget == 0 {
					continue
				}
				if budget < turn {
					t.Fatalf("a turn of %d is not worth it", budget)
				}
				m.Charge(overdraft*budget, success)
				m.failures = 0
				spent += overdraft * budget
			}
			if got := float64(spent) / (node * nodes); math.Abs(got/want-1) > 0.35 {
				t.Errorf("success %t, overdraft %d: the share is %g, want %g", success, overdraft, got, want)
			}
		}
	}
}

func TestAnUrgentTurnIsGivenOnceAndPaidBack(t *testing.T) {
	patient, urgent := newMethod(Plugin[int]{Share: 1}), newMethod(Plugin[int]{Share: 1})
	if got := patient.Earned(0, wideGap, false); got != 0 {
		t.Errorf("a method has earned %d before any work", got)
	}
	if got := urgent.Earned(0, wideGap, true); got != leastTurn {
		t.Fatalf("the urgent turn is %d, want %d", got, leastTurn)
	}
	urgent.Charge(leastTurn, false)
	patient.Charge(0, false)
	urgent.failures = 0
	if got := urgent.Earned(0, wideGap, true); got != 0 {
		t.Errorf("there is a second advance of %d", got)
	}
	const work = 10 * leastTurn
	if got, want := urgent.Earned(work, wideGap, true), patient.Earned(work, wideGap, false)-leastTurn; math.Abs(float64(got-want)) > 1 {
		t.Errorf("the next turn is %d, want %d", got, want)
	}
}

func TestFailuresInARowLowerAShareButIdleTurnsDoNot(t *testing.T) {
	earned := func(effort int) float64 {
		m := newMethod(Plugin[int]{Share: 1})
		for range 3 * patience {
			m.Charge(effort, false)
		}
		return float64(m.Earned(100*leastTurn, wideGap, false))
	}
	if ratio := earned(1) / earned(0); math.Abs(ratio-0.25) > 0.01 {
		t.Errorf("failures leave %g of the share, want a quarter", ratio)
	}
}

func TestAShareFollowsTheGap(t *testing.T) {
	const share, total = 0.01, 100 * longRun
	earned := func(gap float64) float64 {
		m := newMethod(Plugin[int]{Share: share})
		m.Earned(total, gap, false)
		return m.credit
	}
	for gap, want := range map[float64]float64{0: 0, wideGap / 10: 0.1, 2 * wideGap: 2, math.Inf(1): mostUrgency} {
		if got := earned(gap) / earned(wideGap); math.Abs(got-want) > 1e-9 {
			t.Errorf("a gap of %g earns %g times the share, want %g", gap, got, want)
		}
	}
}
