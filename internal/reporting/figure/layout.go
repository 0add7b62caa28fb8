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
// and column c, counted from the top left, shows objective shown[r+1] against shown[c].
type page struct {
	*subject
	shown   []int
	markers []draw.GlyphStyle
	// rows is empty for one objective, whose panel has no vertical axis.
	columns, rows []axis
	// layers has the markers of each panel, by row and column.
	layers map[[2]int][]layer
	bar    *colourBar
	legend legend
	remark label

	size, panelSize vg.Point
	// origin is the lower left corner of the lower left panel.
	origin vg.Point
	// columnGap is wide enough to keep the labels of neighbouring columns apart.
	columnGap vg.Length
	// titleEdge is where the titles of the rows end.
	titleEdge vg.Length
}

// layer is the markers of a front in a panel.
type layer struct {
	front int
	// places has an entry for each point, from the panel's corner, and visible lists those that are drawn.
	places  []vg.Point
	visible []int
}

func layOut(s *subject) *page {
	p := &page{subject: s, shown: s.placed(), columnGap: panelGap}
	across, smallest := max(1, len(p.shown)-1), smallestRadius
	p.panelSize = panelSize(len(p.shown), len(s.fronts))
	if p.bar = newColourBar(s, p.panelSize.Y); p.bar != nil {
		smallest = smallestColoured
	}
	p.markers = markersFor(s.fronts, p.panelSize.X, smallest)
	for _, k := range p.shown[:across] {
		p.columns = append(p.columns, s.axis(k, p.panelSize.X, true))
	}
	for _, k := range p.shown[1:] {
		p.rows = append(p.rows, s.axis(k, p.panelSize.Y, false))
	}
	p.placeMarkers()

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
	if p.remark.head != "" {
		p.origin.Y += remarkHeight
	}
	topRight := p.corner(0, across-1).Add(p.panelSize)
	p.legend = newLegend(s.fronts, topRight.X-p.origin.X)
	if across == 1 { // Otherwise the bar stands in the empty corner.
		pastRight += p.bar.width()
	}
	p.size = topRight.Add(vg.Point{X: pastRight + pageMargin, Y: p.legend.height + pageMargin})
	return p
}

// placeMarkers fills the layers, and remarks on any points that make way for others.
func (p *page) placeMarkers() {
	p.layers = map[[2]int][]layer{}
	for row := range p.columns {
		for column := range row + 1 {
			layers := make([]layer, len(p.fronts))
			for index, front := range p.fronts {
				places := make([]vg.Point, len(front.Points))
				for i, point := range front.Points {
					places[i] = vg.Point{X: p.columns[column].offset(point[p.shown[column]]), Y: p.height(row, index, point)}
				}
				indices, thinned := visible(places, p.markers[index].Radius, p.panelSize.X)
				if layers[index] = (layer{index, places, indices}); thinned {
					p.remark = newLabel(smallestSize, "Where markers would overlap, only one is drawn.")
				}
			}
			p.layers[[2]int{row, column}] = p.inDrawingOrder(layers)
		}
	}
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
		marker := inLegend(p.markers[i])
		if p.bar != nil && i == p.largest {
			marker.Color = rampColour(0.5)
		}
		drawMarker(c, marker, left.Add(vg.Point{X: legendMarker / 3}))
	})
	p.bar.draw(c, vg.Point{X: p.size.X - pageMargin, Y: p.corner(0, 0).Y + p.panelSize.Y})
	drawRemark(c, p.remark, p.origin.X)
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
	for _, l := range p.layers[[2]int{row, column}] {
		marker, points := p.markers[l.front], p.fronts[l.front].Points
		for _, i := range l.visible {
			if p.bar != nil && l.front == p.largest {
				marker.Color = p.bar.colourOf(points[i])
			}
			drawMarker(c, marker, corner.Add(l.places[i]))
		}
		if len(points) == 1 && (len(p.points) == 1 || len(p.rows) == 0) {
			p.drawValues(c, frame, corner.Add(l.places[0]), points[0], row, column)
		}
	}
}

// height returns how high in its panel a point of the front with the given index lies.
func (p *page) height(row, index int, point []float64) vg.Length {
	if len(p.rows) == 0 {
		return p.panelSize.Y - (vg.Length(index)+0.65)*lineRow
	}
	return p.rows[row].offset(point[p.shown[row+1]])
}

// inDrawingOrder lists the layers so that each stays visible where they coincide.
// Dense fronts, whose markers merge into a band, lie below the sparse ones, and
// within either group smaller markers lie on top of larger ones.
func (p *page) inDrawingOrder(layers []layer) []layer {
	var dense, sparse []layer
	for _, l := range layers {
		if len(onePerCell(l.places, 2*p.markers[l.front].Radius)) < len(l.places)/2 {
			dense = append(dense, l)
		} else {
			sparse = append(sparse, l)
		}
	}
	for _, group := range [][]layer{dense, sparse} {
		slices.SortStableFunc(group, func(a, b layer) int { return cmp.Compare(p.markers[b.front].Radius, p.markers[a.front].Radius) })
	}
	return append(dense, sparse...)
}

// drawValues writes the coordinates of a lone point above it, inside the frame.
func (p *page) drawValues(c draw.Canvas, frame vg.Rectangle, place vg.Point, point []float64, row, column int) {
	value := func(k int) string {
		const digits = 7
		return typeset(reporting.Rounded(point[k], digits), math.Abs(point[k]) >= groupedFrom)
	}
	text := value(p.shown[column])
	if len(p.rows) > 0 {
		text = "(" + text + "; " + value(p.shown[row+1]) + ")"
	}
	l := newLabel(labelSize, text).fitted(p.panelSize.X - 2*labelGap)
	reach := l.width()/2 + labelGap
	x := min(max(place.X, frame.Min.X+reach), frame.Max.X-reach)
	l.draw(c, vg.Point{X: x, Y: place.Y + lineHeight*labelSize}, alignCentre)
}
