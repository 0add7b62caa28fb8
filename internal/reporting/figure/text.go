package figure

import (
	"image/color"
	"math"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// Sizes of text, in points.
const (
	titleSize    vg.Length = 10.5
	labelSize    vg.Length = 9
	smallestSize vg.Length = 7
)

// Proportions of text, relative to its size.
const (
	capitalHeight = 0.7
	lineHeight    = 1.25
	exponentSize  = 0.72
	exponentRise  = 0.38
)

// Where a label lies relative to its anchor, as a fraction of its width.
const (
	alignLeft   = 0
	alignCentre = 0.5
	alignRight  = 1
)

// typeface is parsed on first use, which most runs never make.
var typeface = sync.OnceValue(func() *opentype.Font {
	outlines, _ := opentype.Parse(liberationsansregular.TTF) // The embedded font is valid.
	return outlines
})

// label is a line of text: a head, then perhaps a raised exponent, and a tail.
type label struct {
	size                 vg.Length
	head, exponent, tail string
}

func newLabel(size vg.Length, text string) label { return label{size: size, head: text} }

func (l label) face(scale vg.Length) *font.Face {
	return &font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: l.size * scale}, Face: typeface()}
}

func (l label) width() vg.Length {
	return l.face(1).Width(l.head) + l.face(exponentSize).Width(l.exponent) + l.face(1).Width(l.tail)
}

// followedBy returns l with more text, in as few pieces as it can.
func (l label) followedBy(text string) label {
	if l.exponent == "" {
		l.head += text
	} else {
		l.tail += text
	}
	return l
}

// fitted returns l no wider than room: in smaller letters, and if that is not
// enough, without the middle of its head.
func (l label) fitted(room vg.Length) label {
	if l.width() <= room {
		return l
	}
	l.size = max(smallestSize, vg.Length(math.Floor(float64(2*l.size*room/l.width())))/2)
	head := []rune(l.head)
	for keep := min(len(head)/2, int(room)); l.width() > room && keep >= 0; keep-- {
		l.head = string(head[:keep]) + "…" + string(head[len(head)-keep:])
	}
	return l
}

// draw centres the capitals of l on the height of the anchor.
func (l label) draw(c draw.Canvas, anchor vg.Point, align vg.Length) {
	c.SetColor(color.Black)
	pen := anchor.Sub(vg.Point{X: align * l.width(), Y: capitalHeight * l.size / 2})
	write := func(text string, scale, rise vg.Length) {
		face := l.face(scale)
		pen.X += face.Width(text)
		if text = strings.TrimLeft(text, " "); text != "" { // SVG drops leading blanks.
			c.FillString(*face, pen.Add(vg.Point{X: -face.Width(text), Y: rise * l.size}), text)
		}
	}
	write(l.head, 1, 0)
	write(l.exponent, exponentSize, exponentRise)
	write(l.tail, 1, 0)
}

// drawUpward draws l reading from the bottom up, centred on the anchor.
func (l label) drawUpward(c draw.Canvas, anchor vg.Point) {
	c.Push()
	c.Translate(anchor)
	c.Rotate(math.Pi / 2)
	l.draw(c, vg.Point{}, alignCentre)
	c.Pop()
}

// remarkHeight is the room for a remark at the foot of a page.
const remarkHeight = lineHeight*smallestSize + labelGap

func drawRemark(c draw.Canvas, remark label, left vg.Length) {
	remark.draw(c, vg.Point{X: left, Y: pageMargin + smallestSize/2}, alignLeft)
}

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
