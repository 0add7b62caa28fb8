package parallel

import (
	"cmp"
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"
)

// dawdle gives the scheduler a chance to reorder the workers.
func dawdle() {
	if rand.IntN(4) == 0 {
		time.Sleep(time.Duration(rand.IntN(200)) * time.Microsecond)
	}
	runtime.Gosched()
}

func TestTurnsComeInTheOrderOfEffort(t *testing.T) {
	type turn struct{ effort, worker int }
	var got []turn
	const workers, turns = 4, 100
	Team(t.Context(), workers, func(ctx context.Context, clock *Clock, worker int) {
		effort, random := 0, rand.New(rand.NewPCG(uint64(worker), 0))
		clock.Follow(func() int { return effort })
		for i := range turns {
			effort += turnEffort * random.IntN(3)
			dawdle()
			ClockOf(ctx).InTurn(func() { got = append(got, turn{effort + i*turnEffort, worker}) })
		}
	})
	if len(got) != workers*turns || !slices.IsSortedFunc(got, func(a, b turn) int { return cmp.Or(a.effort-b.effort, a.worker-b.worker) }) {
		t.Errorf("the turns were %v", got)
	}
}

// shareTree lets a team visit a binary tree through one stack, and returns the worker of each node.
func shareTree(ctx context.Context, workers, nodes int) (visitors []int) {
	stack, visitors := []int{1}, slices.Repeat([]int{-1}, nodes)
	Team(ctx, workers, func(_ context.Context, clock *Clock, worker int) {
		effort := 0
		clock.Follow(func() int { return effort })
		for done := 0; ; dawdle() {
			clock.InTurn(func() {
				for child := 2 * done; done > 0 && child <= min(2*done+1, nodes); child++ {
					stack = append(stack, child)
				}
				for done = 0; len(stack) == 0; {
					if !clock.Sleep() {
						return
					}
				}
				done, stack = stack[len(stack)-1], stack[:len(stack)-1]
				clock.Wake(len(stack))
			})
			if done == 0 {
				return
			}
			visitors[done-1], effort = worker, effort+done*done%5000
		}
	})
	return visitors
}

func TestSleepersGetTheSameWorkInEveryRun(t *testing.T) {
	for _, workers := range []int{1, 2, 5} {
		first := shareTree(t.Context(), workers, 200)
		if slices.Min(first) != 0 || slices.Max(first) != workers-1 {
			t.Fatalf("%d workers: the visitors were %v", workers, first)
		}
		for range 5 {
			if again := shareTree(t.Context(), workers, 200); !slices.Equal(again, first) {
				t.Fatalf("%d workers: the visitors were %v, and then %v", workers, first, again)
			}
		}
	}
}

func TestPanicEndsTheTeam(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("the panic is lost")
		}
	}()
	Team(t.Context(), 3, func(ctx context.Context, clock *Clock, worker int) {
		switch worker {
		case 0:
			clock.InTurn(func() { clock.Sleep() })
		case 1:
			clock.InTurn(func() { panic("fault") })
		default:
			<-ctx.Done()
		}
	})
}
