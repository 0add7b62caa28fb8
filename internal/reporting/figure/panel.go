package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

func frameLine() draw.LineStyle { return draw.LineStyle{Color: color.Gray{Y: 0x30}, Width: 0.6} }
func gridLine() draw.LineStyle  { return draw.LineStyle{Color: color.Gray{Y: 0xe4}, Width: 0.4} }

// drawFrame draws a frame with grid lines at the given offsets from its lower left corner.
func drawFrame(c draw.Canvas, frame vg.Rectangle, across, up []vg.Length) {
	for _, x := range across {
		c.StrokeLine2(gridLine(), frame.Min.X+x, frame.Min.Y, frame.Min.X+x, frame.Max.Y)
	}
	for _, y := range up {
		c.StrokeLine2(gridLine(), frame.Min.X, frame.Min.Y+y, frame.Max.X, frame.Min.Y+y)
	}
	c.SetLineStyle(frameLine())
	c.Stroke(frame.Path())
}

func (p *page) drawPanel(c draw.Canvas, row, column int) {
	corner := p.corner(row, column)
	frame := vg.Rectangle{Min: corner, Max: corner.Add(p.panelSize)}
	var heights []vg.Length
	if len(p.rows) > 0 {
		heights = p.rows[row].offsets
	}
	drawFrame(c, frame, p.columns[column].offsets, heights)
	if len(p.points) == 0 {
		newLabel(titleSize, "no points").draw(c, corner.Add(p.panelSize.Scale(0.5)), alignCentre)
	}
	places := make([][]vg.Point, len(p.fronts))
	for index, front := range p.fronts {
		for _, point := range front.Points {
			place := vg.Point{X: p.columns[column].offset(point[column]), Y: p.height(row, index, point)}
			places[index] = append(places[index], corner.Add(place))
		}
	}
	for _, index := range p.drawingOrder(places) {
		drawMarkers(c, p.markers[index], places[index])
		if points := p.fronts[index].Points; len(points) == 1 && (len(p.points) == 1 || len(p.rows) == 0) {
			p.drawValues(c, frame, places[index][0], points[0], row, column)
		}
	}
}

// height returns how high in its panel a point of the front with the given index lies.
func (p *page) height(row, index int, point []float64) vg.Length {
	if len(p.rows) == 0 {
		return p.panelSize.Y - (vg.Length(index)+0.65)*lineRow
	}
	return p.rows[row].offset(point[row+1])
}

// drawingOrder lists the fronts so that each stays visible where they coincide.
// Dense fronts, whose markers merge into a band, lie below the sparse ones, and
// within either group smaller markers lie on top of larger ones.
func (p *page) drawingOrder(places [][]vg.Point) []int {
	var dense, sparse []int
	for index, marker := range p.markers {
		if len(onePerCell(places[index], 2*marker.Radius)) < len(places[index])/2 {
			dense = append(dense, index)
		} else {
			sparse = append(sparse, index)
		}
	}
	for _, group := range [][]int{dense, sparse} {
		slices.SortStableFunc(group, func(a, b int) int { return cmp.Compare(p.markers[b].Radius, p.markers[a].Radius) })
	}
	return append(dense, sparse...)
}

// drawValues writes the coordinates of a lone point above it, inside the frame.
func (p *page) drawValues(c draw.Canvas, frame vg.Rectangle, place vg.Point, point []float64, row, column int) {
	value := func(k int) string {
		const digits = 7
		return typeset(reporting.Rounded(point[k], digits), math.Abs(point[k]) >= groupedFrom)
	}
	text := value(column)
	if len(p.rows) > 0 {
		text = "(" + text + "; " + value(row+1) + ")"
	}
	l := newLabel(labelSize, text).fitted(p.panelSize.X - 2*labelGap)
	reach := l.width()/2 + labelGap
	x := min(max(place.X, frame.Min.X+reach), frame.Max.X-reach)
	l.draw(c, vg.Point{X: x, Y: place.Y + lineHeight*labelSize}, alignCentre)
}
