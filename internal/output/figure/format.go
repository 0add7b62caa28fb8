package figure

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/pareto-minlp/pareto/internal/output"
)

// Format is a file format for figures.
type Format string

// The formats.
const (
	PNG Format = ".png"
	SVG Format = ".svg"
	PDF Format = ".pdf"
)

// MaxObjectives is the most objectives whose pairs fit a figure.
const MaxObjectives = 20

// A PNG has the resolution for print, unless that would exceed maxPixels a side.
const (
	printDPI  = 300
	maxPixels = 3600
)

// FormatOf returns the format that the extension of path names.
func FormatOf(path string) (Format, error) {
	format := Format(strings.ToLower(filepath.Ext(path)))
	if format != PNG && format != SVG && format != PDF {
		return "", fmt.Errorf("%s: unknown plot format; end the name in .png, .svg or .pdf", path)
	}
	return format, nil
}

// Write draws fronts that have the same objectives: on a line for one
// objective, in one panel for two, and in a panel for each pair for more.
func Write(w io.Writer, format Format, objectives []output.Objective, fronts []output.Series) error {
	letters, err := newTypeface()
	if err != nil {
		return err
	}
	page := layOut(letters, objectives, fronts)
	return render(w, format, page.size, page.draw)
}

// render writes a page of the given size.
func render(w io.Writer, format Format, size vg.Point, drawPage func(draw.Canvas)) error {
	width, height := size.X, size.Y
	var canvas vg.CanvasWriterTo
	switch format {
	case SVG:
		canvas = &portableSVG{Canvas: vgsvg.New(width, height)}
	case PDF:
		canvas = outlinedPDF{vgpdf.New(width, height)}
	default:
		dpi := max(1, min(printDPI, int(maxPixels*vg.Inch/max(width, height))))
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))}
	}
	drawPage(draw.New(canvas))
	_, err := canvas.WriteTo(w)
	return err
}
