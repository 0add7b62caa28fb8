package reform

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
)

// noLimit is the lower side of an inequality.
var noLimit = math.Inf(-1)

// vertex is a pair of supports with its weight.
type vertex struct {
	x, y   *support
	weight *expr.Node
}

// supports returns the values of x and of y at whose pairs the method weighs a function.
// The method rectangle jumps from one cell to the next, so its cells share no corners.
func supports(method string, x, y *axis) (columns, rows []support) {
	switch method {
	case oneDimensional:
		return x.points, y.pieces
	case triangle:
		return x.points, y.points
	}
	return x.ends, y.ends
}

// addGrid gives a weight to each pair of supports. Those of a column sum to the weight
// of its x, and those of a row to that of its y, so only the corners of one cell have any.
func (b pieceBuilder) addGrid(method string, x, y *axis) (vertices []vertex) {
	name := label{x.name.stem + "_" + y.name.stem, x.name.subscripts + y.name.subscripts}
	columns, rows := supports(method, x, y)
	together := x.extent.indicator.binary != nil && x.extent.indicator == y.extent.indicator
	inColumn, inRow := make([]expr.Flat, len(columns)), make([]expr.Flat, len(rows))
	var diagonals [4]expr.Flat
	for i := range columns {
		for j := range rows {
			v := vertex{x: &columns[i], y: &rows[j]}
			if together && v.x.off != v.y.off {
				continue
			}
			v.weight = b.share(name.with("weight", i, j), false)
			vertices = append(vertices, v)
			inColumn[i].Add(1, v.weight)
			inRow[j].Add(1, v.weight)
			if v.x.piece.Width() > 0 && v.y.piece.Width() > 0 {
				diagonals[(i-j)&3].Add(1, v.weight)
			}
		}
	}
	for i, column := range columns {
		b.require(name.with("column", i), 0, b.node(inColumn[i]), column.weight)
	}
	for j, row := range rows {
		b.require(name.with("row", j), 0, b.node(inRow[j]), row.weight)
	}
	if method == triangle {
		b.chooseTriangle(name, diagonals, x.on)
	}
	return vertices
}

// chooseTriangle keeps one of the corners (i+1, j) and (i, j+1) of the cell at
// zero. Their diagonals i-j differ by 2, and the other two corners lie on the one
// between. So with the weights summed by diagonal modulo 4, two binaries serve all
// cells: one chooses between the sums 0 and 2, and one between 1 and 3.
func (b pieceBuilder) chooseTriangle(name label, diagonals [4]expr.Flat, on *expr.Node) {
	for d := range 2 {
		if first, second := diagonals[d], diagonals[d+2]; first.Linear != nil && second.Linear != nil {
			side := b.share(name.with("side", d), true)
			b.require(name.with("diagonal", d), noLimit, b.node(first), side)
			b.require(name.with("diagonal", d+2), noLimit, b.node(second), expr.Difference(on, side))
		}
	}
}

// onRectangle returns the value at v of the plane that the method rectangle lays over its cell.
// The plane meets f at both corners with y0. Up to y1 it rises by the lesser of
// f(x0, y1) - f(x0, y0) and f(x1, y1) - f(x1, y0), or if low is good by the greater.
func (v vertex) onRectangle(f func(x, y float64) float64, lowIsGood bool) float64 {
	x, y := v.x.piece, v.y.piece
	if v.y.at == y.Lower {
		return f(v.x.at, y.Lower)
	}
	left, right := f(x.Lower, y.Upper)-f(x.Lower, y.Lower), f(x.Upper, y.Upper)-f(x.Upper, y.Lower)
	if lowIsGood {
		return f(v.x.at, y.Lower) + max(left, right)
	}
	return f(v.x.at, y.Lower) + min(left, right)
}
