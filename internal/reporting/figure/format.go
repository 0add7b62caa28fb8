package figure

import (
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The formats.
const (
	PNG = "png"
	SVG = "svg"
	PDF = "pdf"
)

// MaxObjectives is the most objectives whose pairs fit a figure.
const MaxObjectives = 20

// A PNG has the resolution for print, unless that would exceed maxPixels a side.
const (
	printDPI  = 300
	maxPixels = 3600
)

// FormatOf returns the format that the extension of path names.
func FormatOf(path string) (string, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if format != PNG && format != SVG && format != PDF {
		return "", fmt.Errorf("%s: unknown plot format; end the name in .png, .svg or .pdf", path)
	}
	return format, nil
}

// render writes a page of the given size. The note names any letters that it cannot show.
func render(w io.Writer, format string, size vg.Point, drawPage func(draw.Canvas)) (note string, err error) {
	width, height := size.X, size.Y
	var canvas vg.CanvasWriterTo
	switch format {
	case SVG:
		canvas = &portableSVG{Canvas: vgsvg.New(width, height)}
	case PDF:
		canvas = outlinedPDF{vgpdf.New(width, height)}
	case PNG:
		dpi := max(1, min(printDPI, int(maxPixels*vg.Inch/max(width, height))))
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))}
	default:
		return "", fmt.Errorf("unknown plot format %q; want %q, %q or %q", format, PNG, SVG, PDF)
	}
	checked := &proofreader{CanvasWriterTo: canvas}
	c := draw.New(checked)
	c.SetColor(color.White)
	c.Fill(c.Path())
	drawPage(c)
	_, err = canvas.WriteTo(w)
	return checked.note(format), err
}

// portableSVG keeps its layout on systems that lack our font: it names others
// of the same widths, and states the width of each text.
type portableSVG struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *portableSVG) FillString(face font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, face.Width(text))
	c.Canvas.FillString(face, at, text)
}

// WriteTo edits the markup of vgsvg, which escapes < and " in the texts themselves.
func (c *portableSVG) WriteTo(w io.Writer) (int64, error) {
	var plain, edited strings.Builder
	if _, err := c.Canvas.WriteTo(&plain); err != nil {
		return 0, err
	}
	const family = `"font-family:Liberation Sans`
	rest := strings.ReplaceAll(plain.String(), family, family+",Arial,Helvetica,sans-serif")
	for _, width := range c.widths {
		var before string
		before, rest, _ = strings.Cut(rest, "<text ")
		fmt.Fprintf(&edited, `%s<text textLength="%.2f" lengthAdjust="spacingAndGlyphs" `, before, width)
	}
	n, err := io.WriteString(w, edited.String()+rest)
	return int64(n), err
}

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
