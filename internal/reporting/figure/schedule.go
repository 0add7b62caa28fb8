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
	// Strips that stand side by side are smaller.
	panelWidth  vg.Length = 330
	panelHeight vg.Length = 66
	curveWidth  vg.Length = 1.1
	// sampleLength is that of the piece of a curve in the legend.
	sampleLength vg.Length = 11
)

// labelledRows is how often the times are repeated down a page with several columns.
const labelledRows = 3

// Schedule is quantities over time, each in a strip of its own.
type Schedule struct {
	Caption string
	// Periods are two or more ascending numbers.
	Periods []float64
	// Times, if it is not empty, has the start of each period.
	Times reporting.Timeline
	// Strips fill rows of so many Columns, where zero stands for one.
	Strips  []Strip
	Columns int
}

// Strip is one quantity, with a curve for each unit or item that has it.
type Strip struct {
	Name, Unit string
	// Title stands above a strip that has one curve.
	Title  string
	Curves []Curve
}

// Curve has a value for each period, or NaN.
type Curve struct {
	Name   string
	Values []float64
}

// WriteSchedule draws the strips row by row. Each value is a step that
// is as wide as its period. The note is that of [Write].
func WriteSchedule(w io.Writer, format string, s Schedule) (note string, err error) {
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

	// titleEdges has an entry for each column.
	titleEdges []vg.Length

	strip, size vg.Point
}

func layOutSchedule(s Schedule) *schedulePage {
	p := &schedulePage{Schedule: s, borders: bordersOf(s.Periods), strip: vg.Point{X: stripWidth, Y: stripHeight}}
	if p.Columns = max(p.Columns, 1); p.Columns > 1 {
		p.strip = vg.Point{X: panelWidth, Y: panelHeight}
	}
	p.layOutTime()
	for _, strip := range s.Strips {
		p.addStrip(strip)
	}
	p.corners = make([]vg.Point, len(s.Strips))
	pastLeft, pastRight := p.time.overhang()
	for column := range p.Columns {
		labelWidth, titleDepth := pastLeft, vg.Length(0)
		for i := column; i < len(s.Strips); i += p.Columns {
			labelWidth, titleDepth = max(labelWidth, p.axes[i].labelWidth()), max(titleDepth, p.axes[i].titleDepth())
		}
		p.titleEdges = append(p.titleEdges, p.size.X+pageMargin+vg.Length(min(column, 1))*panelGap+titleDepth)
		for i := column; i < len(s.Strips); i += p.Columns {
			p.corners[i].X = p.titleEdges[column] + labelWidth
		}
		p.size.X = p.titleEdges[column] + labelWidth + p.strip.X + pastRight
	}
	p.size.Y = pageMargin + p.time.titleDepth()
	for first := (len(s.Strips) - 1) / p.Columns * p.Columns; first >= 0; first -= p.Columns {
		if p.isLabelled(first) {
			p.size.Y += labelDepth
		}
		var above vg.Length
		for i := first; i < min(first+p.Columns, len(s.Strips)); i++ {
			if p.corners[i].Y, above = p.size.Y, max(above, p.legends[i].height); s.Strips[i].Title != "" {
				above = max(above, legendRow+labelGap)
			}
		}
		p.size.Y += p.strip.Y + above + panelGap/vg.Length(p.Columns)
	}
	p.caption = newLabel(titleSize, reporting.Printable(s.Caption)).fitted(p.size.X - pastRight - p.corners[0].X)
	p.size = p.size.Add(vg.Point{X: pageMargin, Y: lineHeight*titleSize + pageMargin})
	return p
}

// layOutTime labels the axis of time with the series' own times, or else with the numbers of the periods.
func (p *schedulePage) layOutTime() {
	const timePitch = 48
	span := scale{low: p.borders[0], high: p.borders[len(p.Periods)]}
	span.whole = !slices.ContainsFunc(p.Periods, func(t float64) bool { return t != math.Trunc(t) })
	p.time = axis{scale: span, length: p.strip.X, title: []label{newLabel(titleSize, "period")}}
	ticks := p.Times.Ticks(int(p.strip.X / timePitch))
	if ticks == nil {
		p.time.addTicks(true)
		return
	}
	p.time.title[0].head = "time, from " + p.Times.Texts()[0]
	for _, t := range ticks {
		p.time.offsets, p.time.labels = append(p.time.offsets, p.time.offset(p.borders[t.Index])), append(p.time.labels, newLabel(labelSize, t.Text))
	}
}

func (p *schedulePage) addStrip(strip Strip) {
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
	a := newAxis(reporting.Objective{Name: strip.Name, Unit: strip.Unit}, values, 0, p.strip.Y, false)
	if p.Columns > 1 { // Its title may reach into the gaps between the rows.
		a.title = title(reporting.Objective{Name: strip.Name, Unit: strip.Unit}, a.exponent, p.strip.Y+legendRow)
	}
	p.axes, p.legends = append(p.axes, a), append(p.legends, newLegend(names, p.strip.X))
}

// isLabelled reports whether the times stand below a strip.
func (p *schedulePage) isLabelled(strip int) bool {
	row, rows := strip/p.Columns, (len(p.Strips)+p.Columns-1)/p.Columns
	return row == rows-1 || p.Columns > 1 && row%labelledRows == 1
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
		drawFrame(c, vg.Rectangle{Min: corner, Max: corner.Add(p.strip)}, p.time.offsets, p.axes[i].offsets)
		for j, curve := range strip.Curves {
			c.StrokeLines(curveStyle(j, len(strip.Curves)), p.steps(i, curve.Values)...)
		}
		p.axes[i].drawLeft(c, corner, p.titleEdges[i%p.Columns])
		p.legends[i].draw(c, corner.Add(vg.Point{Y: p.strip.Y + p.legends[i].height - labelGap/2}), func(j int, left vg.Point) {
			c.StrokeLine2(curveStyle(j, len(strip.Curves)), left.X, left.Y, left.X+sampleLength, left.Y)
		})
		newLabel(titleSize, reporting.Printable(strip.Title)).fitted(p.strip.X).draw(c, corner.Add(vg.Point{Y: p.strip.Y + (legendRow+labelGap)/2}), alignLeft)
		if time := p.time; p.isLabelled(i) {
			if i+p.Columns < len(p.Strips) {
				time.title = nil
			}
			time.drawBelow(c, corner)
		}
	}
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
