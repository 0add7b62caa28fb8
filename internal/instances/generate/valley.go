package generate

import (
	"fmt"
	"time"
)

// dam is a reservoir of a generated valley. Flows are in m3/s, and the head in metres.
type dam struct {
	// below is the index of the next one down the river, or the number of dams at its mouth.
	below int
	// flow is about what passes on average, and catchment the dam's own part of that, in thirds of the river's gauge.
	head, flow, catchment int64
	isSource              bool
}

// valley returns the TOML file of a river and its series. Each source is a large lake, and
// the first pumps back from the reservoir below it. It is feasible, since it can spill what comes.
func valley(seed uint64, periods, reservoirs, units int) ([]File, error) {
	if reservoirs*units > maxValleyUnits {
		return nil, fmt.Errorf("%d reservoirs with %d units each are more than the limit of %d units", reservoirs, units, maxValleyUnits)
	}
	r := newRandom(seed, plantStream)
	dams := drawDams(r, reservoirs)
	series := File{"hydro-series.csv", valleySeries(newRandom(seed, seriesStream), periods, dams)}
	text := fmt.Appendf(nil, "# A valley, generated with seed %d.\nproblem = \"hydro\"\n", seed)
	text = fmt.Appendf(text, "series = %q  # price per MWh and inflows in m3/s, one row an hour\ncurrency = \"EUR\"\n", series.Name)
	text = append(text, "objectives = [\"revenue\", \"stored_energy\"]\n"...)
	for i := range dams {
		text = appendDam(text, r, dams, i)
	}
	for i, d := range dams {
		for unit := range units {
			text = appendCurve(text, r, d, i, unit, int64(units))
		}
	}
	return []File{{"hydro.toml", text}, series}, nil
}

// drawDams lets every fourth dam from the second stand on a tributary.
func drawDams(r random, count int) []dam {
	isTributary := func(i int) bool { return i%4 == 1 && i+1 < count }
	dams := make([]dam, count)
	for i := range dams {
		d := &dams[i]
		if d.below = i + 1; isTributary(i + 1) {
			d.below++
		}
		d.isSource, d.head, d.catchment = d.flow == 0, r.between(15, 60), r.between(1, 3)
		if d.isSource {
			d.head, d.catchment = r.between(70, 160), r.between(8, 14)
		}
		if d.flow += d.catchment; d.below < count {
			dams[d.below].flow += d.flow
		}
	}
	return dams
}

func appendDam(text []byte, r random, dams []dam, i int) []byte {
	const secondsPerHour, joulesPerKWh = 3600, 3_600_000
	d, hoursOfFlow, fall := dams[i], r.between(10, 40), int64(0)
	if d.isSource {
		hoursOfFlow = r.between(500, 900)
	}
	for j := i; j < len(dams); j = dams[j].below {
		fall += dams[j].head
	}
	most := d.flow * hoursOfFlow * secondsPerHour / 10_000 * 10_000
	text = fmt.Appendf(text, "\n[[reservoirs]]\nname = %q\ninitial = %d  # m3\nmin = %d\nmax = %d\ninflow = %[1]q\n",
		numbered("dam", i), most*r.between(50, 70)/100, most/5, most)
	text = fmt.Appendf(text, "energy = %s  # MWh that a m3 gives on its way to the sea\n", decimal(fall*wattsPerFlowAndHead*850/joulesPerKWh, 6))
	if d.below == len(dams) {
		return fmt.Appendf(text, "min_release = %s  # m3/s\npeaking = true\n", decimal(d.flow, 1))
	}
	return fmt.Appendf(text, "to = %q\ndelay_hours = %s\noutflow_before = %d  # m3/s\n", numbered("dam", d.below), decimal(5*r.between(0, 6), 1), d.flow)
}

// appendCurve writes a turbine whose efficiency is 90% at three quarters of its largest flow, and 86% at that.
// One at a source starts at 40% of that flow, with 80% and a cost. The others take any flow from zero.
func appendCurve(text []byte, r random, d dam, reservoir, unit int, units int64) []byte {
	litres := d.flow * r.between(18, 24) * 100 / units
	pair := func(percentOfFlow, efficiency int64) string {
		flow := litres * percentOfFlow / 1000 * 10
		return fmt.Sprintf("[%s, %s]", decimal(flow, 3), decimal(flow*d.head*wattsPerFlowAndHead*efficiency/100_000_000, 3))
	}
	text = fmt.Appendf(text, "\n[[units]]\nname = \"%s-%d\"\nreservoir = %[1]q\n", numbered("dam", reservoir), unit+1)
	if !d.isSource {
		return fmt.Appendf(text, "curve = [[0, 0], %s, %s]  # m3/s and MW\n", pair(75, 90), pair(100, 86))
	}
	text = fmt.Appendf(text, "curve = [%s, %s, %s]  # m3/s and MW\nstart_cost = %d\n", pair(40, 80), pair(75, 90), pair(100, 86), r.between(40, 120))
	if reservoir == 0 && unit == 0 {
		text = appendPump(text, r, d.head, max(litres*2/3000, 1))
	}
	return text
}

// valleySeries starts on a Monday, and keeps UTC so that no day has 23 hours.
func valleySeries(r random, periods int, dams []dam) []byte {
	text := []byte("time,price")
	for i := range dams {
		text = append(text, ","+numbered("dam", i)...)
	}
	start := time.Date(2024, time.January, 1, 0, 0, 0, 0, time.UTC)
	for t, h := range drawHours(r, periods) {
		text = fmt.Appendf(text, "\n%s,%s", start.Add(time.Duration(t)*time.Hour).Format("2006-01-02T15:04Z"), decimal(h.cents, 2))
		for _, d := range dams {
			text = append(text, ","+decimal(h.litres*d.catchment/30, 2)...)
		}
	}
	return append(text, '\n')
}
