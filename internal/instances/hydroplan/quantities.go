package hydroplan

// Schedule lists the quantities that every plant has, in the order in which they are drawn.
var Schedule = []struct {
	Name, Unit string
	// Rare marks one that is left out if it is zero throughout.
	Rare bool
}{{"price", "per MWh", false}, {"flow", "m³/s", false}, {"power", "MW", false}, {"spill", "m³/s", true}, {"volume", "m³", false}}

// Leading are the quantities that tell the story of a schedule, which a page shows first.
var Leading = []string{"flow", "volume", "price"}
