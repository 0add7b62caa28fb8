package hydro

import (
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/instances/hydroplan"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

const secondsPerHour = 3600

// builder adds one period after another to a model.
type builder struct {
	*Plant
	m *model.Model
	// t is the period being added, from 1.
	t        int
	stations []*station
	// reaches, if not nil, holds tighter bounds than the stated ones.
	reaches []reach
	revenue []model.Expr
}

// station is a reservoir with its units, as far as the model has been built.
type station struct {
	*reservoir
	// volume and spill are those of the current period, and volumeBefore that of the one before.
	volume, volumeBefore, spill model.Expr
	// current and previous have an entry for each unit.
	current, previous []operation
	turbines, pumps   []history
	// releases holds the turbine flow plus spill of each period so far.
	releases []model.Expr
}

// Model returns the plant's model. It may be infeasible or not convex.
func (p *Plant) Model() *model.Model {
	var reaches []reach
	if p.isValley || p.reservoirs[0].level != nil {
		reaches = p.reaches()
	}
	b := p.build(reaches)
	for _, name := range p.objectives {
		b.addObjective(name)
	}
	return b.m
}

// build states all but the objectives.
func (p *Plant) build(reaches []reach) *builder {
	b := &builder{Plant: p, m: model.New(), reaches: reaches}
	for _, r := range p.reservoirs {
		b.stations = append(b.stations, newStation(r))
	}
	for b.t = 1; b.t <= p.periods; b.t++ {
		b.addPeriod()
	}
	for _, s := range b.stations {
		// As a bound of the last volume, final_min could cross the other one.
		if s.finalMinimum > s.minimum.at(p.periods) && reaches == nil {
			b.m.Require(b.label("final_min", s), s.volume.AtLeast(model.Const(s.finalMinimum)))
		}
	}
	return b
}

func newStation(r *reservoir) *station {
	s := &station{reservoir: r, volume: model.Const(r.initial)}
	for _, u := range r.units {
		o := u.initialOperation()
		s.current = append(s.current, o)
		s.turbines, s.pumps = append(s.turbines, newHistory(o.generating)), append(s.pumps, newHistory(o.pumping))
	}
	return s
}

// label returns "what[reservoir]", and just "what" for a single plant.
func (b *builder) label(what string, s *station) string {
	if b.isValley {
		return fmt.Sprintf("%s[%s]", what, s.name)
	}
	return what
}

// name returns "what[reservoir,t]", and "what[t]" for a single plant or no station.
func (b *builder) name(what string, s *station) string {
	if b.isValley && s != nil {
		return fmt.Sprintf("%s[%s,%d]", what, s.name, b.t)
	}
	return fmt.Sprintf("%s[%d]", what, b.t)
}

// lastVariable returns the index in a solution of the variable that was declared last.
func (b *builder) lastVariable() int { return len((*program.Program)(b.m).Variables()) - 1 }

func (b *builder) tidy(step program.Tidying) { (*program.Program)(b.m).AddTidying(step) }

func (b *builder) addPeriod() {
	if b.starts != nil {
		b.m.Define(b.name(hydroplan.Time, nil), model.Const(hydroplan.TimeNumber(b.starts[b.t-1], b.dated)))
	}
	b.m.Define(b.name(hydroplan.Price, nil), model.Const(b.price.at(b.t)))
	for i, s := range b.stations {
		b.addStorage(i, s)
	}
	earlier := len(b.revenue)
	for i, s := range b.stations {
		s.previous, s.current = s.current, make([]operation, len(s.units))
		head := b.head(s)
		for k, u := range s.units {
			s.current[k] = b.addOperation(s, u, head)
			b.revenue = append(b.revenue, s.current[k].power.Times(b.periodHours*b.price.at(b.t)))
		}
		b.addBalance(i, s)
		b.addModes(s)
		b.addRamp(s)
		b.addRelease(s)
		b.addStartUps(s)
	}
	b.m.Define(b.name(hydroplan.Revenue, nil), model.Sum(b.revenue[earlier:]...))
}

func (b *builder) addStorage(i int, s *station) {
	low, high, mostSpill := s.minimum.at(b.t), s.maximum.at(b.t), s.maxSpill.at(b.t)
	if b.reaches != nil {
		low, high, mostSpill = b.reaches[i].low[b.t], b.reaches[i].high[b.t], min(mostSpill, b.reaches[i].release[b.t])
	}
	s.volumeBefore, s.volume = s.volume, b.m.Continuous(b.name(hydroplan.Volume, s), low, high)
	s.spill = b.m.Continuous(b.name(hydroplan.Spill, s), 0, mostSpill)
}

// head returns the gross head at the end of the period, or zero if the reservoir has none.
func (b *builder) head(s *station) model.Expr {
	if s.level == nil {
		return model.Polynomial(s.volume, s.head...)
	}
	level := b.m.Define(b.name(hydroplan.Level, s), s.level.of(s.volume))
	switch {
	case !math.IsNaN(s.tailwater):
		return level.Minus(model.Const(s.tailwater))
	case s.below != outside && b.stations[s.below].level != nil:
		return level.Minus(b.stations[s.below].level.of(b.stations[s.below].volume))
	}
	return model.Expr{}
}

// addBalance states volume[t] = volume[t-1] + seconds*(inflow + arrival - discharge - spill).
func (b *builder) addBalance(i int, s *station) {
	released := []model.Expr{s.spill}
	for _, o := range s.current {
		released = append(released, o.turbineFlow)
	}
	s.releases = append(s.releases, model.Sum(released...))
	inflow, outflow := s.inflow.at(b.t), netFlow(s.current).Plus(s.spill)
	b.m.Define(b.name(hydroplan.Inflow, s), model.Const(inflow))
	if b.isValley {
		if above := b.above(i); above != nil {
			outflow = outflow.Minus(b.m.Define(b.name(hydroplan.Arrival, s), b.arrival(above)))
		}
		b.m.Define(b.name(hydroplan.Discharge, s), netFlow(s.current))
	}
	seconds := secondsPerHour * b.periodHours
	b.m.Require(b.name("balance", s), s.volume.Minus(s.volumeBefore).Plus(outflow.Times(seconds)).Equals(model.Const(seconds*inflow)))
}

// arrival returns what comes down from some reservoirs in the period, less what their pumps take at once.
func (b *builder) arrival(above []int) model.Expr {
	var terms []model.Expr
	for _, j := range above {
		s := b.stations[j]
		for _, a := range b.arrivals(s.reservoir) {
			release := model.Const(s.outflowBefore)
			if b.t > a.lag {
				release = s.releases[b.t-a.lag-1]
			}
			terms = append(terms, release.Times(a.share))
		}
		for k, u := range s.units {
			terms = append(terms, s.current[k].pumping.Times(-u.pumpFlow))
		}
	}
	return model.Sum(terms...)
}

func netFlow(operations []operation) model.Expr {
	flows := make([]model.Expr, len(operations))
	for i, o := range operations {
		flows[i] = o.flow
	}
	return model.Sum(flows...)
}

// addModes keeps each turbine in one band, and off while any pump of its station runs.
func (b *builder) addModes(s *station) {
	one := model.Const(1)
	var pumps []model.Expr
	available := 0
	for i, u := range s.units {
		if available += int(u.available.at(b.t)); s.current[i].canPump {
			pumps = append(pumps, s.current[i].pumping)
		}
	}
	for i, u := range s.units {
		for _, load := range s.current[i].loads {
			for _, pumping := range pumps {
				b.m.Require(u.indexed("mode", b.t), load.Plus(pumping).AtMost(one))
			}
			if len(pumps) == 0 && len(u.bands) > 1 {
				b.m.Require(u.indexed("mode", b.t), load.AtMost(one))
			}
		}
	}
	if b.pumpsStartFromTurbines && len(pumps) == available && available > 0 {
		b.m.Require(b.name("pumps_start_from_turbines", s), model.Sum(pumps...).AtMost(model.Const(float64(available-1))))
	}
}

// addRamp limits the change of the net flow.
func (b *builder) addRamp(s *station) {
	if b.t == 1 {
		if !math.IsInf(min(s.rampUp, s.rampDown), 1) {
			b.m.Require(b.name("ramp", s), netFlow(s.current).Minus(netFlow(s.previous)).Between(-s.rampDown, s.rampUp))
		}
		return
	}
	b.limitRise("ramp_up", s, s.previous, s.current, s.rampUp)
	b.limitRise("ramp_down", s, s.current, s.previous, s.rampDown)
}

// limitRise requires net flow(to) - net flow(from) <= limit. While a pump runs
// in to, no turbine does, and the rise is at most the flow of all pumps. So a
// pump needs to lower the left side only by what that flow exceeds the limit.
// This keeps the relaxation from easing a ramp by pumping and generating at once.
func (b *builder) limitRise(name string, s *station, from, to []operation, limit float64) {
	if math.IsInf(limit, 1) {
		return
	}
	allPumps := 0.0
	for _, u := range s.units {
		allPumps += u.pumpFlow
	}
	rise := []model.Expr{netFlow(from).Times(-1)}
	for i, u := range s.units {
		relief := min(max(allPumps-limit, 0), u.pumpFlow)
		rise = append(rise, to[i].turbineFlow, to[i].pumping.Times(-relief))
	}
	b.m.Require(b.name(name, s), model.Sum(rise...).AtMost(model.Const(limit)))
}

// addRelease keeps the river flowing. While a pump runs no turbine does, so the
// spill alone must do it: that row is implied, but tightens the relaxation.
func (b *builder) addRelease(s *station) {
	least := s.minRelease.at(b.t)
	if least == 0 {
		return
	}
	for i, u := range s.units {
		if s.current[i].canPump {
			b.m.Require(u.indexed("min_release", b.t), s.spill.AtLeast(s.current[i].pumping.Times(least)))
		}
	}
	b.m.Require(b.name("min_release", s), s.releases[b.t-1].AtLeast(model.Const(least)))
}

func (b *builder) addObjective(name string) {
	unit := hydroplan.UnitOf(name)
	switch name {
	case hydroplan.Revenue:
		unit = b.currency
		b.m.Maximize(name, model.Sum(b.revenue...))
	case hydroplan.FinalVolume:
		b.m.Maximize(name, b.stored(func(*reservoir) float64 { return 1 }))
	case hydroplan.StoredEnergy:
		b.m.Maximize(name, b.stored(func(r *reservoir) float64 { return r.energy }))
	case hydroplan.Peaking:
		b.m.Minimize(name, b.addLargestChange())
	}
	b.m.SetUnit(name, unit)
}

// stored returns the worth of the water at the end. What is still under way counts where it is going.
func (b *builder) stored(worth func(*reservoir) float64) model.Expr {
	var terms []model.Expr
	for _, s := range b.stations {
		terms = append(terms, s.volume.Times(worth(s.reservoir)))
		if s.below == outside {
			continue
		}
		for _, a := range b.arrivals(s.reservoir) {
			within := min(a.lag, b.periods)
			underWay := model.Sum(s.releases[b.periods-within:]...).Plus(model.Const(s.outflowBefore * float64(a.lag-within)))
			terms = append(terms, underWay.Times(a.share*secondsPerHour*b.periodHours*worth(b.reservoirs[s.below])))
		}
	}
	return model.Sum(terms...)
}

// addLargestChange returns a variable above each change of a release that should be steady.
func (b *builder) addLargestChange() model.Expr {
	most := math.Inf(1)
	if b.reaches != nil {
		most = 0
		for i, s := range b.stations {
			if s.peaking {
				most = max(most, slices.Max(b.reaches[i].release))
			}
		}
	}
	largest := b.m.Continuous(hydroplan.LargestChange, 0, most)
	var changes []model.Expr
	for _, s := range b.stations {
		for b.t = 2; s.peaking && b.t <= b.periods; b.t++ {
			change := s.releases[b.t-1].Minus(s.releases[b.t-2])
			b.m.Require(b.name("peaking", s), largest.AtLeast(change))
			b.m.Require(b.name("peaking", s), largest.AtLeast(change.Times(-1)))
			changes = append(changes, change)
		}
	}
	index := b.lastVariable()
	b.tidy(func(x []float64) {
		x[index] = 0
		for _, change := range changes {
			x[index] = max(x[index], math.Abs(change.Value(x)))
		}
	})
	return largest
}
