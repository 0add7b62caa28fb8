package generate

import (
	"cmp"
	"fmt"
)

// Limits on a generated plant.
const (
	MaxPeriods = 8784 // a leap year
	MaxUnits   = 12
	// MaxReservoirs times the units of each must be at most maxValleyUnits.
	MaxReservoirs  = 50
	maxValleyUnits = 100
)

// HydroSize selects a plant. A zero field means its default.
type HydroSize struct {
	// Periods counts hours, from a Monday at midnight. The default is 168.
	Periods int
	// Units counts turbines, of which every fourth from the first also pumps. The default is 1.
	Units int
	// Reservoirs, if it is not zero, asks for a valley with so many, each with Units turbines.
	Reservoirs int
	Seed       uint64
}

// The streams of a seed. They are separate so that a longer horizon or another
// unit leaves the rest of the instance as it is.
const (
	plantStream = iota
	seriesStream
)

// Hydro returns the TOML file of a plant and its series. The plant is feasible,
// since it can stand still and spill, and convex, since its power curves are
// concave and its prices positive.
func Hydro(size HydroSize) ([]File, error) {
	periods, units := cmp.Or(size.Periods, 168), cmp.Or(size.Units, 1)
	if size.Reservoirs > 0 {
		return valley(size.Seed, periods, size.Reservoirs, units)
	}
	series := File{"hydro-series.csv", hydroSeries(newRandom(size.Seed, seriesStream), periods)}
	plant := fmt.Appendf(nil, "# A pumped-storage plant, generated with seed %d.\nproblem = \"hydro\"\n", size.Seed)
	plant = fmt.Appendf(plant, "series = %q  # price per MWh and inflow in m3/s, one row an hour\ncurrency = \"EUR\"\n", series.Name)
	plant = appendPlant(plant, newRandom(size.Seed, plantStream), int64(units))
	return []File{{"hydro.toml", plant}, series}, nil
}

func appendPlant(text []byte, r random, units int64) []byte {
	head := r.between(70, 95)
	lowest := r.between(8, 14) * units
	highest := lowest + r.between(16, 22)*units
	initial := lowest + (highest-lowest)*r.between(35, 55)/100
	text = fmt.Appendf(text, `
[reservoir]
initial = %d_000_000  # m3
min = %d_000_000
max = %d_000_000
ramp_up = %[4]d  # m3/s from one period to the next
ramp_down = %[4]d
`, initial, lowest, highest, 45+25*units)
	for unit := range units {
		if unit%4 == 0 {
			maxFlow := r.between(36, 45)
			text = appendTurbine(text, r, unit, head, maxFlow)
			text = appendPump(text, r, head, maxFlow*2/3)
		} else {
			text = appendTurbine(text, r, unit, head, r.between(12, 28))
		}
	}
	return text
}

// wattsPerFlowAndHead is the power of 1 m3/s that falls 1 m.
const wattsPerFlowAndHead = 9810

// appendTurbine writes the curve k*(-0.16*Q + 1.45*q - 0.5*q^2/Q), where k is the
// water's power for each m3/s and Q the largest flow. Its efficiency is 69% at
// Q/4, peaks at 88%, and is 79% at Q.
func appendTurbine(text []byte, r random, unit, head, maxFlow int64) []byte {
	watts := wattsPerFlowAndHead * head
	return fmt.Appendf(text, `
[[units]]
name = "unit%d"
min_flow = %s  # m3/s
max_flow = %d
power = [%s, %s, %s]  # MW = c0 + c1*flow + c2*flow^2
start_cost = %d
`, unit+1, decimal(maxFlow*10/4, 1), maxFlow,
		decimal(-16*watts*maxFlow/100_000, 3), decimal(145*watts/10_000, 4), decimal(-watts/(2*maxFlow), 6),
		maxFlow*r.between(15, 25)/10)
}

// appendPump writes a pump with an efficiency of 90%.
func appendPump(text []byte, r random, head, flow int64) []byte {
	return fmt.Appendf(text, `pump_flow = %d  # m3/s
pump_power = %s  # MW
pump_start_cost = %d
pump_start_energy = %s  # MWh
`, flow, decimal(wattsPerFlowAndHead*head*flow/90_000, 1), r.between(60, 90), decimal(r.between(15, 25), 1))
}

// Prices as percentages of the base price: cheap nights, a morning and an
// evening peak, and a cheaper weekend.
var (
	hourlyShape = [24]int64{68, 60, 55, 52, 54, 63, 86, 118, 136, 130, 118, 110, 102, 96, 95, 100, 112, 134, 152, 148, 128, 108, 92, 77}
	dailyShape  = [7]int64{102, 105, 106, 104, 100, 84, 74}
)

// hour is a price, and the inflow of a small river.
type hour struct{ cents, litres int64 }

// drawHours gives prices a drift of at most 16% that lasts some hours and a
// noise of 5%, and lets the inflow recede toward its base after each rain.
func drawHours(r random, periods int) (hours []hour) {
	baseCents, baseLitres := r.between(6000, 9000), r.between(2000, 4000)
	var driftPermille, rainLitres int64
	for t := range periods {
		driftPermille = driftPermille*3/4 + r.between(-40, 40)
		cents := baseCents * hourlyShape[t%24] * dailyShape[t/24%7] * (1000 + driftPermille + r.between(-50, 50)) / 10_000_000
		rainLitres = rainLitres * 96 / 100
		if r.between(1, 100) == 1 {
			rainLitres += r.between(1000, 5000)
		}
		hours = append(hours, hour{cents, baseLitres + rainLitres + r.between(-20, 20)})
	}
	return hours
}

func hydroSeries(r random, periods int) []byte {
	text := []byte("period,price,inflow\n")
	for t, h := range drawHours(r, periods) {
		text = fmt.Appendf(text, "%d,%s,%s\n", t+1, decimal(h.cents, 2), decimal(h.litres/10, 2))
	}
	return text
}
