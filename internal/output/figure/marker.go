package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// palette is that of Okabe and Ito (2008) for colour-blind readers, without its pale yellow.
var palette = [...]color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0x00, 0x00, 0x00, 0xff},
	{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
}

// shapes has a length prime to that of palette, so 56 fronts all look different.
// All but the first are open, so that points of several fronts can coincide.
var shapes = [...]draw.GlyphDrawer{
	dot{}, polygon{4, 45}, polygon{3, 90}, spokes{4, 45}, polygon{4, 0}, spokes{4, 0}, polygon{3, -90}, spokes{3, 90},
}

const (
	smallestRadius, largestRadius vg.Length = 0.8, 2.6
	// openSize is how much larger than a dot an open marker is, to show around it.
	openSize = 1.8
	// openLine is the width of an open marker's lines relative to its radius.
	openLine = 0.2
)

// markerFor returns the marker for the front with the given index. Markers
// shrink as more points share a panel of the given width.
func markerFor(index, points int, width vg.Length) draw.GlyphStyle {
	const crowding = 0.7
	radius := vg.Length(crowding * math.Sqrt(float64(width)) / math.Cbrt(float64(points)))
	radius = min(largestRadius, max(smallestRadius, radius))
	if index%len(shapes) != 0 {
		radius *= openSize
	}
	return draw.GlyphStyle{Color: palette[index%len(palette)], Radius: radius, Shape: shapes[index%len(shapes)]}
}

// dot is a filled circle of four Bézier curves, which PDF fills without a seam.
type dot struct{}

func (dot) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, centre vg.Point) {
	const handle = 4 * (math.Sqrt2 - 1) / 3
	from := vg.Point{X: style.Radius}
	var path vg.Path
	path.Move(centre.Add(from))
	for range 4 {
		to := vg.Point{X: -from.Y, Y: from.X}
		path.CubeTo(centre.Add(from).Add(to.Scale(handle)), centre.Add(to).Add(from.Scale(handle)), centre.Add(to))
		from = to
	}
	c.Fill(path)
}

// polygon is an open regular polygon whose first corner lies at an angle in degrees.
type polygon struct {
	corners int
	angle   float64
}

func (p polygon) corner(i int, centre vg.Point, radius vg.Length) vg.Point {
	sin, cos := math.Sincos(math.Pi * (p.angle/180 + 2*float64(i)/float64(p.corners)))
	return centre.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
}

func (p polygon) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, centre vg.Point) {
	var path vg.Path
	path.Move(p.corner(0, centre, style.Radius))
	for i := 1; i < p.corners; i++ {
		path.Line(p.corner(i, centre, style.Radius))
	}
	path.Close()
	c.SetLineWidth(openLine * style.Radius)
	c.Stroke(path)
}

// spokes are lines from the centre of a polygon to its corners.
type spokes polygon

func (s spokes) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, centre vg.Point) {
	var path vg.Path
	for i := range s.corners {
		path.Move(centre)
		path.Line(polygon(s).corner(i, centre, style.Radius))
	}
	c.SetLineWidth(openLine * style.Radius)
	c.Stroke(path)
}

// drawMarkers draws a marker at each place, except where one that was drawn
// lies so near that no eye could tell them apart. That keeps large figures small.
func drawMarkers(c draw.Canvas, style draw.GlyphStyle, places []vg.Point) {
	cell := style.Radius / 4
	drawn := make(map[[2]int]bool)
	c.SetColor(style.Color)
	for _, place := range places {
		if key := [2]int{int(place.X / cell), int(place.Y / cell)}; !drawn[key] {
			drawn[key] = true
			style.Shape.DrawGlyph(&c, style, place)
		}
	}
}
