package figure

import (
	"fmt"
	"io"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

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
