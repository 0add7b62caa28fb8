package figure

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// Distances in the legend, in points.
const (
	legendRow    vg.Length = 14
	legendMarker vg.Length = 14
	legendGap    vg.Length = 14
)

// legend names the fronts in rows above the panels, where it hides no point.
type legend struct {
	names []label
	// places are the left ends of the entries, from the top left corner.
	places []vg.Point
	height vg.Length
}

// newLegend returns a legend of the given width. A lone front needs none.
func newLegend(fronts []reporting.Front, width vg.Length) legend {
	var l legend
	if len(fronts) < 2 {
		return l
	}
	pen := vg.Point{Y: -legendRow / 2}
	for _, front := range fronts {
		name := newLabel(labelSize, reporting.Printable(front.Name)).fitted(width - legendMarker)
		if pen.X > 0 && pen.X+legendMarker+name.width() > width {
			pen = vg.Point{Y: pen.Y - legendRow}
		}
		l.names, l.places = append(l.names, name), append(l.places, pen)
		pen.X += legendMarker + name.width() + legendGap
	}
	l.height = -pen.Y + legendRow/2 + labelGap
	return l
}

// draw writes the names, and has drawSample show what each stands for at the left end of its entry.
func (l legend) draw(c draw.Canvas, topLeft vg.Point, drawSample func(index int, left vg.Point)) {
	for i, name := range l.names {
		place := topLeft.Add(l.places[i])
		drawSample(i, place)
		name.draw(c, place.Add(vg.Point{X: legendMarker}), alignLeft)
	}
}
