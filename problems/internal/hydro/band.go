package hydro

import (
	"cmp"
	"slices"
)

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
