// Package plot draws figures as PNG, SVG or PDF. A [Figure] is plain data, and
// all its text is drawn as it stands.
package plot

import (
	"cmp"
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
)

// A Figure is a column of panels under one title, with one legend.
type Figure struct {
	Title  string
	Panels []Panel
	// Width, and the Height of each panel, are in points. Zero gives a size that suits a printed page.
	Width, Height vg.Length
}

// A Panel is one pair of axes with what is drawn on them, in order.
type Panel struct {
	Title   string
	X, Y    Axis
	Regions *Regions
	Series  []Series
	// Square gives both axes the same length.
	Square bool
	// Short gives it half the height of the others.
	Short bool
}

// An Axis covers Min to Max, or all the data if they are equal.
type Axis struct {
	Label    string
	Log      bool
	Min, Max float64
	// Hidden leaves out the line and its numbers.
	Hidden bool
}

// Drawable reports whether the axis has limits that can be drawn.
func (a Axis) Drawable() bool { return a.Min < a.Max && a.shows(a.Min) && a.shows(a.Max) }

// A Series is a set of points. One that is not finite is left out, and breaks a line.
type Series struct {
	// Label goes in the legend, once, unless it is empty.
	Label string
	Style Style
	// Color numbers a colour of the palette, or is Black or Grey.
	Color int
	X, Y  []float64
	// Small shrinks its markers.
	Small bool
	// Caption is written beside its first point.
	Caption string
	// light is for the legend of regions.
	light bool
}

// A Style is a way to draw a series.
type Style uint8

const (
	Solid Style = iota
	Dashed
	Thin
	ThinDashed
	Faint // thinner still, dashed and pale
	Dots  // as small as can be seen, for many points
	Disc
	Ring
	Box
	Triangle
	Diamond
	Cross
)

// Regions colours the cells of an even grid that fills its panel's axes. The
// colours are paled, so that lines over them stand out.
type Regions struct {
	Columns int
	// Cells holds an index into Kinds for each cell, row by row from the bottom.
	Cells []int
	Kinds []Kind
}

// A Kind is one sort of cell.
type Kind struct {
	Label string
	Color int
}

// The colours outside the palette.
const (
	Black = -1 - iota
	Dark
	Grey
	Pale
)

// Some colours of the palette.
const Blue, Green, SkyBlue, Vermilion, Yellow = 0, 2, 4, 5, 6

// palette holds the colours of Okabe and Ito, which colour-blind readers can tell apart.
var palette = [...]color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0x56, 0xb4, 0xe9, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0xf0, 0xe4, 0x42, 0xff},
}

// ink returns a numbered colour. Past the palette's end its colours return
// darker, then lighter, since lightness is what every reader sees.
func ink(number int) color.Color {
	if number < 0 {
		return color.Gray{[...]uint8{0x00, 0x55, 0x99, 0xe4}[Black-number]}
	}
	c := palette[number%len(palette)]
	switch number / len(palette) % 3 {
	case 1:
		return color.RGBA{c.R / 2, c.G / 2, c.B / 2, c.A}
	case 2:
		return color.RGBA{c.R/2 + 0x80, c.G/2 + 0x80, c.B/2 + 0x80, c.A}
	}
	return c
}

// tint mixes a colour with white.
func tint(c color.Color) color.Color {
	r, g, b, _ := c.RGBA()
	pale := func(x uint32) uint8 { return uint8(0xff - (0xff-x>>8)*45/100) }
	return color.RGBA{pale(r), pale(g), pale(b), 0xff}
}

// A Format is a file format for figures.
type Format string

// FormatOf returns the format that a file's extension stands for.
func FormatOf(path string) (Format, error) {
	switch name := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")); name {
	case "png", "svg", "pdf":
		return Format(name), nil
	}
	return "", fmt.Errorf("cannot tell the format of the plot %s: end its name with .png, .svg or .pdf", path)
}

// The layout, in points.
const (
	pageWidth, panelHeight, stackedHeight = 460, 270, 150
	margin                                = 8
	textSize                              = 10
	// resolution, in dots an inch, is sharp on a screen and small in a repository.
	resolution = 144
)

// Write draws the figure.
func (f Figure) Write(w io.Writer, format Format) error {
	width := cmp.Or(f.Width, pageWidth)
	key := newLegend(f.Panels, width)
	each := vg.Length(panelHeight)
	switch {
	case f.Height > 0:
		each = f.Height
	case f.shares() >= 2:
		each = stackedHeight
	case f.Panels[0].Square || f.Panels[0].Regions != nil:
		each = width * 3 / 4
	}
	title := wrap(f.Title, width)
	height := each*f.shares() + key.height() + lineHeight*vg.Length(len(title)) + 3*margin

	var page vg.CanvasWriterTo
	switch format {
	case "svg":
		page = vgsvg.New(width, height)
	case "pdf":
		page = outlined{vgpdf.New(width, height)}
	default:
		page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(resolution))}
	}
	c := draw.New(page)
	c.SetColor(color.White)
	c.Fill(c.Rectangle.Path())
	c = draw.Crop(c, margin, -2*margin, margin, -margin)
	for _, line := range title {
		c.FillText(textStyle(draw.XCenter, draw.YTop), vg.Point{X: c.Center().X, Y: c.Max.Y}, line)
		c.Max.Y -= lineHeight
	}
	key.draw(c)
	f.drawPanels(draw.Crop(c, 0, 0, key.height(), -margin))
	_, err := page.WriteTo(w)
	return err
}

// SVG returns the figure as an element of an HTML page.
func (f Figure) SVG() string {
	var file strings.Builder
	_ = f.Write(&file, "svg") // writing to memory cannot fail
	return file.String()[strings.Index(file.String(), "<svg"):]
}
