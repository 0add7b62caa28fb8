package water

import (
	"cmp"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
)

// The keys that name files.
const (
	NetworkKey   = "network"
	DiametersKey = "diameters"
)

// mostPeriods limits the key pattern_period.
const mostPeriods = 1_000_000

// Problem is what a design must meet, without its network and diameters.
type Problem struct {
	top         settings.Section
	minPressure float64
	// maxVelocity is infinite, and period zero, if the file does not give it.
	maxVelocity float64
	period      int
}

var layout = settings.Layout{
	{Heading: "", Keys: []string{"problem", NetworkKey, DiametersKey, "encoding", "min_pressure", "max_velocity", "pattern_period"}},
}

// Read returns the problem that a TOML file describes.
func Read(top settings.Section) (*Problem, error) {
	top.Allow(layout)
	p := &Problem{top: top, minPressure: top.Number("min_pressure"), maxVelocity: top.NumberOr("max_velocity", math.Inf(1))}
	if p.minPressure < 0 {
		top.Failf("min_pressure", "min_pressure must be 0 or more, not %s", input.FormatNumber(p.minPressure))
	}
	if p.maxVelocity <= 0 {
		top.Failf("max_velocity", "max_velocity must be above 0, not %s; leave it out for no limit", input.FormatNumber(p.maxVelocity))
	}
	if top.Has("pattern_period") {
		period := top.Number("pattern_period")
		if period < 1 || period > mostPeriods || period != math.Trunc(period) {
			top.Failf("pattern_period", "pattern_period must be a whole number from 1 to %d, not %s", mostPeriods, input.FormatNumber(period))
		}
		p.period = int(period)
	}
	return p, top.Err()
}

func (p *Problem) readNetwork(file table.File) (*epanet.Network, error) {
	// Text in an unknown code page does no harm in titles and comments, and the reader refuses it in ids.
	text, _, err := file.CodePage.Decode(file.Name, file.Data)
	if err != nil {
		return nil, err
	}
	return epanet.Read(file.Name, text, p.period)
}

// Limits on the catalogue. The least diameter, in mm, also catches one given in metres.
const (
	mostSizes                   = 100
	leastDiameter, mostDiameter = 5, 20_000
)

// The Hazen-Williams head loss is 10.7 * L * Q^1.852 / (C^1.852 * D^4.87) in metres and seconds.
const (
	lossFactor       = 10.7
	flowExponent     = 1.852
	diameterExponent = 4.87
)

const litre, millimetre = 1e-3, 1e-3

// size is a diameter on offer, in mm, and its cost for a metre.
type size struct {
	Diameter float64 `csv:"diameter_mm"`
	Cost     float64 `csv:"cost_per_m"`
}

// resistance is the head loss of the pipe at one litre per second, in metres.
func (s size) resistance(pipe epanet.Pipe) float64 {
	return lossFactor * pipe.Length * math.Pow(litre/pipe.Roughness, flowExponent) / math.Pow(s.Diameter*millimetre, diameterExponent)
}

// capacity is the flow in litres per second at a velocity in metres per second.
func (s size) capacity(velocity float64) float64 {
	radius := s.Diameter * millimetre / 2
	return velocity * math.Pi * radius * radius / litre
}

// readCatalogue returns the sizes, narrowest first.
func readCatalogue(file table.File) ([]size, error) {
	headings := []string{"diameter_mm", "cost_per_m"}
	t, err := file.Table(headings...)
	if err != nil {
		return nil, err
	}
	diameters, diametersErr := t.Column(headings[0])
	costs, costsErr := t.Column(headings[1])
	if err := cmp.Or(diametersErr, costsErr); err != nil {
		return nil, err
	}
	if len(t.Rows) > mostSizes {
		return nil, t.At(t.Rows[mostSizes].Line).Errorf("the table has more than %d diameters", mostSizes)
	}
	var sizes []size
	unreadable, lines := t.Decode(&sizes, headings, diameters, costs), map[float64]int{}
	for k, s := range sizes {
		row, diameter, cost := t.Rows[k], s.Diameter, s.Cost
		switch {
		case diameter < leastDiameter || diameter > mostDiameter:
			return nil, t.Mistake(row, diameters, "holds %s; a diameter is in millimetres, from %d to %d", input.FormatNumber(diameter), leastDiameter, mostDiameter)
		case lines[diameter] != 0:
			return nil, t.Mistake(row, diameters, "holds %s, as on line %d; keep one of the two", input.FormatNumber(diameter), lines[diameter])
		case cost < 0:
			return nil, t.Mistake(row, costs, "holds %s; a cost must be 0 or more", input.FormatNumber(cost))
		}
		lines[diameter] = row.Line
	}
	slices.SortFunc(sizes, func(a, b size) int { return cmp.Compare(a.Diameter, b.Diameter) })
	return sizes, unreadable
}
