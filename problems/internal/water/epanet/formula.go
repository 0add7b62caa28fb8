package epanet

// Formula is a law of friction in pipes.
type Formula int

// The formulas, with the meaning of a pipe's roughness.
const (
	HazenWilliams Formula = iota // the coefficient C
	DarcyWeisbach                // the height of the wall's roughness, in millimetres
	ChezyManning                 // Manning's n
)

// CheckRoughness returns what a roughness fails to be, or "". The ranges are
// wide, but refuse the values that are usual with another formula where they can.
func (f Formula) CheckRoughness(roughness float64) (wanted string) {
	switch {
	case f == HazenWilliams && roughness < 5:
		return "at least 5 with HEADLOSS H-W (a coefficient such as 130)"
	case f == DarcyWeisbach && (roughness < 0 || roughness > 15):
		return "from 0 to 15 mm with HEADLOSS D-W (a height such as 0.05 mm)"
	case f == ChezyManning && (roughness < 0.001 || roughness > 1):
		return "from 0.001 to 1 with HEADLOSS C-M (a coefficient such as 0.012)"
	}
	return ""
}

func (r *reader) readFormula(line record) {
	var known bool
	if r.Formula, known = map[string]Formula{"H-W": HazenWilliams, "D-W": DarcyWeisbach, "C-M": ChezyManning}[line.keyword(1)]; !known {
		line.failf(1, "unknown head-loss formula %s; write H-W, D-W or C-M", line.quoted(1))
	}
}

// kinematicViscosity returns the option VISCOSITY in m²/s. As in EPANET, it is
// relative to water at 20 °C, unless it is so small that it must be in the file's units.
func (r *reader) kinematicViscosity() float64 {
	const water, leastRelative = 1.1e-5 * foot * foot, 1e-3
	if r.viscosity == nil || r.Formula != DarcyWeisbach {
		return water
	}
	value := r.viscosity.number(1, "viscosity")
	viscosity := value * water
	if value <= leastRelative {
		viscosity = value * r.units.length * r.units.length
	}
	if ratio := viscosity / water; ratio < 0.1 || ratio > 10 {
		r.viscosity.failf(1, "the viscosity is %.3g times that of water; it must be from 0.1 to 10", ratio)
	}
	return viscosity
}
