package hydro

import (
	"cmp"

	"github.com/pareto-minlp/pareto/internal/table"
)

// Columns returns the columns that a series must have.
func Columns() []string { return []string{"price", "inflow"} }

// ReadSeries takes the plant's prices and inflows from a table. If periods is
// not zero, it overrides the number of rows that the plant's file asks for.
func (p *Plant) ReadSeries(series *table.Table, periods int) error {
	priceColumn, priceErr := series.Column("price")
	inflowColumn, inflowErr := series.Column("inflow")
	if err := cmp.Or(priceErr, inflowErr); err != nil {
		return err
	}
	rows, err := p.rowsToUse(series, periods)
	if err != nil {
		return err
	}
	p.periods = make([]period, len(rows))
	for t, row := range rows {
		price, priceErr := series.Bounded(row, priceColumn)
		inflow, inflowErr := series.Bounded(row, inflowColumn)
		if err := cmp.Or(priceErr, inflowErr); err != nil {
			return err
		}
		p.periods[t] = period{price, inflow, series.At(row.Line)}
	}
	return nil
}

func (p *Plant) rowsToUse(series *table.Table, override int) ([]table.Row, error) {
	available := len(series.Rows)
	periods := cmp.Or(override, p.horizon, available)
	switch longest := p.longestHorizon(); {
	case override < 0:
		return nil, series.At(0).Errorf("--periods must be 1 or more, not %d", override)
	case override > available:
		return nil, series.At(series.Rows[available-1].Line).Errorf(
			"the series ends after %d periods, but --periods asks for %d", available, override)
	case periods > available:
		return nil, p.horizonAt.Errorf("periods is %d, but %s has only %d", periods, series.File, available)
	case periods > longest:
		return nil, series.At(series.Rows[longest].Line).Errorf(
			"%d periods are more than the limit of %d for a plant of this size; set periods or --periods", periods, longest)
	}
	return series.Rows[:periods], nil
}

func (p *Plant) longestHorizon() int {
	bands, pumps := 0, 0
	for _, u := range p.units {
		bands += max(1, len(u.bands))
		if u.pumpFlow > 0 {
			pumps++
		}
	}
	return min(maxPeriods, maxSize/(bands*(1+pumps)))
}
