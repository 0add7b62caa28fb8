package hydro

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
)

// Limits on a plant.
const (
	maxReservoirs   = 100
	maxUnits        = 100
	maxZones        = 20
	maxCoefficients = 16
	maxPoints       = 200
	maxPeriods      = 100_000
	// maxHours limits a delay, a minimum time and a period.
	maxHours = 100_000
	// maxSize limits periods * bands * (1 + pumps), which the model grows with.
	maxSize = 500_000
)

// Plant is one reservoir or a valley of them, with its units and its horizon.
// Volumes are in m3, flows in m3/s, power in MW.
type Plant struct {
	// reservoirs are ordered so that each comes before the one that it flows to.
	reservoirs []*reservoir
	// isValley says that the file has [[reservoirs]], whose names then index the solutions.
	isValley               bool
	objectives             []string
	currency               string
	pumpsStartFromTurbines bool

	request request
	// periods and the rest come from the series.
	periods     int
	periodHours float64
	price       profile
	starts      []time.Time
	dated       bool
}

// reservoir has infinite limits where the file gives none.
type reservoir struct {
	name                                           string
	section                                        settings.Section
	initial, finalMinimum, rampUp, rampDown        float64
	inflow, minimum, maximum, maxSpill, minRelease profile
	units                                          []*unit

	// below is the index of the reservoir that the release flows to, or outside.
	below                     int
	delayHours, outflowBefore float64
	energy                    float64
	peaking                   bool

	// head is a polynomial in the volume. Without it, the head is the level above the tailwater
	// or, if that is NaN, above the level of the reservoir below.
	head      []float64
	level     curve
	tailwater float64
}

// outside is where water goes when it leaves the valley.
const outside = -1

type unit struct {
	name    string
	section settings.Section
	bands   []band
	// The power comes from one of these. The first two are polynomials in the flow.
	power, efficiency []float64
	curve             curve
	headLoss          float64
	// curveHead is the head at which the curve holds, or zero if it holds at any.
	curveHead float64

	available profile
	// The unit has had its initialFlow for initialHours.
	initialFlow, initialHours float64
	turbineStart              startUp
	// pumpFlow is zero for a unit without a pump.
	pumpFlow, pumpPower float64
	pumpStart           startUp
}

// startUp is what it takes to start a turbine or a pump: money, energy in MWh
// at the period's price, and a spill during the period. The machine must then run
// for upHours, and must have stood still for downHours.
type startUp struct {
	cost, energy, water float64
	upHours, downHours  float64
}

// profile is a number that is either steady or comes from a column of a series.
type profile struct {
	steady  float64
	heading string
	values  []float64
}

func steady(value float64) profile { return profile{steady: value} }

// at returns the value in period t, from 1.
func (p profile) at(t int) float64 {
	if p.values == nil {
		return p.steady
	}
	return p.values[t-1]
}

func (p profile) least() float64 {
	if p.values == nil {
		return p.steady
	}
	return slices.Min(p.values)
}

func (p profile) greatest() float64 {
	if p.values == nil {
		return p.steady
	}
	return slices.Max(p.values)
}

// String names a reservoir in a message.
func (r *reservoir) String() string {
	if r.name == "" {
		return "the reservoir"
	}
	return "reservoir " + input.Quote(r.name)
}

// capacity returns the most that the turbines can take and the pumps can lift in period t.
func (r *reservoir) capacity(t int) (turbines, pumps float64) {
	for _, u := range r.units {
		if u.available.at(t) == 0 {
			continue
		}
		if pumps += u.pumpFlow; len(u.bands) > 0 {
			turbines += u.bands[len(u.bands)-1].high
		}
	}
	return turbines, pumps
}

// wholePeriod is how near to a whole number of periods a time must be to count as that.
const wholePeriod = 1e-9

// periodsOf returns how many periods it takes to fill some hours.
func (p *Plant) periodsOf(hours float64) int {
	return int(math.Ceil(min(max(hours/p.periodHours-wholePeriod, 0), maxPeriods)))
}

// arrival is the share of a release that reaches the reservoir below after lag periods.
type arrival struct {
	lag   int
	share float64
}

// arrivals splits a delay between the two periods that it falls in.
func (p *Plant) arrivals(r *reservoir) []arrival {
	whole, fraction := math.Modf(r.delayHours / p.periodHours)
	if fraction < wholePeriod || fraction > 1-wholePeriod {
		return []arrival{{int(math.Round(whole + fraction)), 1}}
	}
	return []arrival{{int(whole), 1 - fraction}, {int(whole) + 1, fraction}}
}

// above returns the indexes of the reservoirs that flow to one.
func (p *Plant) above(i int) (indexes []int) {
	for j, r := range p.reservoirs[:i] {
		if r.below == i {
			indexes = append(indexes, j)
		}
	}
	return indexes
}

// band is a closed interval of flows at which a turbine may run.
type band struct{ low, high float64 }

// allowedBands returns, in ascending order, what is left of [minFlow, maxFlow]
// without the open intervals in forbidden. A band may be a single flow.
func allowedBands(minFlow, maxFlow float64, forbidden [][2]float64) []band {
	zones := slices.SortedFunc(slices.Values(forbidden), func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	var bands []band
	low := minFlow
	for _, zone := range zones {
		if zone[0] >= maxFlow {
			break
		}
		if zone[0] >= low {
			bands = append(bands, band{low, zone[0]})
		}
		low = max(low, zone[1])
	}
	if low <= maxFlow {
		bands = append(bands, band{low, maxFlow})
	}
	return bands
}
