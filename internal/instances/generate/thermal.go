package generate

import (
	"cmp"
	"fmt"
)

// MaxThermalUnits limits a generated power system.
const MaxThermalUnits = 1000

// ThermalSize selects a power system. A zero field means its default.
type ThermalSize struct {
	// The defaults are 10 units and 24 hours, from midnight.
	Units, Periods int
	Seed           uint64
}

// unitClass gives the ranges of a kind of unit: its outputs in MW, and its minimum up and down times.
type unitClass struct{ minOutput, maxOutput, hours [2]int64 }

var (
	smallUnit  = unitClass{[2]int64{40, 55}, [2]int64{100, 130}, [2]int64{2, 3}}
	mediumUnit = unitClass{[2]int64{55, 75}, [2]int64{170, 220}, [2]int64{3, 4}}
	largeUnit  = unitClass{[2]int64{75, 100}, [2]int64{260, 325}, [2]int64{4, 6}}
	// fleet repeats for as many units as there are.
	fleet = [...]unitClass{largeUnit, smallUnit, mediumUnit, smallUnit, mediumUnit, smallUnit, largeUnit, smallUnit, mediumUnit, smallUnit}
)

// loadShape places each hour's demand between the fleet's minimum output (0) and its maximum (100).
var loadShape = [24]int64{12, 6, 3, 3, 5, 13, 29, 47, 63, 73, 77, 75, 67, 63, 62, 65, 71, 78, 80, 74, 63, 50, 35, 22}

// In the units of loadShape, a ramp covers its steepest step with noise at both
// ends, and a start-up limit its first hour.
const loadNoise, leastRamp = 3, 25

// Thermal returns a unit commitment model and its data. It is feasible, because
// all units can run all the time, each at the load's percentage of its range.
func Thermal(size ThermalSize) ([]File, error) {
	units, periods := cmp.Or(size.Units, 10), cmp.Or(size.Periods, 24)
	var limits, curves, demand [][]string
	var least, most int64
	r := newRandom(size.Seed, plantStream)
	for unit := range units {
		name, class := numbered("unit", unit), fleet[unit%len(fleet)]
		low, high := r.within(class.minOutput), r.within(class.maxOutput)
		least, most = least+low, most+high
		limits = append(limits, unitLimits(r, name, class, low, high))
		curves = append(curves, unitCurves(r, name, high))
	}
	r = newRandom(size.Seed, seriesStream)
	for t := range periods {
		load := loadShape[t%24] + r.between(-loadNoise, loadNoise)
		demand = append(demand, wholeRow(numbered("", t), least+(most-least)*load/100))
	}
	data := newDataFile("thermal", size.Seed)
	data.table("UNITS", "min_output max_output ramp_up ramp_down start_limit stop_limit min_up min_down initial_output", limits)
	data.table("", "cost0 cost1 cost2 start_cost co2_0 co2_1 co2_2", curves)
	fmt.Fprintf(&data.text, "\nparam periods := %d;\n", periods)
	data.table("", "demand", demand)
	return data.files()
}

func (r random) within(limits [2]int64) int64 { return r.between(limits[0], limits[1]) }

// unitLimits starts the small units off, and the others at the load of the day's last hour.
func unitLimits(r random, name string, class unitClass, low, high int64) []string {
	step := func() int64 { return 1 + (high-low)*r.between(leastRamp, 2*leastRamp)/100 }
	initial := low + (high-low)*loadShape[23]/100
	if class == smallUnit {
		initial = 0
	}
	return wholeRow(name, low, high, step(), step(), low+step(), low+step(), r.within(class.hours), r.within(class.hours), initial)
}

// unitCurves draws a cost c0 + c1*p + c2*p^2 whose cost per MWh is least at
// p = sqrt(c0/c2), from 60 to 245 MW. Where that is below the unit's maximum, the
// plain relaxation is weak and the perspective is not. Cheap fuel emits more.
func unitCurves(r random, name string, high int64) []string {
	cents := r.between(4000, 5700)
	kilograms := 950 - (cents-4000)*3/10 + r.between(-80, 80)
	return []string{
		name, decimal(r.between(400, 600), 0), decimal(cents, 2), decimal(r.between(100, 1100), 4), decimal(high*r.between(15, 30)/10, 0),
		decimal(kilograms*r.between(80, 120)/1000, 1), decimal(kilograms, 3), decimal(kilograms*r.between(3, 20)/100, 5),
	}
}
