package portfolio

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// unit is the percent or currency sign of a cell, or zero.
type unit rune

const percent unit = '%'

// splitUnit returns a cell without its sign of a unit, and with a minus for an
// accountant's parentheses.
func splitUnit(cell string) (number string, sign unit) {
	number = cell
	if at := strings.IndexFunc(cell, func(r rune) bool { return unit(r) == percent || unicode.Is(unicode.Sc, r) }); at >= 0 {
		sign = unit([]rune(cell[at:])[0])
		before, after, _ := strings.Cut(cell, string(rune(sign)))
		if strings.ContainsFunc(before, unicode.IsDigit) == strings.ContainsFunc(after, unicode.IsDigit) {
			return cell, 0
		}
		number = strings.TrimSpace(before) + strings.TrimSpace(after)
	}
	if strings.HasPrefix(number, "(") && strings.HasSuffix(number, ")") {
		number = "-" + number[1:len(number)-1]
	}
	return number, sign
}

// stripUnits leaves bare numbers in the assets' cells, and returns each asset's
// unit. It comes before any cell is read, since a table tells 1,234 from 1.234
// by looking at all the others.
func (h *history) stripUnits() ([]unit, error) {
	units := make([]unit, len(h.assets))
	for k, column := range h.assets {
		heading, example := input.Quote(h.Header[column]), ""
		for _, row := range h.Rows {
			row, cell := h.locate(row, column), row.Cells[column]
			number, sign := splitUnit(cell)
			row.Cells[column] = number
			switch {
			case !strings.ContainsAny(number, "123456789"): // Zero and a hole fit any unit.
			case sign == percent && h.prices:
				return nil, h.At(row.Line).Errorf("column %s holds the percentage %s; name the file with the key returns if it holds returns", heading, input.Quote(cell))
			case sign != percent && sign != 0 && !h.prices:
				return nil, h.At(row.Line).Errorf("column %s holds the amount %s; name the file with the key prices if it holds prices", heading, input.Quote(cell))
			case example == "":
				units[k], example = sign, cell
			case sign != units[k]:
				return nil, h.At(row.Line).Errorf("column %s holds both %s and %s; write all its %ss in one unit", heading, input.Quote(example), input.Quote(cell), h.noun())
			}
		}
	}
	return units, nil
}

// readColumn returns an asset's prices or returns, with percentages as fractions.
func (h *history) readColumn(column int, sign unit) ([]float64, error) {
	values := make([]float64, len(h.Rows))
	for t, row := range h.Rows {
		row = h.locate(row, column)
		value, err := h.Bounded(row, column)
		switch {
		case err != nil && table.IsHole(row.Cells[column]):
			return nil, h.explainHole(t, column)
		case err != nil:
			return nil, err
		case h.prices && value <= 0:
			return nil, h.At(row.Line).Errorf("the price of %s%s is %s, but a price must be above 0; correct it, or name the file with the key returns if it holds returns",
				input.Quote(h.Header[column]), h.on(row), input.FormatNumber(value))
		case sign == percent:
			value /= 100
		}
		values[t] = value
	}
	return values, nil
}

// on gives a row's date, if it has one, to follow an asset's name.
func (h *history) on(row table.Row) string {
	if h.date < 0 {
		return ""
	}
	return " on " + input.Clip(row.Cells[h.date], 40)
}

// explainHole describes the earliest hole of a column, which is in row t.
func (h *history) explainHole(t, column int) error {
	row, name, noun := h.Rows[t], input.Quote(h.Header[column]), h.noun()
	at := h.At(row.Line)
	count, run := 0, 0 // of all the column's holes, and of those that start at t without a break
	for later, row := range h.Rows[t:] {
		if table.IsHole(row.Cells[column]) {
			count++
			if run == later {
				run++
			}
		}
	}
	switch {
	case run == len(h.Rows):
		return h.At(h.HeaderLine).Errorf("column %s has no %ss at all; remove it", name, noun)
	case !slices.ContainsFunc(h.assets, func(column int) bool { return !table.IsHole(row.Cells[column]) }):
		return at.Errorf("no asset has a %s%s; delete the row", noun, h.on(row))
	case run > 1 && t == 0:
		return at.Errorf("the %ss of %s start only%s (line %d); delete the %d earlier rows, or the column", noun, name, h.on(h.Rows[run]), h.Rows[run].Line, run)
	case run > 1 && t+run == len(h.Rows):
		return at.Errorf("the %ss of %s end%s (line %d); delete the %d later rows, or the column", noun, name, h.on(h.Rows[t-1]), h.Rows[t-1].Line, run)
	}
	more := ""
	if count > 1 {
		more = fmt.Sprintf(", the first of %d holes in its column", count)
	}
	return at.Errorf("the %s of %s%s is missing%s; fill it in, or delete the row or the column", noun, name, h.on(row), more)
}
