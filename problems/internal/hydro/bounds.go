package hydro

import "math"

// reach is what a reservoir can do in each period. Index 0 is the state before the first.
type reach struct {
	// low and high bound the volume.
	low, high []float64
	// release bounds turbine flow plus spill, and released its sum so far.
	release, released []float64
}

// reaches follows the most and the least water down the river. It returns nil if that shows
// the limits to conflict: the stated bounds then keep the conflict in the user's own terms.
func (p *Plant) reaches() []reach {
	var all []reach
	for i := range p.reservoirs {
		one, feasible := p.reachOf(i, all)
		if !feasible {
			return nil
		}
		all = append(all, one)
	}
	return all
}

// supply is the range of what reaches a reservoir from those above it in a period, less what
// their pumps take, and the most that can have arrived so far.
type supply struct{ least, most, total float64 }

func (p *Plant) supplyOf(i, t int, upstream []reach) (s supply) {
	for _, j := range p.above(i) {
		r := p.reservoirs[j]
		_, pumps := r.capacity(t)
		s.least -= pumps
		for _, a := range p.arrivals(r) {
			least, most, total := r.outflowBefore, r.outflowBefore, r.outflowBefore*float64(min(t, a.lag))
			if left := t - a.lag; left >= 1 {
				least, most, total = r.minRelease.at(left), upstream[j].release[left], total+upstream[j].released[left]
			}
			s.least, s.most, s.total = s.least+a.share*least, s.most+a.share*most, s.total+a.share*total
		}
	}
	return s
}

func (p *Plant) reachOf(i int, upstream []reach) (_ reach, feasible bool) {
	r, seconds := p.reservoirs[i], secondsPerHour*p.periodHours
	row := func() []float64 { return make([]float64, p.periods+1) }
	b := reach{row(), row(), row(), row()}
	// gain is the most that can come in during a period, and water the most that there can have been by its end.
	gain, water := row(), row()
	b.low[0], b.high[0] = r.initial, r.initial
	own, leastReleased := 0.0, 0.0
	for t := 1; t <= p.periods; t++ {
		turbines, pumps := r.capacity(t)
		from := p.supplyOf(i, t, upstream)
		own, leastReleased = own+r.inflow.at(t)+pumps, leastReleased+r.minRelease.at(t)
		gain[t], water[t] = r.inflow.at(t)+pumps+from.most, r.initial+seconds*(own+from.total)
		b.release[t] = turbines + r.maxSpill.at(t)
		b.high[t] = min(r.maximum.at(t), b.high[t-1]+seconds*(gain[t]-r.minRelease.at(t)), water[t]-seconds*leastReleased)
		b.low[t] = max(r.minimum.at(t), b.low[t-1]+seconds*(r.inflow.at(t)+from.least-b.release[t]))
	}
	b.low[p.periods] = max(b.low[p.periods], r.finalMinimum)
	for t := p.periods; t > 1; t-- {
		b.low[t-1] = max(b.low[t-1], b.low[t]-seconds*(gain[t]-r.minRelease.at(t)))
	}
	for t := 1; t <= p.periods; t++ {
		total := (water[t] - b.low[t]) / seconds
		b.release[t] = min(b.release[t], (b.high[t-1]-b.low[t])/seconds+gain[t], total)
		b.released[t] = min(b.released[t-1]+b.release[t], total)
		if b.low[t] > b.high[t] || b.release[t] < r.minRelease.at(t) || math.IsInf(b.release[t], 0) {
			return b, false
		}
	}
	return b, true
}
