package figure

import (
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/pareto-minlp/pareto/internal/reporting"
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

// Write draws one or more fronts: on a line for one objective, in one panel for
// two, and in a panel for each pair for more.
func Write(w io.Writer, format string, fronts ...reporting.Front) error {
	page := layOut(fronts[0].Objectives, fronts)
	return render(w, format, page.size, page.draw)
}

// render writes a page of the given size.
func render(w io.Writer, format string, size vg.Point, drawPage func(draw.Canvas)) error {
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
		return fmt.Errorf("unknown plot format %q; want %q, %q or %q", format, PNG, SVG, PDF)
	}
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	drawPage(c)
	_, err := canvas.WriteTo(w)
	return err
}
