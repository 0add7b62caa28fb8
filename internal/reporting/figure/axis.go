package figure

import (
	"math"
	"strconv"
	"strings"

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
		pitch, nearest := tickPitch, 1.0
		if !a.logarithmic { // whose ticks are uneven, and so fewer
			pitch = max(pitch, a.length/mostTicks)
		}
		for i, t := range ticks {
			if horizontal {
				pitch = max(pitch, t.label().width()+tickGap)
			}
			if i > 0 {
				nearest = min(nearest, t.position-ticks[i-1].position)
			}
		}
		return vg.Length(nearest)*a.length >= pitch
	}) {
		a.offsets = append(a.offsets, vg.Length(t.position)*a.length)
		a.labels = append(a.labels, t.label())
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

const (
	// margin is the part of the data's range that is left free at either end.
	margin = 0.05
	// flatRange is the relative range below which values count as one.
	flatRange = 1e-13
	// Values from plainFrom up to plainBelow are labelled as they are.
	plainFrom, plainBelow = 1e-2, 1e6
	// Large values that differ by less than narrowRange, relatively, are labelled
	// in full up to wholeBelow: 70,000,100 reads better than 70.0001 millions.
	narrowRange, wholeBelow = 1e-3, 1e13
	// groupedFrom is the size from which thousands are grouped.
	groupedFrom = 1e4
	// leastExponent keeps 10^exponent a normal number.
	leastExponent = -306
)

// scale is the interval that an axis shows, in units of 10^exponent.
type scale struct {
	low, high float64
	exponent  int
	// whole says that all values are whole numbers, and so must the ticks be.
	whole bool
	// logarithmic says that low and high are logarithms to the base 10.
	logarithmic bool
}

// tick is a round value on an axis. Its position runs from 0 to 1.
type tick struct {
	position float64
	// The exponent, if there is one, is raised after the text.
	text, exponent string
}

func (t tick) label() label { return label{size: labelSize, head: t.text, exponent: t.exponent} }

// newScale returns a scale for values from low to high.
func newScale(low, high float64, whole bool) scale {
	var s scale
	size := max(-low, high)
	narrow := high > low && high-low < narrowRange*size && size < wholeBelow
	if size > 0 && size < plainFrom || size >= plainBelow && !narrow {
		// A multiple of three that brings the size to between 0.5 and 500.
		s.exponent = max(leastExponent, 3*int(math.Floor((math.Log10(size)+math.Log10(2))/3)))
	}
	s.whole = whole && s.exponent == 0
	unit := math.Pow10(s.exponent)
	low, high, size = low/unit, high/unit, size/unit
	pad := margin * (high - low)
	if high-low <= flatRange*size {
		pad = margin * size
		if s.whole {
			pad = max(pad, 1+margin)
		}
	}
	s.low, s.high = low-pad, high+pad
	return s
}

// position returns where a value lies on the axis, from 0 to 1.
func (s scale) position(value float64) float64 {
	if s.logarithmic {
		value = math.Log10(value)
	}
	return (value/math.Pow10(s.exponent) - s.low) / (s.high - s.low)
}

// ticks returns the multiples of the finest round step that fits accepts, or
// else of the coarsest one that leaves two of them. The round steps are 1, 2
// and 5 times a power of ten.
func (s scale) ticks(fits func([]tick) bool) []tick {
	if s.logarithmic {
		return s.logTicks(fits)
	}
	power := int(math.Floor(math.Log10(s.high-s.low))) - 1
	if s.whole {
		power = max(power, 0)
	}
	var finer []tick
	for ; ; power++ {
		for _, digit := range []float64{1, 2, 5} {
			ticks := s.multiples(digit, power)
			if len(ticks) < 2 {
				return finer
			}
			if fits(ticks) {
				return ticks
			}
			finer = ticks
		}
	}
}

// multiples returns a tick at each multiple of digit * 10^power.
func (s scale) multiples(digit float64, power int) []tick {
	step := digit * math.Pow10(power)
	var ticks []tick
	for i := int64(math.Ceil(s.low / step)); float64(i)*step <= s.high; i++ {
		value := float64(i) * step
		ticks = append(ticks, tick{
			position: (value - s.low) / (s.high - s.low),
			text:     typeset(strconv.FormatFloat(value, 'f', max(0, -power), 64), max(-s.low, s.high) >= groupedFrom),
		})
	}
	return ticks
}

// grouped returns a count with its thousands grouped.
func grouped(count int) string { return typeset(strconv.Itoa(count), true) }

// typeset gives a decimal number true minus signs and, if asked, groups its thousands.
func typeset(number string, inGroups bool) string {
	if inGroups {
		end := strings.IndexAny(number+".", ".e")
		first := len(number) - len(strings.TrimPrefix(number, "-"))
		for i := end - 3; i > first; i -= 3 {
			number = number[:i] + "," + number[i:]
		}
	}
	return strings.ReplaceAll(number, "-", "−")
}
