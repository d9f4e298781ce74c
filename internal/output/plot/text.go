package plot

import (
	"image/color"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	lineHeight = 14
	// longestLabel, in characters, keeps a label on the page.
	longestLabel = 70
)

func sans() font.Font { return font.Font{Typeface: "Liberation", Variant: "Sans", Size: textSize} }

func textStyle(x draw.XAlignment, y draw.YAlignment) draw.TextStyle {
	return draw.TextStyle{Color: color.Black, Font: sans(), XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler}
}

func textWidth(text string) vg.Length { return textStyle(0, 0).Width(text) }

// printable returns text as one short line of characters that XML allows.
func printable(text string) string {
	letters := []rune(strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text))
	if len(letters) > longestLabel {
		return string(letters[:longestLabel-1]) + "…"
	}
	return string(letters)
}

// wrap breaks a title into at most three lines that fit the page.
func wrap(title string, width vg.Length) []string {
	const mostLines = 3
	var lines []string
	for _, word := range strings.Fields(title) {
		word = printable(word)
		switch last := len(lines) - 1; {
		case last >= 0 && textWidth(lines[last]+" "+word) <= width-4*margin:
			lines[last] += " " + word
		case len(lines) == mostLines:
			lines[last] += "…"
			return lines
		default:
			lines = append(lines, word)
		}
	}
	return lines
}

// An outlined canvas draws text as the outlines of its glyphs, because the PDF
// back end's own text has no Greek.
type outlined struct{ vg.CanvasWriterTo }

func (c outlined) FillString(face font.Face, at vg.Point, text string) {
	var path vg.Path
	var buffer sfnt.Buffer
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	scale := face.Font.Size / vg.Length(em)
	for _, r := range text {
		glyph, _ := face.Face.GlyphIndex(&buffer, r) // 0, an empty box, if the font lacks it
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		var pen vg.Point
		for _, s := range segments {
			point := func(i int) vg.Point {
				return at.Add(vg.Point{X: vg.Length(s.Args[i].X), Y: -vg.Length(s.Args[i].Y)}.Scale(scale))
			}
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				pen = point(0)
				path.Move(pen)
			case sfnt.SegmentOpLineTo:
				pen = point(0)
				path.Line(pen)
			case sfnt.SegmentOpQuadTo: // PDF has cubic curves only
				control := point(0).Scale(2.0 / 3)
				path.CubeTo(pen.Scale(1.0/3).Add(control), point(1).Scale(1.0/3).Add(control), point(1))
				pen = point(1)
			case sfnt.SegmentOpCubeTo:
				pen = point(2)
				path.CubeTo(point(0), point(1), pen)
			}
		}
		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, em, 0)
		at.X += vg.Length(advance) * scale
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
