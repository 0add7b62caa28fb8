package portfolio

import (
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// history is a table with a row for each date and a column for each asset.
type history struct {
	*table.Table
	// prices tells a table of prices from one of returns.
	prices bool
	// date is the column of dates, or -1.
	date   int
	assets []int
	// ignored marks the columns of other quotes than the closing price.
	ignored map[int]bool
	// lines holds the line of each cell of a table that was pivoted, by the line of its row and its column.
	lines map[[2]int]int
}

// readHistory estimates the market from T returns: their arithmetic mean, and
// their sample covariance with the divisor T-1.
func readHistory(file table.File, prices bool) (*market, error) {
	h := &history{prices: prices, ignored: map[int]bool{}}
	if err := h.open(file); err != nil {
		return nil, err
	}
	if err := h.findColumns(); err != nil {
		return nil, err
	}
	if err := h.putOldestFirst(); err != nil {
		return nil, err
	}
	returns, err := h.returns()
	if err != nil {
		return nil, err
	}
	assets := &market{covariance: &mat.SymDense{}}
	for k, column := range h.assets {
		assets.names = append(assets.names, h.Header[column])
		assets.mean = append(assets.mean, stat.Mean(returns.RawRowView(k), nil))
	}
	stat.CovarianceMatrix(assets.covariance, returns.T(), nil)
	return assets, nil
}

// noun is what a cell holds.
func (h *history) noun() string {
	if h.prices {
		return "price"
	}
	return "return"
}

// returns has a row for each asset and a column for each period.
func (h *history) returns() (*mat.Dense, error) {
	periods := len(h.Rows)
	if h.prices {
		periods--
	}
	if periods < 2 {
		return nil, h.At(h.HeaderLine).Errorf("a variance takes at least %d rows of %ss, and the table has %d", len(h.Rows)-periods+2, h.noun(), len(h.Rows))
	}
	units, err := h.stripUnits()
	if err != nil {
		return nil, err
	}
	returns, columns := mat.NewDense(len(h.assets), periods, nil), make([][]float64, len(h.assets))
	for k, column := range h.assets {
		values, err := h.readColumn(column, units[k])
		if columns[k] = values; err == nil && h.prices {
			values, err = h.changes(column, values)
		}
		if err != nil {
			return nil, err
		}
		returns.SetRow(k, values)
	}
	if h.prices {
		return returns, h.refuseBars(columns)
	}
	const enoughToTell, hugeGain = 20, 0.5
	if !slices.Contains(units, percent) && periods >= enoughToTell && mat.Min(returns) > hugeGain {
		return nil, h.At(h.HeaderLine).Errorf("every return is a gain of more than 50%%; name the file with the key prices if it holds prices, or add %% signs to percentages")
	}
	return returns, nil
}

// changes returns the simple returns p[t]/p[t-1] - 1 of a column's prices.
func (h *history) changes(column int, prices []float64) ([]float64, error) {
	returns := make([]float64, len(prices)-1)
	for t, before := range prices[:len(returns)] {
		returns[t] = (prices[t+1] - before) / before
		if returns[t] > input.MaxMagnitude {
			return nil, h.At(h.Rows[t+1].Line).Errorf("the price of %s rises from %g to %g, a return beyond the limit of %g",
				input.Quote(h.Header[column]), before, prices[t+1], input.MaxMagnitude)
		}
	}
	return returns, nil
}

// dateHeading matches the normalized heading of a first column that holds dates,
// even if they are whole numbers. R and pandas leave it blank or "Unnamed: 0".
var dateHeading = regexp.MustCompile(`^$|^unnamed:_0$|(^|_)(dates?|datum|fecha|datetime|timestamp)(_|$)|^(time|day|week|month|quarter|year|period)$`)

// fraction matches a heading that is a price or a return rather than a name.
// A whole number can be a name, as on the Tokyo exchange.
var fraction = regexp.MustCompile(`^[+-]?\d*([.,]\d+|[.,]?\d* ?%)$`)

// findColumns tells the dates from the assets.
func (h *history) findColumns() error {
	at, names := h.At(h.HeaderLine), input.Names{}
	if h.named("open") >= 0 && h.named("high") >= 0 && h.named("low") >= 0 {
		return at.Errorf("the columns open, high and low are quotes of one asset; %s", oneColumnEach)
	}
	for column, heading := range h.Header {
		if isDate(heading) || fraction.MatchString(heading) {
			return at.Errorf("the header holds %s where a name belongs; the table needs a first row that names the assets, and then a row for each date", input.Quote(heading))
		}
		if column == h.date || h.ignored[column] || h.isRowLabel(column) || h.IsUnused(column) || h.IsRemarks(column) || heading == "" && h.IsText(column) {
			continue
		}
		if err := h.checkAsset(column, names); err != nil {
			return err
		}
		h.assets = append(h.assets, column)
	}
	if len(h.assets) == 0 || len(h.assets) > mostAssets {
		return at.Errorf("the table has %d columns of %ss; it needs one for each asset, from 1 to %d", len(h.assets), h.noun(), mostAssets)
	}
	return nil
}

// findDates returns the column named "date", or else the first one if its
// heading or its first cell shows that it holds dates, or else -1.
func (h *history) findDates() (int, error) {
	if _, err := h.Find("date"); h.named("date") >= 0 || err != nil {
		return h.named("date"), err
	}
	first := 0
	for h.IsUnused(first) {
		first++
	}
	if next := first + 1; next < len(h.Header) && h.isRowLabel(first) && isDate(h.Rows[0].Cells[next]) && !isWhole(h.Rows[0].Cells[next]) {
		return next, nil
	}
	if isDate(h.Rows[0].Cells[first]) || dateHeading.MatchString(table.Normalize(h.Header[first])) {
		return first, nil
	}
	return -1, nil
}

// named returns the column with the first of the normalized headings that there is, or -1.
// Unlike Find, it sees the headings that open has put in place.
func (h *history) named(headings ...string) int {
	for _, name := range headings {
		if column := slices.IndexFunc(h.Header, func(heading string) bool { return table.Normalize(heading) == name }); column >= 0 {
			return column
		}
	}
	return -1
}

var labelHeading = regexp.MustCompile(`^$|^unnamed:_\d+(\.\d+)?$`)

// isRowLabel reports whether a column holds the numbers that pandas and R write before each row.
func (h *history) isRowLabel(column int) bool {
	heading := table.Normalize(h.Header[column])
	if heading == "index" || heading == "level_0" {
		return h.CountsRows(column)
	}
	isFirst := !slices.ContainsFunc(h.Header[:column], func(before string) bool { return !labelHeading.MatchString(table.Normalize(before)) })
	return labelHeading.MatchString(heading) && isFirst && !slices.ContainsFunc(h.Rows, func(row table.Row) bool { return !isWhole(row.Cells[column]) })
}

func isWhole(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }

func (h *history) checkAsset(column int, names input.Names) error {
	at, name := h.At(h.HeaderLine), h.Header[column]
	if name == "" {
		return at.Errorf("column %d has no heading; name its asset, or remove it", column+1)
	}
	if _, err := h.Find(name); err != nil {
		return err
	}
	if _, err := h.Heading(column); err != nil {
		return err
	}
	const enoughToTell = 5
	if len(h.Rows) >= enoughToTell && h.CountsRows(column) {
		return at.Errorf(`column %s numbers the rows, so it is not an asset; remove it, or name it "date" if there is no such column`, input.Quote(name))
	}
	if h.IsText(column) {
		return at.Errorf(`column %s holds text, not an asset's %ss; remove it, or name it "notes" to have it ignored`, input.Quote(name), h.noun())
	}
	return names.Add(at, "asset", name)
}
