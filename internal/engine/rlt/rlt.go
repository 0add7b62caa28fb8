package rlt

import (
	"maps"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/extended"
	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// mostRows limits the rows that are made, since each is checked at every node.
const mostRows = 2000

// Rows returns the RLT rows for which the form already has all the products.
func Rows(form *extended.Form) (rows []sparse.Row) {
	products := map[int]map[int]int{} // the Aux, by one factor and then the other
	for _, part := range form.Parts {
		for k, j := range part.Args() {
			if part.Shape != nil {
				break
			}
			if products[j] == nil {
				products[j] = map[int]int{}
			}
			products[j][part.Args()[1-k]] = part.Aux
		}
	}
	for _, row := range form.Rows {
		if len(row.Entries) < 2 {
			continue
		}
		for _, y := range slices.Sorted(maps.Keys(products[row.Entries[0].Index])) {
			if len(rows) < mostRows {
				rows = append(rows, multiply(row, y, form.Bounds(y), products[y])...)
			}
		}
	}
	return rows
}

// multiply returns (row - side)*(y - bound) <= 0, with the signs that make it so, for each side and bound.
func multiply(row sparse.Row, y int, bounds expr.Interval, products map[int]int) (rows []sparse.Row) {
	var timesY expr.Flat
	for _, e := range row.Entries {
		aux, found := products[e.Index]
		if !found {
			return nil
		}
		timesY.AddVariable(e.Value, aux)
	}
	sides := expr.Sides(row)
	for _, rowSign := range [2]float64{1, -1} {
		for _, sign := range [2]float64{1, -1} {
			side, bound := rowSign*sides.Times(rowSign).Upper, sign*bounds.Times(sign).Lower
			if !expr.Finite(side) || !expr.Finite(bound) {
				continue
			}
			product := expr.Flat{Constant: side * bound}
			product.AddLinear(1, timesY)
			product.AddLinear(-bound, expr.Flat{Linear: row.Entries})
			rows = append(rows, product.Plus(-side, y).Times(rowSign*sign).Row(math.Inf(-1), 0))
		}
	}
	return rows
}
