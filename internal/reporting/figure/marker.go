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

// palette is that of Okabe and Ito (2008) for colour-blind readers, without its pale yellow.
var palette = [...]color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0x00, 0x00, 0x00, 0xff},
	{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
}

// shape is the outline of a marker.
type shape struct {
	draw.GlyphDrawer
	// room is the share of its radius that is free for other markers.
	room float64
}

// shapes go to the fronts from the largest to the smallest. All but the first
// are open. Their number is prime to that of the colours.
var shapes = [...]shape{
	{dot{}, 0}, {polygon{4, 45}, math.Sqrt2 / 2}, {polygon{24, 0}, 1}, {polygon{4, 0}, math.Sqrt2 / 2},
	{spokes{4, 45}, 0.8}, {polygon{6, 0}, 1}, {polygon{3, 90}, 0.8}, {spokes{4, 0}, 0.8},
}

const (
	smallestRadius, largestRadius vg.Length = 0.8, 2.6
	// smallestColoured is the least radius at which a dot's colour can be read.
	smallestColoured vg.Length = 1.3
	// widestRadius is where markers stop growing to enclose others.
	widestRadius vg.Length = 10
	// openSize is how much larger than a dot an open marker is, to look as heavy.
	openSize = 1.8
	// openLine is the width of an open marker's lines relative to its radius, up to widestLine.
	openLine             = 0.2
	widestLine vg.Length = 0.8
)

// markersFor returns a marker for each front, in a panel of the given width and no smaller than given.
// The front with most points gets dots, and each smaller front a marker that
// encloses those before it, so that all show where their points coincide.
func markersFor(fronts []reporting.Front, width, smallest vg.Length) []draw.GlyphStyle {
	// Each enclosing marker leaves a clearance, and the dots shrink to make room.
	const clearance, shrinking = 0.45, 0.25
	markers := make([]draw.GlyphStyle, len(fronts))
	order := reporting.Sequence(0, len(fronts))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(len(fronts[j].Points), len(fronts[i].Points)) })
	var enclosed vg.Length
	for rank, index := range order {
		next, radius := shapes[rank%len(shapes)], max(smallest, dotRadius(len(fronts[index].Points), width))
		if next.room == 0 {
			radius = max(smallest, radius/(1+shrinking*vg.Length(max(len(fronts)-2, 0))))
		} else {
			nested := (enclosed + clearance + lineWidth(enclosed)/2) / vg.Length(next.room)
			if len(fronts[index].Points) < len(fronts[order[0]].Points)/2 { // A few points must stand out among many.
				nested = max(nested, openSize*radius)
			}
			radius = min(nested, widestRadius)
		}
		markers[index] = draw.GlyphStyle{Color: palette[index%len(palette)], Radius: radius, Shape: next.GlyphDrawer}
		enclosed = radius
	}
	return markers
}

// dotRadius shrinks as more points share a panel of the given width.
func dotRadius(points int, width vg.Length) vg.Length {
	const crowding = 0.7
	radius := vg.Length(crowding * math.Sqrt(float64(width)) / math.Cbrt(float64(points)))
	return min(largestRadius, radius)
}

// inLegend returns the marker at the size that a legend shows.
func inLegend(marker draw.GlyphStyle) draw.GlyphStyle {
	marker.Radius = largestRadius
	if marker.Shape != (dot{}) {
		marker.Radius *= openSize
	}
	return marker
}

func lineWidth(radius vg.Length) vg.Length { return min(openLine*radius, widestLine) }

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
	c.SetLineWidth(lineWidth(style.Radius))
	c.Stroke(path)
}

// spokes are lines to the corners of a polygon, which leave its centre free for a dot.
type spokes polygon

func (s spokes) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, centre vg.Point) {
	var path vg.Path
	for i := range s.corners {
		path.Move(polygon(s).corner(i, centre, style.Radius/4))
		path.Line(polygon(s).corner(i, centre, style.Radius))
	}
	c.SetLineWidth(lineWidth(style.Radius))
	c.Stroke(path)
}

// drawMarker draws one marker.
func drawMarker(c draw.Canvas, style draw.GlyphStyle, place vg.Point) {
	c.SetColor(style.Color)
	style.Shape.DrawGlyph(&c, style, place)
}
