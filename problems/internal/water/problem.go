package water

import (
	"cmp"
	"math"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/problems/internal/water/epanet"
)

// The keys that name files.
const networkKey, diametersKey, junctionsKey, pipesKey = "network", "diameters", "junctions", "pipes"

// mostPeriods limits the key pattern_period.
const mostPeriods = 1_000_000

var layout = settings.Layout{{Heading: "", Keys: []string{
	"problem", networkKey, diametersKey, junctionsKey, pipesKey, "encoding", "pattern_period",
	minPressure, maxPressure, existing, maxVelocity, minDiameter, maxDiameter, newRoughness,
}}}

// design is a network, the sizes on offer with the narrowest first, and what a design must meet.
type design struct {
	*epanet.Network
	sizes []size
	// pressures are by junction, and choices by pipe.
	pressures []pressureLimits
	choices   [][]choice
}

// Read returns the model that a TOML file describes. open returns the file that a key names.
func Read(top settings.Section, open func(key string) (table.File, error)) (*model.Model, error) {
	top.Allow(layout)
	period := readPeriod(top)
	if err := top.Err(); err != nil {
		return nil, err
	}
	network, networkErr := open(networkKey)
	diameters, diametersErr := open(diametersKey)
	err := cmp.Or(networkErr, diametersErr)
	if err != nil {
		return nil, err
	}
	d := &design{}
	if d.Network, err = readNetwork(network, period); err != nil {
		return nil, err
	}
	if d.sizes, err = readCatalogue(diameters); err != nil {
		return nil, err
	}
	if err := d.readPressures(top, open); err != nil {
		return nil, err
	}
	if err := d.readChoices(top, open); err != nil {
		return nil, err
	}
	return d.model()
}

// readPeriod returns zero if the file names none.
func readPeriod(top settings.Section) int {
	period := top.NumberOr("pattern_period", 0)
	if top.Has("pattern_period") && (period < 1 || period > mostPeriods || period != math.Trunc(period)) {
		top.Failf("pattern_period", "pattern_period must be a whole number from 1 to %d, not %s", mostPeriods, input.FormatNumber(period))
	}
	return int(period)
}

func readNetwork(file table.File, period int) (*epanet.Network, error) {
	// Text in an unknown code page does no harm in titles and comments, and the reader refuses it in ids.
	text, _, err := file.CodePage.Decode(file.Name, epanet.Unpadded(file.Data))
	if err != nil {
		return nil, err
	}
	return epanet.Read(file.Name, text, period)
}
