package portfolio

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

const oneColumnEach = "the table needs one column for each asset, with its closing prices"

// refuseBars looks for the open, high, low and close of one asset, whatever their
// headings. By their mean prices they are neighbours, with the low and the high outside.
func (h *history) refuseBars(prices [][]float64) error {
	const reach = 6 // leaves room for an adjusted close and an average
	sums, order := make([]float64, len(prices)), make([]int, len(prices))
	for k, column := range prices {
		sums[k] = floats.Sum(column)
	}
	floats.Argsort(sums, order)
	name := func(k int) string { return input.Quote(h.Header[h.assets[k]]) }
	for i, low := range order {
		for j := i + 3; j < min(i+reach, len(order)); j++ {
			high, between := order[j], order[i+1:j]
			for _, open := range between {
				for _, last := range between {
					if open != last && areBars(prices[open], prices[high], prices[low], prices[last]) {
						return h.At(h.HeaderLine).Errorf("by their numbers, the columns %s, %s, %s and %s are the open, high, low and close of one asset; %s",
							name(open), name(high), name(low), name(last), oneColumnEach)
					}
				}
			}
		}
	}
	return nil
}

// areBars reports whether the high and the low enclose the others, about as tightly as
// the price moves, and each period opens near the last close. Different assets may keep
// their order too, but each is nearer to its own last price than to another's.
func areBars(open, high, low, last []float64) bool {
	const (
		strays      = 0.05 // the share of rows that vendors get wrong
		widestRange = 6    // in moves from close to close; it is 2 for a random walk
		fewRows     = 10
	)
	var outside, ranges, moves, gaps, steps float64
	for t := range open {
		if min(open[t], last[t]) < low[t] || max(open[t], last[t]) > high[t] {
			if outside++; outside > strays*float64(len(open)) {
				return false
			}
		}
		if t > 0 {
			ranges, moves = ranges+high[t]-low[t], moves+math.Abs(last[t]-last[t-1])
			gaps, steps = gaps+math.Abs(open[t]-last[t-1]), steps+math.Abs(open[t]-open[t-1])
		}
	}
	nearer := 0.9
	if len(open) < fewRows {
		nearer = 0.5
	}
	return ranges <= widestRange*moves && gaps < nearer*steps
}
