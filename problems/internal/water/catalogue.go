package water

import (
	"cmp"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// Limits on the catalogue. The least diameter, in mm, also catches one given in metres.
const (
	mostSizes                   = 100
	leastDiameter, mostDiameter = 5, 20_000
)

// size is a diameter on offer, in mm, and its cost for a metre.
type size struct {
	Diameter float64 `csv:"diameter_mm"`
	Cost     float64 `csv:"cost_per_m"`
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
