package extended

import (
	"maps"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/engine/sparse"
	"github.com/pareto-minlp/pareto/internal/expr"
)

// mostMultiples limits the rows that addMultiples makes, since each is checked at every node.
const mostMultiples = 2000

// addMultiples multiplies a linear row by the distance of a variable from its bound,
// wherever the form already has all the products that this takes (Sherali and Adams 1999).
func (b *builder) addMultiples() {
	products := map[int]map[int]int{} // the Aux, by one factor and then the other
	for _, part := range b.Parts {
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
	for _, row := range b.Rows {
		if len(row.Entries) < 2 {
			continue
		}
		for _, y := range slices.Sorted(maps.Keys(products[row.Entries[0].Index])) {
			if len(b.RLT) < mostMultiples {
				b.multiplyRow(row, y, products[y])
			}
		}
	}
}

// multiplyRow adds (row - side)*(y - bound) <= 0, with the signs that make it so, for each side and bound.
func (b *builder) multiplyRow(row sparse.Row, y int, products map[int]int) {
	var timesY expr.Flat
	for _, e := range row.Entries {
		aux, found := products[e.Index]
		if !found {
			return
		}
		timesY.AddVariable(e.Value, aux)
	}
	sides := expr.Sides(row)
	for _, rowSign := range [2]float64{1, -1} {
		for _, sign := range [2]float64{1, -1} {
			side, bound := rowSign*sides.Times(rowSign).Upper, sign*b.bounds(y).Times(sign).Lower
			if !expr.Finite(side) || !expr.Finite(bound) {
				continue
			}
			product := expr.Flat{Constant: side * bound}
			product.AddLinear(1, timesY)
			product.AddLinear(-bound, expr.Flat{Linear: row.Entries})
			product.AddVariable(-side, y)
			b.RLT = append(b.RLT, product.Times(rowSign*sign).Row(math.Inf(-1), 0))
		}
	}
}
