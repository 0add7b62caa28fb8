package figure

import (
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// outlinedPDF draws letters as shapes. vgpdf's own text garbles whatever is not
// ASCII, such as m³ or €, and embeds a whole font.
type outlinedPDF struct{ *vgpdf.Canvas }

func (c outlinedPDF) FillString(face font.Face, at vg.Point, text string) {
	var buffer sfnt.Buffer
	var path vg.Path
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	for i, r := range text {
		// A glyph that cannot be found or loaded is drawn as the font's empty box, or not at all.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		end := i + len(string(r))
		origin := vg.Point{X: at.X + face.Width(text[:end]) - face.Width(string(r)), Y: at.Y}
		appendOutline(&path, segments, origin, face.Font.Size/vg.Length(em))
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}

// appendOutline adds a TrueType glyph to path. PDF has only cubic curves: the
// quadratic from p with control q to r has the controls (p+2q)/3 and (r+2q)/3.
func appendOutline(path *vg.Path, segments sfnt.Segments, origin vg.Point, scale vg.Length) {
	place := func(p fixed.Point26_6) vg.Point {
		return origin.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(scale))
	}
	for _, segment := range segments {
		q := place(segment.Args[0])
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(q)
		case sfnt.SegmentOpQuadTo:
			p, r := (*path)[len(*path)-1].Pos, place(segment.Args[1])
			path.CubeTo(p.Add(q.Scale(2)).Scale(1.0/3), r.Add(q.Scale(2)).Scale(1.0/3), r)
		default:
			path.Line(q)
		}
	}
}
