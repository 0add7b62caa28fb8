package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// viridis holds every tenth of the colour map of van der Walt and Smith (2015), which grows
// steadily lighter and so survives grey print. Its last tenth is too pale on white.
var viridis = [...][3]float64{
	{68, 1, 84}, {72, 36, 117}, {65, 68, 135}, {53, 95, 141}, {42, 120, 142},
	{33, 145, 140}, {34, 168, 132}, {68, 191, 112}, {122, 209, 81}, {189, 223, 38},
}

// rampColour returns the colour at a position from 0 to 1.
func rampColour(position float64) color.RGBA {
	place := min(max(position, 0), 1) * float64(len(viridis)-1)
	below := min(int(place), len(viridis)-2)
	channel := func(i int) uint8 {
		return uint8(math.Round(viridis[below][i] + (place-float64(below))*(viridis[below+1][i]-viridis[below][i])))
	}
	return color.RGBA{channel(0), channel(1), channel(2), math.MaxUint8}
}

const barWidth vg.Length = 9

// barSteps is how many colours make a bar look smooth.
const barSteps = 64

// colourBar is the key to the colours: an upright bar with its axis on the left.
type colourBar struct {
	axis
	objective int
}

// newColourBar returns nil unless an objective gives the colours.
func newColourBar(s *subject, length vg.Length) *colourBar {
	if s.colour < 0 {
		return nil
	}
	return &colourBar{s.axis(s.colour, length, false), s.colour}
}

func (b *colourBar) colourOf(point []float64) color.RGBA {
	return rampColour(b.position(point[b.objective]))
}

// width includes a gap on the left.
func (b *colourBar) width() vg.Length {
	if b == nil {
		return 0
	}
	return panelGap + b.titleDepth() + b.labelWidth() + barWidth
}

func (b *colourBar) draw(c draw.Canvas, topRight vg.Point) {
	if b == nil {
		return
	}
	bar := vg.Rectangle{Min: topRight.Sub(vg.Point{X: barWidth, Y: b.length}), Max: topRight}
	for step := range barSteps { // Each step reaches to the top, so that no seam shows.
		rest := bar
		rest.Min.Y += b.length * vg.Length(step) / barSteps
		c.SetColor(rampColour((float64(step) + 0.5) / barSteps))
		c.Fill(rest.Path())
	}
	drawFrame(c, bar, nil, nil)
	b.drawLeft(c, bar.Min, bar.Min.X-b.labelWidth())
}
