package parallel

import (
	"context"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
)

const (
	// turnEffort is what a turn adds to a clock, so that a worker which does nothing else lets the others have theirs.
	turnEffort = 1000
	// A worker looks so many times whether its turn has come before it blocks, since most waits are shorter than waking a thread.
	looks = 2000
	// never is the time of a clock whose worker is asleep or done.
	never = math.MaxInt64
)

// Team calls do for each worker at once, and waits for all calls. The context of each carries a Clock.
// A lone worker runs on the caller's goroutine and has none of its own. A panic ends the others' contexts,
// and is raised again in the caller.
func Team(ctx context.Context, workers int, do func(ctx context.Context, clock *Clock, worker int)) {
	if workers == 1 {
		do(ctx, nil, 0)
		return
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	t := &team{awake: workers}
	t.changed.L = &t.mutex
	for worker := range workers {
		t.clocks = append(t.clocks, &Clock{team: t, worker: worker, effort: func() int { return 0 }})
		t.clocks[worker].alarm.Store(never)
		t.clocks[worker].Tick()
	}
	For(workers, workers, func(_, worker int) {
		clock, returned := t.clocks[worker], false
		defer func() {
			if !returned {
				cancel()
			}
			clock.leave()
		}()
		do(context.WithValue(ctx, clockKey{}, clock), clock, worker)
		returned = true
	})
}

type team struct {
	clocks    []*Clock
	mutex     sync.Mutex
	changed   sync.Cond
	awake     int
	dismissed bool // the sleepers have nothing to wait for
}

// Clock counts the effort of one worker in a team. Workers that touch what they share only in their turns, which come
// in the order of their clocks, give the same result however the threads are scheduled (Olszewski, Ansel and Amarasinghe 2009).
// They lose time where equal efforts take unequal times.
//
// Only its own worker may use a clock. A nil clock is that of a lone worker, whose turn it always is.
type Clock struct {
	team   *team
	worker int
	effort func() int
	offset int
	asleep bool // guarded by the team's mutex

	// time is the last reading, made distinct from those of other workers. Some worker waits for it to pass alarm.
	time, alarm atomic.Int64
}

type clockKey struct{}

// ClockOf returns the clock of the worker that a context belongs to, or nil.
func ClockOf(ctx context.Context) *Clock {
	clock, _ := ctx.Value(clockKey{}).(*Clock)
	return clock
}

// Stopped reports whether a context has ended. It ticks the context's clock too.
func Stopped(ctx context.Context) bool {
	ClockOf(ctx).Tick()
	return ctx.Err() != nil
}

// Follow makes the clock advance with a count of the worker's effort, which must never fall.
func (c *Clock) Follow(effort func() int) {
	if c != nil {
		c.offset, c.effort = c.offset+c.effort()-effort(), effort
	}
}

// Tick shows the others how far the worker has come. Long loops call it, so that nobody waits for their end.
func (c *Clock) Tick() {
	if c != nil {
		c.show(c.stamp(c.offset + c.effort()))
	}
}

func (c *Clock) stamp(effort int) int64 {
	return int64(effort)*int64(len(c.team.clocks)) + int64(c.worker)
}

func (c *Clock) show(time int64) {
	if c.time.Store(time); time > c.alarm.Load() {
		c.team.mutex.Lock()
		defer c.team.mutex.Unlock()
		c.alarm.Store(never)
		c.team.changed.Broadcast()
	}
}

// InTurn calls do once all other workers are past this one's effort. It must not call Tick or add to the effort.
func (c *Clock) InTurn(do func()) {
	if c == nil {
		do()
		return
	}
	c.Tick()
	c.awaitTurn()
	do()
	c.offset += turnEffort
	c.Tick()
}

func (c *Clock) awaitTurn() {
	for range looks {
		if c.behind() == nil {
			break
		}
		runtime.Gosched()
	}
	c.team.mutex.Lock() // or a worker could be woken just after it has been passed over
	defer c.team.mutex.Unlock()
	for other := c.behind(); other != nil; other = c.behind() {
		if other.alarm.Store(min(other.alarm.Load(), c.time.Load())); other.time.Load() < c.time.Load() {
			c.team.changed.Wait()
		}
	}
}

// behind returns a clock whose turn comes before this one's, or nil.
func (c *Clock) behind() *Clock {
	for _, other := range c.team.clocks {
		if other.time.Load() < c.time.Load() {
			return other
		}
	}
	return nil
}

// Sleep interrupts a turn until another worker calls Wake. It returns false once none is left who could.
func (c *Clock) Sleep() (woken bool) {
	if c == nil {
		return false
	}
	t := c.team
	t.mutex.Lock()
	if t.awake == 1 {
		t.mutex.Unlock()
		return false
	}
	c.asleep = true
	for c.withdraw(); c.asleep; {
		t.changed.Wait()
	}
	woken = !t.dismissed
	t.mutex.Unlock()
	c.offset = int(c.time.Load()/int64(len(t.clocks))) - c.effort()
	c.awaitTurn()
	return woken
}

// Wake is called in a turn, and gives up to count sleeping workers the next ones. It returns how many sleep on.
func (c *Clock) Wake(count int) (asleep int) {
	if c == nil {
		return 0
	}
	c.team.mutex.Lock()
	defer c.team.mutex.Unlock()
	return c.wake(count)
}

// wake needs the team's mutex, as withdraw does.
func (c *Clock) wake(count int) (asleep int) {
	for _, other := range c.team.clocks {
		if other.asleep && count > 0 {
			other.time.Store(other.stamp(c.offset + c.effort() + 1))
			other.asleep, c.team.awake, count = false, c.team.awake+1, count-1
			c.team.changed.Broadcast()
		} else if other.asleep {
			asleep++
		}
	}
	return asleep
}

// withdraw takes the clock out of the order of turns.
func (c *Clock) withdraw() {
	c.team.awake--
	c.time.Store(never)
	c.team.changed.Broadcast()
}

// leave is for a worker that is done. The last one that is awake dismisses the others.
func (c *Clock) leave() {
	c.team.mutex.Lock()
	defer c.team.mutex.Unlock()
	if c.withdraw(); c.team.awake == 0 {
		c.team.dismissed = true
		c.wake(len(c.team.clocks))
	}
}

// Interval returns the effort after which a worker that has had so much is to take its next turn.
// Early turns are close together to get all workers going. Later ones are rarer, since each may mean a wait.
func Interval(effort int) int {
	const least, most, share = 100_000, 20_000_000, 12
	return min(max(effort/share, least), most)
}
