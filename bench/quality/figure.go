package main

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"os"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/internal/reporting/figure"
)

const (
	panelWidth, panelHeight, footerHeight = 2.7 * vg.Inch, 2.3 * vg.Inch, 0.8 * vg.Inch
	leastPanels                           = 3 // The footer needs their width.
	dotsPerInch                           = 160
	// nothing is the height at which a method without points, or without a proof, is drawn.
	nothing = 5
	// margin is the factor by which the axes reach beyond their ticks.
	margin = 1.6
)

// styles differ in both shape and colour, for colour-blind readers. The markers nest.
var styles = map[string]draw.GlyphStyle{
	"pareto":     {Color: color.RGBA{0, 114, 178, 255}, Shape: draw.CircleGlyph{}, Radius: 2.5},
	"highs loop": {Color: color.RGBA{170, 68, 153, 255}, Shape: draw.TriangleGlyph{}, Radius: 5.5},
	"scip loop":  {Color: color.RGBA{213, 94, 0, 255}, Shape: draw.SquareGlyph{}, Radius: 4},
	"NSGA-II":    {Color: color.RGBA{0, 158, 115, 255}, Shape: draw.CrossGlyph{}, Radius: 4},
}

var shareTicks = plot.ConstantTicks{
	{Value: finest, Label: "≤ 0.01%"}, {Value: 1e-3, Label: "0.1%"}, {Value: 0.01, Label: "1%"},
	{Value: 0.1, Label: "10%"}, {Value: 1, Label: "≥ 100%"}, {Value: nothing, Label: "none"},
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func centred(size vg.Length) draw.TextStyle {
	return draw.TextStyle{Color: color.Black, Font: sans(size), Handler: plot.DefaultTextHandler, XAlign: draw.XCenter, YAlign: draw.YCenter}
}

// writeFigure draws a column for each instance, with the distance above the proven gap.
func writeFigure(path, format string, all []comparison) error {
	width, height := panelWidth*vg.Length(max(len(all), leastPanels)), 2*panelHeight+footerHeight
	canvas, err := draw.NewFormattedCanvas(width, height, format)
	if err != nil {
		return err
	}
	if format == figure.PNG {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	}
	var panels [2][]*plot.Plot
	var methods []string
	for _, c := range all {
		distances, gaps := newPanel(c), newPanel(c)
		distances.Title.Text = c.title
		for _, t := range slices.Backward(c.traces) {
			distances.Add(curve(t, func(s snapshot) float64 { return s.distance }))
			if t.method != "NSGA-II" {
				gaps.Add(curve(t, func(s snapshot) float64 { return s.gap }))
			}
		}
		for _, t := range c.traces {
			if !slices.Contains(methods, t.method) {
				methods = append(methods, t.method)
			}
		}
		panels[0], panels[1] = append(panels[0], distances), append(panels[1], gaps)
	}
	page := draw.New(canvas)
	tiles := draw.Tiles{Rows: 2, Cols: len(all), PadX: 12, PadY: 12, PadTop: 6, PadLeft: 24, PadRight: 10, PadBottom: footerHeight}
	for i, row := range panels {
		for j, panel := range row {
			panel.Draw(tiles.At(page, j, i))
		}
	}
	// The axes' own labels would give the panels unequal sizes.
	label := centred(10)
	label.Rotation = math.Pi / 2
	for i, name := range []string{"distance to the reference front", "proven gap"} {
		row := tiles.At(page, 0, i)
		page.FillText(label, vg.Point{X: tiles.PadLeft / 2, Y: row.Center().Y}, name)
	}
	drawFooter(page, methods)
	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return os.WriteFile(path, file.Bytes(), 0o644)
}

func newPanel(c comparison) *plot.Plot {
	p := plot.New()
	p.Title.TextStyle.Font, p.Title.Padding = sans(11), 6
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Scale, axis.Padding, axis.Tick.Length, axis.Tick.Label.Font = plot.LogScale{}, 0, 4, sans(9)
	}
	var ticks plot.ConstantTicks
	for _, share := range moments {
		seconds := share * c.limit.Seconds()
		ticks = append(ticks, plot.Tick{Value: seconds, Label: harness.Number(seconds)})
	}
	p.X.Tick.Marker, p.X.Min, p.X.Max = ticks, ticks[0].Value/margin, ticks[len(ticks)-1].Value*margin
	p.Y.Tick.Marker, p.Y.Min, p.Y.Max = shareTicks, finest/margin, nothing*margin
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{230}, color.Gray{230}
	p.Add(grid)
	return p
}

func curve(t trace, value func(snapshot) float64) (*plotter.Line, *plotter.Scatter) {
	var points plotter.XYs
	for _, s := range t.snapshots {
		y := min(max(value(s), finest), 1)
		if math.IsInf(value(s), 1) {
			y = nothing
		}
		points = append(points, plotter.XY{X: s.seconds, Y: y})
	}
	style := styles[t.method]
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: style.Color, Width: 1.3}}, &plotter.Scatter{XYs: points, GlyphStyle: style}
}

// drawFooter draws the label of the time axes, the legend and a note.
func drawFooter(page draw.Canvas, methods []string) {
	const entryWidth = 1.1 * vg.Inch
	text := centred(10)
	page.FillText(text, vg.Point{X: page.Center().X, Y: 0.85 * footerHeight}, "seconds on one thread")
	text.XAlign = draw.XLeft
	at := vg.Point{X: page.Center().X - entryWidth*vg.Length(len(methods))/2, Y: 0.5 * footerHeight}
	for _, method := range methods {
		page.DrawGlyph(styles[method], at.Add(vg.Point{X: 10}))
		page.FillText(text, at.Add(vg.Point{X: 20, Y: 1}), method)
		at.X += entryWidth
	}
	page.FillText(centred(9), vg.Point{X: page.Center().X, Y: 0.18 * footerHeight},
		"Lower is better. Both measures are shares of the objectives' ranges on the front. NSGA-II proves no gap.")
}
