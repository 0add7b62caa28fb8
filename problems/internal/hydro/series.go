package hydro

import (
	"cmp"
	"fmt"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// columns are the headings of a series' prices and inflows.
type columns struct {
	// inflow is empty if the plant's file gives steadyInflow instead.
	price, inflow string
	steadyInflow  float64
}

func readColumns(top settings.Section) columns {
	heading := func(key, fallback string) string {
		label := top.Label(key, fallback)
		if label == "" {
			top.Failf(key, "%s must be the heading of a column", key)
		}
		return label
	}
	c := columns{price: heading("price_column", "price"), inflow: heading("inflow_column", "inflow")}
	if top.Has("inflow") {
		c.inflow, c.steadyInflow = "", top.Number("inflow")
		if top.Has("inflow_column") {
			top.Failf("inflow", "give inflow or inflow_column, not both")
		}
	}
	return c
}

// UseColumns overrides the headings of the prices and the inflows, unless they are empty.
func (p *Plant) UseColumns(price, inflow string) {
	p.columns.price, p.columns.inflow = cmp.Or(price, p.columns.price), cmp.Or(inflow, p.columns.inflow)
}

// Columns returns the columns that the plant's series must have.
func (p *Plant) Columns() []string {
	if p.columns.inflow == "" {
		return []string{p.columns.price}
	}
	return []string{p.columns.price, p.columns.inflow}
}

// find returns the indexes of the columns, with -1 for a steady inflow.
func (c columns) find(series *table.Table) (price, inflow int, err error) {
	price, err = findColumn(series, c.price, "--price-column", "")
	if err != nil || c.inflow == "" {
		return price, -1, err
	}
	inflow, err = findColumn(series, c.inflow, "--inflow-column", ", or give the plant a steady one, as in inflow = 3.5")
	if err == nil && inflow == price {
		err = series.At(series.HeaderLine).Errorf("column %s cannot hold both the prices and the inflows", input.Quote(series.Header[price]))
	}
	return price, inflow, err
}

// findColumn never settles for a similar heading, whose unit may be another.
func findColumn(series *table.Table, heading, flag, otherwise string) (int, error) {
	column, err := series.Find(heading)
	if column >= 0 || err != nil {
		return column, err
	}
	if nearest := series.Nearest(heading); nearest != "" {
		return -1, series.Lacks(heading, fmt.Sprintf("if %s is meant, rename it or add %s %q", input.Quote(nearest), flag, input.Clip(nearest, input.MaxNameLength)))
	}
	return -1, series.Lacks(heading, series.Headings()+"; choose one with "+flag+otherwise)
}

// ReadSeries takes the plant's prices and inflows from a table. If periods is
// not zero, it overrides the number of rows that the plant's file asks for.
func (p *Plant) ReadSeries(series *table.Table, periods int) error {
	priceColumn, inflowColumn, err := p.columns.find(series)
	if err != nil {
		return err
	}
	rows, err := p.rowsToUse(series, periods)
	if err != nil {
		return err
	}
	p.periods = make([]period, len(rows))
	for t, row := range rows {
		price, err := series.Bounded(row, priceColumn)
		inflow := p.columns.steadyInflow
		if err == nil && inflowColumn >= 0 {
			inflow, err = series.Bounded(row, inflowColumn)
		}
		if err != nil {
			return err
		}
		p.periods[t] = period{price, inflow}
	}
	return checkClock(series, rows, p.periodHours)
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
