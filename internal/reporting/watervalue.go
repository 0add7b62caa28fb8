package reporting

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/pareto-minlp/pareto/internal/instances/hydroplan"
)

const (
	// PriceDigits is how many digits a water value is shown with.
	PriceDigits = 3
	// secantSpan is the share of the range of stored water over which a slope is taken, on each side. The spacing of a dense front is noise.
	secantSpan = 0.01
)

// PriceUnit returns the unit of the water value for an objective that counts a plant's stored water, and "" for any other.
func (f Front) PriceUnit(objective string) string {
	if objective != hydroplan.FinalVolume && objective != hydroplan.StoredEnergy || !slices.Contains(f.Names(), hydroplan.Revenue) {
		return ""
	}
	return priceUnit(f.Currency(), hydroplan.UnitOf(objective))
}

// WaterValues is the slope of a front of revenue against stored water: the revenue that one more m³ or MWh
// at the end costs. It is that of the front's concave envelope, since a price leads only to points on that.
type WaterValues struct {
	// Objective names the value and its unit.
	Objective Objective
	// Water is the index of the objective that counts the water.
	Water int
	// envelope holds pairs of water and revenue, by rising water.
	envelope [][2]float64
}

// WaterValues returns nil unless the front has just those two objectives, and trades one for the other.
func (f Front) WaterValues() *WaterValues {
	water := slices.IndexFunc(f.Objectives, func(o Objective) bool { return f.PriceUnit(o.Name) != "" })
	if len(f.Objectives) != 2 || water < 0 || slices.ContainsFunc(f.Objectives, func(o Objective) bool { return o.Sense == Minimize }) {
		return nil
	}
	w := &WaterValues{Objective: Objective{Name: "water value", Unit: f.PriceUnit(f.Objectives[water].Name)}, Water: water}
	// Andrew's monotone chain, from the most water down, over the points that earn more than all before them.
	for _, point := range slices.SortedFunc(slices.Values(f.Points), func(a, b []float64) int {
		return cmp.Or(cmp.Compare(b[water], a[water]), cmp.Compare(b[1-water], a[1-water]))
	}) {
		next, n := [2]float64{point[water], point[1-water]}, len(w.envelope)
		if n > 0 && next[1] <= w.envelope[n-1][1] {
			continue
		}
		for ; n > 1 && price(w.envelope[n-1], w.envelope[n-2]) <= price(next, w.envelope[n-1]); n-- {
			w.envelope = w.envelope[:n-1]
		}
		w.envelope = append(w.envelope, next)
	}
	if slices.Reverse(w.envelope); len(w.envelope) < 2 {
		return nil
	}
	return w
}

// price returns the revenue that is given up for each unit of water from one point to another with more.
func price(less, more [2]float64) float64 { return (less[1] - more[1]) / (more[0] - less[0]) }

// on returns the point of the envelope with some water, or its nearest end.
func (w *WaterValues) on(water float64) [2]float64 {
	last := len(w.envelope) - 1
	water = min(max(water, w.envelope[0][0]), w.envelope[last][0])
	k := sort.Search(last-1, func(k int) bool { return w.envelope[k+1][0] >= water })
	return [2]float64{water, w.envelope[k][1] - (water-w.envelope[k][0])*price(w.envelope[k], w.envelope[k+1])}
}

// between returns the value between two multiples of the secant's span from a point, or NaN if the front ends before them.
func (w *WaterValues) between(point []float64, from, to float64) float64 {
	span := secantSpan * (w.envelope[len(w.envelope)-1][0] - w.envelope[0][0])
	less, more := w.on(point[w.Water]+from*span), w.on(point[w.Water]+to*span)
	if more[0] <= less[0] {
		return math.NaN()
	}
	return price(less, more)
}

// At returns the water value around a point.
func (w *WaterValues) At(point []float64) float64 { return w.between(point, -1, 1) }

// Describe says what the water is worth at a point. At a kink, using more earns less than keeping more costs.
func (w *WaterValues) Describe(point []float64) string {
	if math.IsNaN(w.At(point)) {
		return ""
	}
	text := "the water value there is " + Rounded(w.At(point), PriceDigits) + " " + w.Objective.Unit
	if used, kept := w.between(point, -1, 0), w.between(point, 0, 1); used < kept && Rounded(used, PriceDigits) != Rounded(kept, PriceDigits) {
		text += ": using more earns " + Rounded(used, PriceDigits) + ", and keeping more costs " + Rounded(kept, PriceDigits)
	}
	return text
}

// Curve returns the water value at each point of a front against its water, as a front to draw.
func (w *WaterValues) Curve(f Front) Front {
	curve := Front{Name: f.Name, Objectives: []Objective{f.Objectives[w.Water], w.Objective}}
	curve.Objectives[0].Sense = UnknownSense
	for i, point := range f.Points {
		if value := w.At(point); !math.IsNaN(value) {
			curve.Numbers, curve.Points = append(curve.Numbers, f.Numbers[i]), append(curve.Points, []float64{point[w.Water], value})
		}
	}
	return curve
}
