package hydroplan

import "slices"

// UnnamedCurrency is the unit of revenue if the plant names none.
const UnnamedCurrency = "currency"

// The objectives. Revenue is also a quantity of each period.
const (
	Revenue      = "revenue"
	FinalVolume  = "final_volume"
	StoredEnergy = "stored_energy"
	Peaking      = "peaking"
)

// The quantities in a solution, whose last index is the period.
const (
	Time  = "time"
	Price = "price"
	// LargestChange has no index.
	LargestChange = "largest_change"

	// These are of a unit.
	Flow        = "flow"
	Power       = "power"
	SegmentFlow = "segment_flow"
	SegmentOn   = "segment_on"

	// These are of a reservoir. Only a valley has the last two.
	Volume    = "volume"
	Level     = "level"
	Inflow    = "inflow"
	Spill     = "spill"
	Arrival   = "arrival"
	Discharge = "discharge"
)

// Essential are the quantities by which the solution of a plant is known.
var Essential = []string{Price, Flow, Power, Spill, Volume}

// UnitOf returns the unit of a quantity or an objective, or "" if it has none or is in the plant's currency.
func UnitOf(name string) string {
	switch name {
	case Flow, Inflow, Spill, Arrival, Discharge, Peaking, SegmentFlow, "turbine_flow", "band_flow":
		return "m³/s"
	case Power:
		return "MW"
	case Volume, FinalVolume:
		return "m³"
	case StoredEnergy:
		return "MWh"
	case Level:
		return "m"
	}
	return ""
}

// Leading are the quantities that tell the story of a schedule, which a page shows first.
var Leading = []string{Flow, Volume, Price, Revenue, Inflow}

// ReservoirFlows are the curves in the panel of a reservoir.
var ReservoirFlows = []string{Discharge, Spill, Inflow, Arrival}

// IsAuxiliary reports whether a quantity serves only the model, so that a plan leaves it out unless it is asked for.
func IsAuxiliary(name string) bool {
	return name == SegmentFlow || name == SegmentOn || name == LargestChange
}

// MayBeSparse reports whether a quantity may be missing in most periods, as during an outage.
func MayBeSparse(name string) bool {
	return slices.Contains([]string{"on", "turbine_flow", "band_on", "band_flow", "pump", "start", "pump_start", SegmentFlow, SegmentOn}, name)
}
