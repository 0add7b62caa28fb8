package hydro

import (
	"cmp"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Limits on a plant.
const (
	maxUnits        = 100
	maxZones        = 20
	maxCoefficients = 16
	maxPeriods      = 100_000
	// maxSize limits periods * bands * (1 + pumps), which the model grows with.
	maxSize = 500_000
)

// Plant is a plant and its horizon. Volumes are in m3, flows in m3/s, power in MW.
type Plant struct {
	reservoir              reservoir
	units                  []unit
	periodHours            float64
	currency               string
	pumpsStartFromTurbines bool

	columns columns
	// horizon is the number of periods that the file asks for, or zero for all.
	horizon   int
	horizonAt input.Position
	periods   []period
}

// reservoir has infinite limits where the file gives none.
type reservoir struct {
	initial, minimum, maximum, finalMinimum float64
	maxSpill, minRelease, rampUp, rampDown  float64
	// head is a polynomial in the volume.
	head []float64
}

type unit struct {
	name  string
	bands []band
	// One of power and efficiency is a polynomial in the flow.
	power, efficiency []float64
	headLoss          float64
	initialFlow       float64
	turbineStart      startUp
	// pumpFlow is zero for a unit without a pump.
	pumpFlow, pumpPower float64
	pumpStart           startUp
}

// startUp is what it takes to start a turbine or a pump: money, energy in MWh
// at the period's price, and a spill during the period.
type startUp struct{ cost, energy, water float64 }

type period struct{ price, inflow float64 }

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
