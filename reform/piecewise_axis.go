package reform

import (
	"strconv"
	"strings"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// axis writes a variable as a convex combination of the ends of one of its pieces.
// It lists the weights in three ways, each of which sums to 1.
type axis struct {
	name   label
	extent extent
	// on is the weight of all pieces but the off value.
	on *expr.Node
	// ends has each end of each piece, points each breakpoint, and pieces each piece at its lower end.
	ends, points, pieces []support
}

// support is a value of a variable with its weight.
type support struct {
	at     float64
	weight *expr.Node
	piece  expr.Interval // that at lies in
	off    bool
}

// addAxis states, with a binary reached[k] for "in piece k or a later one",
//
//	left[k] + right[k] = reached[k] - reached[k+1],  v = sum of left[k]*lower[k] + right[k]*upper[k].
//
// All vertices of its relaxation are integral, and branching on a binary splits the range in two.
// After an off value, reached is the indicator, so the weights of the on range sum to that.
func (b pieceBuilder) addAxis(v *expr.Variable, e extent, breakpoints int) *axis {
	x, pieces := &axis{name: labelOf(v), extent: e, on: expr.Const(1)}, e.pieces(breakpoints)
	reached := expr.Const(1)
	for k, piece := range pieces {
		next, off := expr.Const(0), e.switched && k == 0
		if off && e.indicator.binary != nil {
			next = e.indicator.node()
		} else if k+1 < len(pieces) {
			next = b.share(x.name.with("reaches", k+1), true)
		}
		if off {
			x.on = next
		}
		b.addPiece(x, support{piece.Lower, expr.Difference(reached, next), piece, off})
		reached = next
	}
	if e.indicator.binary != v {
		// Distances from the first value keep the row well scaled for a narrow range far from zero.
		position := expr.Flat{Constant: pieces[0].Lower}
		for _, point := range x.points {
			position.Add(point.at-pieces[0].Lower, point.weight)
		}
		b.require(x.name.with("position"), 0, expr.Var(v), b.node(position))
	}
	return x
}

// addPiece shares out the weight of a piece among its ends.
func (b pieceBuilder) addPiece(x *axis, whole support) {
	k := len(x.pieces)
	x.pieces = append(x.pieces, whole)
	left, right := whole, whole
	if whole.piece.Width() == 0 {
		if whole.weight.Op == expr.OpSum && !whole.off {
			b.require(x.name.with("piece", k), noLimit, expr.Const(0), whole.weight)
		}
		x.ends, x.points = append(x.ends, whole), append(x.points, whole)
		return
	}
	left.weight = b.share(x.name.with("left", k), false)
	right.at, right.weight = whole.piece.Upper, b.share(x.name.with("right", k), false)
	b.require(x.name.with("piece", k), 0, plus(left.weight, right.weight), whole.weight)
	x.ends = append(x.ends, left, right)
	if k > 0 && x.pieces[k-1].piece.Width() > 0 {
		shared := &x.points[len(x.points)-1]
		shared.weight = plus(shared.weight, left.weight)
	} else {
		x.points = append(x.points, left)
	}
	x.points = append(x.points, right)
}

func plus(a, b *expr.Node) *expr.Node { return expr.Sum(0, []float64{1, 1}, []*expr.Node{a, b}) }

// vertices returns the places where a function of this variable alone has a weight.
func (x *axis) vertices() []vertex {
	vertices := make([]vertex, len(x.points))
	for i := range x.points {
		vertices[i] = vertex{&x.points[i], &support{}, x.points[i].weight}
	}
	return vertices
}

// pieceBuilder adds to a program.
type pieceBuilder struct{ *program.Program }

// node returns the linear part of f.
func (b pieceBuilder) node(f expr.Flat) *expr.Node {
	return f.Affine(func(j int) *expr.Node { return expr.Var(b.Variables()[j]) })
}

// share adds a variable in [0, 1].
func (b pieceBuilder) share(name label, integer bool) *expr.Node {
	for b.HasVariable(name.String()) {
		name.stem += "_"
	}
	return expr.Var(b.AddVariable(expr.Variable{Name: name.String(), Upper: 1, Integer: integer}))
}

// require adds the row lower <= left - right <= 0.
func (b pieceBuilder) require(name label, lower float64, left, right *expr.Node) {
	row := expr.Flatten(left)
	row.Add(-1, right)
	shift := row.Constant
	row.Constant = 0
	b.AddConstraint(program.Constraint{Name: name.String(), Body: b.node(row), Lower: lower - shift, Upper: 0 - shift})
}

// label is a name such as flow[francis,3], in its two parts.
type label struct{ stem, subscripts string }

func labelOf(v *expr.Variable) label {
	if stem, rest, found := strings.Cut(v.Name, "["); found && strings.HasSuffix(rest, "]") {
		return label{stem, "," + strings.TrimSuffix(rest, "]")}
	}
	return label{stem: v.Name}
}

// with returns the label with a suffix to its stem and more subscripts, which it counts from 1.
func (l label) with(suffix string, indices ...int) label {
	l.stem += "_" + suffix
	for _, i := range indices {
		l.subscripts += "," + strconv.Itoa(i+1)
	}
	return l
}

func (l label) String() string {
	if l.subscripts == "" {
		return l.stem
	}
	return l.stem + "[" + l.subscripts[1:] + "]"
}
