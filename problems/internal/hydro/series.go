package hydro

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/clock"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/series"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// column is a profile that a series must fill.
type column struct {
	*profile
	// key names it in the plant's file, and owner is the reservoir or unit that has it.
	key, owner string
	// index is its place in the table that has it.
	index int
}

// columns returns the profiles that have a heading, with the price first.
func (p *Plant) columns() []column {
	all := []column{{profile: &p.price, key: "price"}}
	for _, r := range p.reservoirs {
		for _, c := range []column{{profile: &r.inflow, key: "inflow"}, {profile: &r.minimum, key: "min"}, {profile: &r.maximum, key: "max"},
			{profile: &r.minRelease, key: "min_release"}, {profile: &r.maxSpill, key: "max_spill"}} {
			c.owner = r.String()
			all = append(all, c)
		}
		for _, u := range r.units {
			all = append(all, column{profile: &u.available, key: "available", owner: "unit " + input.Quote(u.name)})
		}
	}
	return slices.DeleteFunc(all, func(c column) bool { return c.heading == "" })
}

func headingsOf(columns []column) (headings []string) {
	for _, c := range columns {
		if !slices.Contains(headings, c.heading) {
			headings = append(headings, c.heading)
		}
	}
	return headings
}

// Report says what was read.
type Report struct {
	// Horizon gives the number of periods, their length, and the first and the last time.
	Horizon string
	// Notes say what was skipped, reordered or assumed.
	Notes []string
}

// ReadSeries takes the plant's periods, prices and limits from a file. If there is a second
// file, it has the inflows, and any other column that the first lacks.
func (p *Plant) ReadSeries(first table.File, second *table.File) (Report, error) {
	request, own, foreign := &p.request, p.columns(), []column(nil)
	moveToSecond := func(belongs func(column) bool) {
		foreign = append(foreign, slices.DeleteFunc(slices.Clone(own), func(c column) bool { return !belongs(c) })...)
		own = slices.DeleteFunc(own, belongs)
	}
	moveToSecond(func(c column) bool { return second != nil && c.key == "inflow" })
	file, err := series.Open(first, series.Layout{Columns: headingsOf(own), Filters: request.rows, FilterKey: "rows", TimeColumn: request.timeColumn, Order: request.order})
	if err != nil {
		return Report{}, err
	}
	moveToSecond(func(c column) bool { return second != nil && c.key != "price" && !file.Has(c.heading) })
	horizon, err := p.readOwn(file, own)
	if err != nil {
		return Report{}, err
	}
	var notes []string
	if second != nil {
		if notes, err = p.readForeign(*second, foreign, horizon); err != nil {
			return Report{}, err
		}
	} else if request.inflowRows != nil {
		request.top.Failf("inflow_rows", "inflow_rows needs inflow_series, the table whose rows it chooses")
	}
	p.starts, p.dated = horizon.Times()
	p.checkProfiles()
	p.checkHeads()
	return Report{horizon.String(), append(horizon.Notes(), notes...)}, request.top.Err()
}

// find gives each column its index.
func (p *Plant) find(file *series.File, columns []column) (err error) {
	for i, c := range columns {
		flag, otherwise := "", " for "+c.key+" of "+c.owner
		switch {
		case c.key == "price":
			flag, otherwise = "--price-column", ""
		case c.key == "inflow" && !p.isValley:
			flag, otherwise = "--inflow-column", ", or give the plant a steady one, as in inflow = 3.5, or a table of its own with inflow_series"
		}
		if columns[i].index, err = file.Values(c.heading, flag, otherwise); err != nil {
			return err
		}
		if c.key == "inflow" && columns[0].key == "price" && columns[i].index == columns[0].index {
			return file.At(file.HeaderLine).Errorf("column %s cannot hold both the prices and the inflows", input.Quote(file.Header[columns[0].index]))
		}
	}
	return nil
}

func (p *Plant) readOwn(file *series.File, columns []column) (*series.Horizon, error) {
	if err := p.find(file, columns); err != nil {
		return nil, err
	}
	horizon, err := file.Horizon(columns[0].index, p.request.window)
	if err != nil {
		return nil, err
	}
	p.periods, p.periodHours = len(horizon.Rows), cmp.Or(p.request.periodHours, horizon.Step.Hours())
	if err := p.checkLength(file, horizon.Rows); err != nil {
		return nil, err
	}
	for _, c := range columns {
		if c.values, err = horizon.Numbers(c.index); err != nil {
			return nil, err
		}
		if t, rule := c.firstFault(); t > 0 {
			return nil, file.Mistake(horizon.Rows[t-1], c.index, "holds %s, but %s", input.FormatNumber(c.at(t)), rule)
		}
	}
	return horizon, nil
}

