package figure

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// mostNamedLetters keeps the note about missing letters to one line.
const mostNamedLetters = 12

// proofreader is a canvas that collects the letters which it cannot show.
type proofreader struct {
	vg.CanvasWriterTo
	missing []rune
}

// FillString counts Hebrew as missing: the font has it, but it would run from left to right.
func (c *proofreader) FillString(face font.Face, at vg.Point, text string) {
	for _, r := range text {
		glyph, _ := face.Face.GlyphIndex(nil, r) // An error leaves the empty box, which is glyph 0.
		if (glyph == 0 || unicode.Is(unicode.Hebrew, r)) && r != unicode.ReplacementChar && !slices.Contains(c.missing, r) {
			c.missing = append(c.missing, r)
		}
	}
	c.CanvasWriterTo.FillString(face, at, text)
}

// note is empty for SVG, whose text the viewer draws with its own fonts.
func (c *proofreader) note(format string) string {
	if len(c.missing) == 0 || format == SVG {
		return ""
	}
	letters := string(c.missing[:min(len(c.missing), mostNamedLetters)])
	if len(c.missing) > mostNamedLetters {
		letters += "…"
	}
	return fmt.Sprintf("a %s cannot show the letters %q; draw a .svg, which keeps names as text", strings.ToUpper(format), letters)
}
