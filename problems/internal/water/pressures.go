package water

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// The properties of a junction.
const minPressure, maxPressure = "min_pressure", "max_pressure"

// pressureLimits are in metres above a junction.
type pressureLimits struct {
	least, most float64
	// at is where the least is stated.
	at input.Position
}

func (d *design) readPressures(top settings.Section, open func(string) (table.File, error)) error {
	ids := make([]string, d.Junctions)
	for j := range ids {
		ids[j] = d.Nodes[j].ID
	}
	p, err := readProperties(top, open, "junction", ids, minPressure, maxPressure)
	if err != nil {
		return err
	}
	for j, id := range ids {
		limits := pressureLimits{p.number(j, minPressure, 0), p.number(j, maxPressure, math.Inf(1)), p.at(j, minPressure)}
		switch {
		case top.Err() != nil:
			return top.Err()
		case !p.has(j, minPressure):
			return limits.at.Errorf("the key min_pressure is missing at the top of the file, and no table gives one for junction %s", input.Quote(id))
		case limits.least < 0:
			return limits.at.Errorf("min_pressure must be 0 or more, not %s", input.FormatNumber(limits.least))
		case limits.least > limits.most:
			return p.at(j, maxPressure, minPressure).Errorf("min_pressure %s is above max_pressure %s at junction %s",
				input.FormatNumber(limits.least), input.FormatNumber(limits.most), input.Quote(id))
		}
		d.pressures = append(d.pressures, limits)
	}
	return nil
}
