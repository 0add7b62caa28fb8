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

// Sizes on the page, in points. Up to four objectives fill the width of a
// printed column of text; more make the page larger, not the panels smaller.
const (
	panelsWidth   vg.Length = 380
	singleHeight  vg.Length = 260
	smallestPanel vg.Length = 120
	panelGap      vg.Length = 10
	pageMargin    vg.Length = 6
	// lineRow is the height of a front that has one objective.
	lineRow vg.Length = 36
)

// page is a lower triangle of panels that share their axes. The panel in row r
// and column c, counted from the top left, shows objective r+1 against c.
type page struct {
	fronts  []reporting.Front
	markers []draw.GlyphStyle
	// points holds the points of all fronts.
	points [][]float64
	// rows is empty for one objective, whose panel has no vertical axis.
	columns, rows []axis
	legend        legend

	size, panelSize vg.Point
	// origin is the lower left corner of the lower left panel.
	origin vg.Point
	// columnGap is wide enough to keep the labels of neighbouring columns apart.
	columnGap vg.Length
	// titleEdge is where the titles of the rows end.
	titleEdge vg.Length
}

func layOut(objectives []reporting.Objective, fronts []reporting.Front) *page {
	p := &page{fronts: fronts, columnGap: panelGap}
	for _, front := range fronts {
		p.points = append(p.points, front.Points...)
	}
	across := max(1, len(objectives)-1)
	p.panelSize = panelSize(len(objectives), len(fronts))
	p.markers = markersFor(fronts, p.panelSize.X)
	for k := range across {
		p.columns = append(p.columns, newAxis(objectives[k], p.points, k, p.panelSize.X, true))
	}
	for k := 1; k < len(objectives); k++ {
		p.rows = append(p.rows, newAxis(objectives[k], p.points, k, p.panelSize.Y, false))
	}

	var labelWidth, rowTitle, columnTitle, pastRight vg.Length
	for _, row := range p.rows {
		labelWidth, rowTitle = max(labelWidth, row.labelWidth()), max(rowTitle, row.titleDepth())
	}
	for k, column := range p.columns {
		columnTitle = max(columnTitle, column.titleDepth())
		left, right := column.overhang()
		if k == 0 {
			labelWidth = max(labelWidth, left)
		} else {
			p.columnGap = max(p.columnGap, pastRight+labelGap+left)
		}
		pastRight = right
	}
	p.titleEdge = pageMargin + rowTitle
	p.origin = vg.Point{X: p.titleEdge + labelWidth, Y: pageMargin + columnTitle + labelDepth}
	topRight := p.corner(0, across-1).Add(p.panelSize)
	p.legend = newLegend(fronts, topRight.X-p.origin.X)
	p.size = topRight.Add(vg.Point{X: pastRight + pageMargin, Y: p.legend.height + pageMargin})
	return p
}

func panelSize(objectives, fronts int) vg.Point {
	switch objectives {
	case 1:
		return vg.Point{X: panelsWidth, Y: vg.Length(fronts) * lineRow}
	case 2:
		return vg.Point{X: panelsWidth, Y: singleHeight}
	}
	side := max(smallestPanel, (panelsWidth+panelGap)/vg.Length(objectives-1)-panelGap)
	return vg.Point{X: side, Y: side}
}

// corner returns the lower left corner of a panel.
func (p *page) corner(row, column int) vg.Point {
	return p.origin.Add(vg.Point{
		X: vg.Length(column) * (p.panelSize.X + p.columnGap),
		Y: vg.Length(len(p.columns)-1-row) * (p.panelSize.Y + panelGap),
	})
}

func (p *page) draw(c draw.Canvas) {
	for row := range p.columns {
		for column := range row + 1 {
			p.drawPanel(c, row, column)
		}
	}
	for k, column := range p.columns {
		column.drawBelow(c, p.corner(len(p.columns)-1, k))
	}
	for k, row := range p.rows {
		row.drawLeft(c, p.corner(k, 0), p.titleEdge)
	}
	p.legend.draw(c, vg.Point{X: p.origin.X, Y: p.size.Y - pageMargin}, func(i int, left vg.Point) {
		drawMarkers(c, inLegend(p.markers[i]), []vg.Point{left.Add(vg.Point{X: legendMarker / 3})})
	})
}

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
