package water

import (
	"math"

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