func (p *Plant) readForeign(second table.File, columns []column, horizon *series.Horizon) (notes []string, err error) {
	request := &p.request
	if len(columns) == 0 {
		return nil, request.top.At("inflow_series").Errorf(`no inflow comes from %s; name its column, as in inflow = "heading", in place of a number`, second.Name)
	}
	layout := series.Layout{Columns: headingsOf(columns), Filters: request.inflowRows, FilterKey: "inflow_rows", Order: request.order}
	if request.timeColumn == series.NoTimes {
		layout.TimeColumn = series.NoTimes
	}
	file, err := series.Open(second, layout)
	if err != nil {
		return nil, err
	}
	if err := p.find(file, columns); err != nil {
		return nil, err
	}
	var indexes []int
	for _, c := range columns {
		indexes = append(indexes, c.index)
	}
	values, err := file.Resample(indexes, horizon)
	if err != nil {
		return nil, err
	}
	p.starts, p.dated = horizon.Times()
	for k, c := range columns {
		c.values = values[k]
		if t, rule := c.firstFault(); t > 0 {
			return nil, file.At(file.HeaderLine).Errorf("column %s comes to %s in %s, but %s", input.Quote(c.heading), input.FormatNumber(c.at(t)), p.when(t), rule)
		}
	}
	return file.Notes(), nil
}

// firstFault returns the first period with a value that the key cannot have, or zero, and the rule that it breaks.
func (c column) firstFault() (t int, rule string) {
	switch c.key {
	case "price", "inflow":
		return 0, ""
	case "available":
		return 1 + slices.IndexFunc(c.values, func(v float64) bool { return v != 0 && v != 1 }), "available of " + c.owner + " must be 0 or 1"
	}
	return 1 + slices.IndexFunc(c.values, func(v float64) bool { return v < 0 }), c.key + " of " + c.owner + " must be 0 or more"
}

// checkProfiles refuses a min above a max.
func (p *Plant) checkProfiles() {
	for _, r := range p.reservoirs {
		for t := 1; t <= p.periods; t++ {
			if low, high := r.minimum.at(t), r.maximum.at(t); low > high {
				r.section.Failf("min", "min %s of %s is above max %s in %s", input.FormatNumber(low), r, input.FormatNumber(high), p.when(t))
				return
			}
		}
	}
}

// when names a period in a message.
func (p *Plant) when(t int) string {
	if p.starts == nil {
		return fmt.Sprintf("period %d", t)
	}
	return fmt.Sprintf("period %d (%s)", t, clock.Format(p.starts[t-1], p.dated))
}

func (p *Plant) checkLength(file *series.File, rows []table.Row) error {
	switch asked, longest := p.request.window.Periods, p.longestHorizon(); {
	case asked > len(rows) && p.request.periodsByFlag:
		return file.At(rows[len(rows)-1].Line).Errorf("the series ends after %d periods, but --periods asks for %d", len(rows), asked)
	case asked > len(rows):
		return p.request.top.At("periods").Errorf("periods is %d, but %s has only %d", asked, file.File, len(rows))
	case len(rows) > longest:
		return file.At(rows[longest].Line).Errorf(
			"%d periods are more than the limit of %d for a plant of this size; choose fewer with from and until, or periods", len(rows), longest)
	}
	return nil
}

func (p *Plant) longestHorizon() int {
	// A row of a minimum time has a term for each period of it, which is cheaper than a row of its own.
	const termsPerRow = 10
	size := 0
	for _, r := range p.reservoirs {
		bands, pumps, terms := 0, 0, 0
		for _, u := range r.units {
			bands += max(1, len(u.bands)+max(0, len(u.curve)-2))
			if u.pumpFlow > 0 {
				pumps++
			}
			for _, start := range []startUp{u.turbineStart, u.pumpStart} {
				terms += min(p.periodsOf(start.upHours), p.periods) + min(p.periodsOf(start.downHours), p.periods)
			}
		}
		size += max(1, bands)*(1+pumps) + terms/termsPerRow + len(r.level)
	}
	return min(maxPeriods, maxSize/size)
}
