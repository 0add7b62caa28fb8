package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/regret"
)

const (
	// axisPitch is the least distance between parallel axes, and axisHeight their length.
	axisPitch, axisHeight vg.Length = 88, 230
	// headingHeight has room for a name and a sense.
	headingHeight = 2*lineHeight*titleSize + labelGap
	// mostLines is how many lines of a front can still be told apart.
	mostLines = 400
	// A front of up to opaqueLines has solid lines. More grow fainter and thinner.
	opaqueLines           = 40
	boldestLine vg.Length = 1.3
)

// parallelPage is an upright axis for each objective, with its best value on top.
type parallelPage struct {
	*subject
	axes []axis
	// lines has the points of each front that are drawn.
	lines  [][][]float64
	bar    *colourBar
	legend legend
	remark label

	// origin is the lower end of the first axis.
	origin, size vg.Point
	pitch        vg.Length
}

func layOutParallel(s *subject) *parallelPage {
	p := &parallelPage{subject: s, bar: newColourBar(s, axisHeight), pitch: max(axisPitch, panelsWidth/vg.Length(len(s.objectives)))}
	for k, o := range s.objectives {
		a := s.axis(k, axisHeight, false)
		a.title = []label{title(reporting.Objective{Name: o.Name, Unit: o.Unit}, a.exponent, p.pitch-labelGap)[0]}
		if o.Sense != reporting.UnknownSense {
			a.title = append(a.title, newLabel(labelSize, o.Sense.Verb()+" ↑"))
		}
		p.axes = append(p.axes, a)
	}
	drawn := 0
	for _, front := range s.fronts {
		lines := front.Points
		if len(lines) > mostLines {
			lines = nil
			for _, i := range regret.New(front).Sample(mostLines) {
				lines = append(lines, front.Points[i])
			}
		}
		p.lines, drawn = append(p.lines, lines), drawn+len(lines)
	}
	p.origin = vg.Point{X: pageMargin + max(p.pitch/2, p.axes[0].labelWidth()), Y: pageMargin}
	if drawn < len(s.points) {
		p.remark = newLabel(smallestSize, grouped(drawn)+" of "+grouped(len(s.points))+" points are drawn, spread evenly over the front.")
		p.origin.Y += remarkHeight
	}
	width := p.foot(len(p.axes)-1).X + p.pitch/2
	p.legend = newLegend(s.fronts, width-p.origin.X)
	p.size = vg.Point{X: width + p.bar.width() + pageMargin, Y: p.origin.Y + axisHeight + headingHeight + p.legend.height + pageMargin}
	return p
}

// foot returns the lower end of axis k.
func (p *parallelPage) foot(k int) vg.Point { return p.origin.Add(vg.Point{X: vg.Length(k) * p.pitch}) }

// place returns the point on the page for an offset along axis k.
func (p *parallelPage) place(k int, offset vg.Length) vg.Point {
	if p.objectives[k].Sense == reporting.Minimize {
		offset = axisHeight - offset
	}
	return p.foot(k).Add(vg.Point{Y: offset})
}

func (p *parallelPage) draw(c draw.Canvas) {
	order := reporting.Sequence(0, len(p.fronts))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(p.lines[b]), len(p.lines[a])) })
	for _, index := range order {
		for _, i := range shuffled(len(p.lines[index])) {
			p.drawLine(c, index, p.lines[index][i])
		}
	}
	for k := range p.axes {
		p.drawAxis(c, k)
	}
	p.bar.draw(c, vg.Point{X: p.size.X - pageMargin, Y: p.origin.Y + axisHeight})
	p.legend.draw(c, vg.Point{X: p.origin.X, Y: p.size.Y - pageMargin}, func(i int, left vg.Point) {
		style := draw.LineStyle{Color: palette[i%len(palette)], Width: boldestLine}
		if p.bar != nil && i == p.largest {
			style.Color = rampColour(0.5)
		}
		c.StrokeLine2(style, left.X, left.Y, left.X+sampleLength, left.Y)
	})
	drawRemark(c, p.remark, p.origin.X)
}

func (p *parallelPage) drawLine(c draw.Canvas, front int, point []float64) {
	ink := palette[front%len(palette)]
	if p.bar != nil && front == p.largest {
		ink = p.bar.colourOf(point)
	}
	weight := min(1, math.Cbrt(opaqueLines/float64(len(p.lines[front]))))
	corners := make([]vg.Point, len(p.axes))
	for k, a := range p.axes {
		corners[k] = p.place(k, a.offset(point[k]))
	}
	c.StrokeLines(draw.LineStyle{
		Color: color.NRGBA{ink.R, ink.G, ink.B, uint8(weight * math.MaxUint8)},
		Width: boldestLine * vg.Length(weight*math.Sqrt(weight)),
	}, corners)
}

// drawAxis sets each label on a pale patch, since lines run under it.
func (p *parallelPage) drawAxis(c draw.Canvas, k int) {
	const patchOpacity = 0xd8
	a, foot := p.axes[k], p.foot(k)
	c.StrokeLine2(frameLine(), foot.X, foot.Y, foot.X, foot.Y+axisHeight)
	for i, offset := range a.offsets {
		at := p.place(k, offset)
		end := at.Sub(vg.Point{X: tickLength + labelGap/2})
		patch := vg.Rectangle{Min: end.Sub(vg.Point{X: a.labels[i].width() + 1, Y: labelSize / 2}), Max: end.Add(vg.Point{X: 1, Y: labelSize / 2})}
		c.SetColor(color.NRGBA{math.MaxUint8, math.MaxUint8, math.MaxUint8, patchOpacity})
		c.Fill(patch.Path())
		c.StrokeLine2(frameLine(), at.X, at.Y, at.X-tickLength, at.Y)
		a.labels[i].draw(c, end, alignRight)
	}
	for i, line := range a.title {
		line.draw(c, foot.Add(vg.Point{Y: axisHeight + headingHeight - (vg.Length(i)+0.5)*lineHeight*titleSize}), alignCentre)
	}
}
