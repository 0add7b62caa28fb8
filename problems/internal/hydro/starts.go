package hydro

import (
	"github.com/pareto-minlp/pareto/internal/engine/tolerance"
	"github.com/pareto-minlp/pareto/model"
)

// history is a turbine or a pump in the periods so far. Index 0 is the state before the first.
type history struct {
	running, starts []model.Expr
	// wasOut says that an outage has ended the run with which the machine may have begun.
	wasOut bool
}

func newHistory(running model.Expr) history {
	return history{running: []model.Expr{running}, starts: []model.Expr{{}}}
}

// addStartUps charges for each turbine and pump that starts, spills their water, and keeps their minimum times.
func (b *builder) addStartUps(s *station) {
	var water []model.Expr
	add := func(u *unit, prefix string, needs startUp, h *history, running model.Expr, canRun bool) {
		h.running, h.starts, h.wasOut = append(h.running, running), append(h.starts, model.Expr{}), h.wasOut || !canRun
		cost, name := needs.cost+b.price.at(b.t)*needs.energy, u.indexed(prefix+"start", b.t)
		up, down := b.periodsOf(needs.upHours), b.periodsOf(needs.downHours)
		isTimed := max(up, down) > 1
		if canRun && (cost != 0 || needs.water > 0 || isTimed) {
			start := b.addStart(name, running.Minus(h.running[b.t-1]))
			h.starts[b.t], b.revenue = start, append(b.revenue, start.Times(-cost))
			if needs.water > 0 {
				water = append(water, start.Times(needs.water))
			}
		}
		// A start's cost keeps it at 0 where there is none. If it pays, the rows for times of one period do.
		switch {
		case isTimed:
			b.keepUp(u.indexed(prefix+"min_up_hours", b.t), h, max(up, 1))
			b.keepDown(u.indexed(prefix+"min_down_hours", b.t), h, max(down, 1))
		case canRun && cost < 0:
			b.keepUp(name, h, 1)
			b.keepDown(name, h, 1)
		}
		if canRun {
			b.keepInitialState(u, prefix, needs, h)
		}
	}
	for i, u := range s.units {
		if o := s.current[i]; !u.runsFreely() {
			add(u, "", u.turbineStart, &s.turbines[i], o.generating, o.loads != nil)
		}
		if o := s.current[i]; u.pumpFlow > 0 {
			add(u, "pump_", u.pumpStart, &s.pumps[i], o.pumping, o.canPump)
		}
	}
	if len(water) > 0 {
		b.m.Require(b.name("start_water", s), s.spill.AtLeast(model.Sum(water...)))
	}
}

// addStart returns a variable that is 1 if the change from running in the period before is.
func (b *builder) addStart(name string, change model.Expr) model.Expr {
	start := b.m.Continuous(name, 0, 1)
	b.m.Require(name, start.AtLeast(change))
	index := b.lastVariable()
	b.tidy(func(x []float64) {
		if started := max(change.Value(x), 0); x[index] > started+tolerance.Tie {
			x[index] = started
		}
	})
	return start
}

// keepUp and keepDown state the convex hull of the schedules that keep minimum times (Rajan and Takriti 2005):
// a machine that started in the last periods runs, and one that ran before them has not started in them.
func (b *builder) keepUp(name string, h *history, periods int) {
	if started, possible := h.startsWithin(periods); possible {
		b.m.Require(name, started.AtMost(h.running[b.t]))
	}
}

func (b *builder) keepDown(name string, h *history, periods int) {
	if started, possible := h.startsWithin(periods); possible {
		b.m.Require(name, started.Plus(h.running[max(b.t-periods, 0)]).AtMost(model.Const(1)))
	}
}

// startsWithin counts the starts in the last periods, and says whether there can be any.
func (h *history) startsWithin(periods int) (started model.Expr, possible bool) {
	started = model.Sum(h.starts[max(len(h.starts)-periods, 1):]...)
	_, most := started.Bounds()
	return started, most > 0
}

// keepInitialState holds a machine as it was until the rest of its minimum time has passed.
func (b *builder) keepInitialState(u *unit, prefix string, needs startUp, h *history) {
	switch ran, _ := h.running[0].Bounds(); {
	case ran == 1 && !h.wasOut && b.t <= b.periodsOf(needs.upHours-u.initialHours):
		b.m.Require(u.indexed(prefix+"min_up_hours", b.t), h.running[b.t].AtLeast(model.Const(1)))
	case ran == 0 && b.t <= b.periodsOf(needs.downHours-u.initialHours):
		b.m.Require(u.indexed(prefix+"min_down_hours", b.t), h.running[b.t].AtMost(model.Const(0)))
	}
}
