package figure

import (
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// Distances along and beside an axis, in points.
const (
	tickLength vg.Length = 3
	// labelGap separates ticks, their labels and the title.
	labelGap vg.Length = 4
	// tickPitch is the least distance between ticks.
	tickPitch vg.Length = 17
	// tickGap is the least distance between labels that stand side by side.
	tickGap vg.Length = 12
)

// mostTicks keeps a long axis from looking like a ruler.
const mostTicks = 10

// axis is an objective laid along one side of a panel.
type axis struct {
	scale
	length vg.Length
	// offsets are where the ticks lie along the axis, and labels their values.
	offsets []vg.Length
	labels  []label
	// title has one or two lines.
	title []label
}

// newAxis returns the axis for objective k of the points.
func newAxis(o reporting.Objective, points [][]float64, k int, length vg.Length, horizontal bool) axis {
	a := axis{length: length}
	if len(points) > 0 {
		low, high := reporting.Range(points, k)
		a.scale = newScale(low, high, reporting.AreWhole(points, k))
		a.addTicks(horizontal)
	}
	a.title = title(o, a.exponent, length)
	return a
}

// addTicks labels as many round values as there is room for.
func (a *axis) addTicks(horizontal bool) {
	for _, t := range a.ticks(func(ticks []tick) bool {
		pitch := max(tickPitch, a.length/mostTicks)
		for _, t := range ticks {
			if horizontal {
				pitch = max(pitch, newLabel(labelSize, t.text).width()+tickGap)
			}
		}
		return vg.Length(ticks[1].position-ticks[0].position)*a.length >= pitch
	}) {
		a.offsets = append(a.offsets, vg.Length(t.position)*a.length)
		a.labels = append(a.labels, newLabel(labelSize, t.text))
	}
}

// title returns "volume (10⁶ m³), maximize", on two lines if one is too long.
func title(o reporting.Objective, exponent int, room vg.Length) []label {
	name := newLabel(titleSize, o.Title())
	if exponent != 0 {
		name.head, name.tail = reporting.Printable(o.Name)+" (×10", ")"
		name.exponent = typeset(strconv.Itoa(exponent), false)
		if o.Unit != "" {
			name.tail = " " + reporting.Printable(o.Unit) + ")"
		}
	}
	if o.Sense == reporting.UnknownSense {
		return []label{name.fitted(room)}
	}
	if line := name.followedBy(", " + o.Sense.Verb()); line.width() <= room {
		return []label{line}
	}
	return []label{name.fitted(room), newLabel(labelSize, o.Sense.Verb())}
}

// offset returns where a value lies along the axis.
func (a axis) offset(value float64) vg.Length { return vg.Length(a.position(value)) * a.length }

func (a axis) titleDepth() vg.Length { return vg.Length(len(a.title)) * lineHeight * titleSize }

// labelDepth is how far the labels of a horizontal axis reach below the panel.
const labelDepth = tickLength + labelGap + labelSize + labelGap

// labelWidth is how far the labels of a vertical axis reach left of the panel.
func (a axis) labelWidth() vg.Length {
	var widest vg.Length
	for _, l := range a.labels {
		widest = max(widest, l.width())
	}
	return tickLength + labelGap + widest + labelGap
}

// overhang is how far the labels of a horizontal axis reach past either end.
func (a axis) overhang() (left, right vg.Length) {
	for i, l := range a.labels {
		left = max(left, l.width()/2-a.offsets[i])
		right = max(right, a.offsets[i]+l.width()/2-a.length)
	}
	return left, right
}

// drawBelow labels the panel whose lower left corner is origin.
func (a axis) drawBelow(c draw.Canvas, origin vg.Point) {
	for i, offset := range a.offsets {
		x := origin.X + offset
		c.StrokeLine2(frameLine(), x, origin.Y, x, origin.Y-tickLength)
		a.labels[i].draw(c, vg.Point{X: x, Y: origin.Y - tickLength - labelGap - capitalHeight*labelSize/2}, alignCentre)
	}
	for i, line := range a.title {
		y := origin.Y - labelDepth - (vg.Length(i)+0.5)*lineHeight*titleSize
		line.draw(c, vg.Point{X: origin.X + a.length/2, Y: y}, alignCentre)
	}
}

// drawLeft labels the panel whose lower left corner is origin. The title ends at titleEdge.
func (a axis) drawLeft(c draw.Canvas, origin vg.Point, titleEdge vg.Length) {
	for i, offset := range a.offsets {
		y := origin.Y + offset
		c.StrokeLine2(frameLine(), origin.X, y, origin.X-tickLength, y)
		a.labels[i].draw(c, vg.Point{X: origin.X - tickLength - labelGap, Y: y}, alignRight)
	}
	for i, line := range a.title {
		x := titleEdge - a.titleDepth() + (vg.Length(i)+0.4)*lineHeight*titleSize
		line.drawUpward(c, vg.Point{X: x, Y: origin.Y + a.length/2})
	}
}
