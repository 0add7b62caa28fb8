package figure

import (
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// MaxStrips is the most quantities that a schedule shows.
const MaxStrips = 12

// Sizes of a schedule, in points.
const (
	stripWidth  vg.Length = 440
	stripHeight vg.Length = 84
	curveWidth  vg.Length = 1.1
	// sampleLength is that of the piece of a curve in the legend.
	sampleLength vg.Length = 11
)

// Schedule is quantities over time, each in a strip of its own.
type Schedule struct {
	Caption string
	// Periods are two or more ascending numbers.
	Periods []float64
	Strips  []Strip
}

// Strip is one quantity, with a curve for each unit or item that has it.
type Strip struct {
	Name, Unit string
	Curves     []Curve
}

// Curve has a value for each period, or NaN.
type Curve struct {
	Name   string
	Values []float64
}

// WriteSchedule draws the strips one below the other. Each value is a step that
// is as wide as its period.
func WriteSchedule(w io.Writer, format string, s Schedule) error {
	page := layOutSchedule(s)
	return render(w, format, page.size, page.draw)
}

// schedulePage is strips that share the axis of time.
type schedulePage struct {
	Schedule
	caption label
	time    axis
	// borders are where the periods begin and end.
	borders []float64
	// axes, legends and corners, which are the lower left ones, have an entry for each strip.
	axes    []axis
	legends []legend
	corners []vg.Point

	size      vg.Point
	titleEdge vg.Length
}

func layOutSchedule(s Schedule) *schedulePage {
	p := &schedulePage{Schedule: s, borders: bordersOf(s.Periods)}
	span := scale{low: p.borders[0], high: p.borders[len(s.Periods)]}
	span.whole = !slices.ContainsFunc(s.Periods, func(t float64) bool { return t != math.Trunc(t) })
	p.time = axis{scale: span, length: stripWidth, title: []label{newLabel(titleSize, "period")}}
	p.time.addTicks(true)
	p.caption = newLabel(titleSize, reporting.Printable(s.Caption)).fitted(stripWidth)

	labelWidth, pastRight := p.time.overhang()
	for _, strip := range s.Strips {
		var values [][]float64
		var names []reporting.Front
		for _, curve := range strip.Curves {
			names = append(names, reporting.Front{Name: curve.Name})
			for i, v := range curve.Values {
				if !math.IsNaN(v) {
					values = append(values, curve.Values[i:i+1])
				}
			}
		}
		if len(names) > len(palette)*len(dashes) { // Their styles repeat, so a legend would mislead.
			names = nil
		}
		a := newAxis(reporting.Objective{Name: strip.Name, Unit: strip.Unit}, values, 0, stripHeight, false)
		p.axes, p.legends = append(p.axes, a), append(p.legends, newLegend(names, stripWidth))
		labelWidth, p.titleEdge = max(labelWidth, a.labelWidth()), max(p.titleEdge, pageMargin+a.titleDepth())
	}
	pen := vg.Point{X: p.titleEdge + labelWidth, Y: pageMargin + p.time.titleDepth() + labelDepth}
	p.corners = make([]vg.Point, len(s.Strips))
	for i := range slices.Backward(s.Strips) {
		p.corners[i] = pen
		pen.Y += stripHeight + p.legends[i].height + panelGap
	}
	p.size = pen.Add(vg.Point{X: stripWidth + pastRight + pageMargin, Y: lineHeight*titleSize + pageMargin})
	return p
}

// bordersOf returns the places halfway between periods, and as far beyond the first and the last.
func bordersOf(periods []float64) []float64 {
	last := len(periods) - 1
	borders := []float64{periods[0] - (periods[1]-periods[0])/2}
	for i := range last {
		borders = append(borders, (periods[i]+periods[i+1])/2)
	}
	return append(borders, periods[last]+(periods[last]-periods[last-1])/2)
}

// dashes tell apart the curves that share a colour.
var dashes = [...][]vg.Length{nil, {3, 1.5}, {1, 1.5}}

// curveStyle makes each curve thinner than those under it, so that all show where they coincide.
func curveStyle(index, count int) draw.LineStyle {
	const widening, mostWidened = 0.6, 2
	return draw.LineStyle{
		Color:  palette[index%len(palette)],
		Dashes: dashes[index/len(palette)%len(dashes)],
		Width:  curveWidth + widening*vg.Length(min(count-1, mostWidened)*(count-1-index))/vg.Length(count),
	}
}

func (p *schedulePage) draw(c draw.Canvas) {
	p.caption.draw(c, vg.Point{X: p.corners[0].X, Y: p.size.Y - pageMargin - titleSize/2}, alignLeft)
	for i, strip := range p.Strips {
		corner := p.corners[i]
		drawFrame(c, vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: stripWidth, Y: stripHeight})}, p.time.offsets, p.axes[i].offsets)
		for j, curve := range strip.Curves {
			c.StrokeLines(curveStyle(j, len(strip.Curves)), p.steps(i, curve.Values)...)
		}
		p.axes[i].drawLeft(c, corner, p.titleEdge)
		p.legends[i].draw(c, corner.Add(vg.Point{Y: stripHeight + p.legends[i].height - labelGap/2}), func(j int, left vg.Point) {
			c.StrokeLine2(curveStyle(j, len(strip.Curves)), left.X, left.Y, left.X+sampleLength, left.Y)
		})
	}
	p.time.drawBelow(c, p.corners[len(p.Strips)-1])
}

// steps returns a line for each run of periods that have values.
func (p *schedulePage) steps(strip int, values []float64) (lines [][]vg.Point) {
	for t, v := range values {
		if math.IsNaN(v) {
			continue
		}
		if t == 0 || math.IsNaN(values[t-1]) {
			lines = append(lines, nil)
		}
		for _, border := range p.borders[t : t+2] {
			place := p.corners[strip].Add(vg.Point{X: p.time.offset(border), Y: p.axes[strip].offset(v)})
			lines[len(lines)-1] = append(lines[len(lines)-1], place)
		}
	}
	return lines
}
