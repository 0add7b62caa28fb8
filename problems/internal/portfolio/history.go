package portfolio

import (
	"slices"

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
}

// readHistory estimates the market from T returns: their arithmetic mean, and
// their sample covariance with the divisor T-1.
func readHistory(file table.File, prices bool) (*market, error) {
	t, err := file.Table("date")
	if err != nil {
		return nil, err
	}
	h := &history{Table: t, prices: prices}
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
	returns := mat.NewDense(len(h.assets), periods, nil)
	for k, column := range h.assets {
		values, err := h.readColumn(column, units[k])
		if err == nil && h.prices {
			values, err = h.changes(column, values)
		}
		if err != nil {
			return nil, err
		}
		returns.SetRow(k, values)
	}
	if !h.prices && !slices.Contains(units, percent) && looksLikePrices(returns) {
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

func looksLikePrices(returns *mat.Dense) bool {
	const enoughToTell, hugeGain = 20, 0.5
	_, periods := returns.Dims()
	return periods >= enoughToTell && mat.Min(returns) > hugeGain
}
