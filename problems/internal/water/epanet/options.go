package epanet

import (
	"maps"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Definitions of the units, in metres, litres and seconds.
const (
	foot           = 0.3048
	cubicFoot      = 1000 * foot * foot * foot
	gallon         = 3.785411784
	imperialGallon = 4.54609
	acreFoot       = 43_560 * cubicFoot
	minute         = 60.0
	hour           = 60 * minute
	day            = 24 * hour
)

// units are a file's units of flow and length, in litres per second and metres.
type units struct{ flow, length float64 }

// diameter is the unit of diameters in millimetres: an inch goes with feet.
func (u units) diameter() float64 {
	if u.length == foot {
		return inch
	}
	return 1
}

// inch is in millimetres.
const inch = 25.4

var unitsByName = map[string]units{
	"CFS":  {cubicFoot, foot},
	"GPM":  {gallon / minute, foot},
	"MGD":  {1e6 * gallon / day, foot},
	"IMGD": {1e6 * imperialGallon / day, foot},
	"AFD":  {acreFoot / day, foot},
	"LPS":  {1, 1},
	"SI":   {1, 1},
	"LPM":  {1 / minute, 1},
	"MLD":  {1e6 / day, 1},
	"CMS":  {1000, 1},
	"CMH":  {1000 / hour, 1},
	"CMD":  {1000 / day, 1},
}

// optionNames holds the first word of each option. Others are refused, since a
// misspelt UNITS would silently leave gallons and feet.
var optionNames = []string{
	"UNITS", "HEADLOSS", "DEMAND", "PATTERN", "ACCURACY", "BACKFLOW", "CHECKFREQ", "DAMPLIMIT", "DIFFUSIVITY", "EMITTER",
	"FLOWCHANGE", "HEADERROR", "HTOL", "HYDRAULICS", "MAP", "MAXCHECK", "MINIMUM", "PRESSURE", "QTOL", "QUALITY",
	"REQUIRED", "RQTOL", "SEGMENTS", "SPECIFIC", "TOLERANCE", "TRIALS", "UNBALANCED", "VERIFY", "VISCOSITY",
}

func (r *reader) readOption(line record) {
	switch name := line.keyword(0); {
	case !slices.Contains(optionNames, name):
		line.failf(0, "unknown option %s; %s", line.quoted(0), input.Suggest(name, optionNames))
	case name == "UNITS":
		r.readUnits(line)
	case name == "HEADLOSS":
		r.readFormula(line)
	case name == "VISCOSITY":
		r.viscosity = &line
	case name == "DEMAND":
		r.readDemandOption(line)
	case name == "PATTERN" && len(line.fields) > 1:
		r.defaultPattern = line.text(1)
	}
}

func (r *reader) readUnits(line record) {
	var known bool
	if r.units, known = unitsByName[line.keyword(1)]; !known {
		line.failf(1, "unknown flow units %s; write one of %s", line.quoted(1), strings.Join(slices.Sorted(maps.Keys(unitsByName)), ", "))
	}
}

func (r *reader) readDemandOption(line record) {
	switch kind := line.keyword(1); {
	case strings.HasPrefix(kind, "MULT"):
		r.readMultiplier(line, 2)
	case kind == "MODEL" && line.keyword(2) == "DDA":
	case kind == "MODEL" && line.keyword(2) == "PDA":
		line.failf(2, "pressure-driven demand (PDA) is not supported; write DEMAND MODEL DDA to design for the full demands")
	default:
		line.failf(1, "unknown demand option; write DEMAND MULTIPLIER and a number, or DEMAND MODEL DDA")
	}
}

func (r *reader) readMultiplier(line record, i int) {
	if r.multiplier = line.number(i, "demand multiplier"); r.multiplier <= 0 {
		line.failf(i, "the demand multiplier must be above 0, not %s", line.text(i))
	}
}
