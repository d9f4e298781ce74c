package plot

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	lineWidth, markRadius, dotSize = 1.3, 3.2, 0.8
	// spare is the share of a vertical axis that is left empty at each end.
	spare = 0.04
	// largest keeps the arithmetic on an axis finite.
	largest = 1e300
)

// share returns a panel's height, where that of the others is 1.
func (p Panel) share() vg.Length {
	if p.Short {
		return 0.5
	}
	return 1
}

func (f Figure) shares() (total vg.Length) {
	for _, p := range f.Panels {
		total += p.share()
	}
	return total
}

func (f Figure) drawPanels(c draw.Canvas) {
	panels := f.Panels
	plots := make([][]*plot.Plot, len(panels))
	for i, panel := range panels {
		p := plot.New()
		p.BackgroundColor = nil
		p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = printable(panel.Title), sans(), 2
		p.Add(panel)
		xs, ys := panel.shownValues()
		panel.X.apply(&p.X, xs, 0)
		panel.Y.apply(&p.Y, ys, spare)
		// The other axis, with its numbers and its name, takes about this much of a panel.
		const frameWidth, frameHeight = 45, 25
		height := c.Size().Y * panel.share() / f.shares()
		thinLabels(&p.X, int((c.Size().X-frameWidth)/(2.5*textSize)))
		thinLabels(&p.Y, int((height-frameHeight)/textSize))
		if panel.Y.Hidden {
			p.HideY()
		}
		if i+1 < len(panels) {
			p.X.Label.Text = ""
		}
		plots[i] = []*plot.Plot{p}
	}
	top := c.Max.Y
	for i, row := range plot.Align(plots, draw.Tiles{Rows: len(panels), Cols: 1, PadY: margin}, c) {
		p, tile := plots[i][0], row[0]
		if slices.ContainsFunc(panels, func(p Panel) bool { return p.Short }) {
			tile.Max.Y = top
			top -= c.Size().Y * panels[i].share() / f.shares()
			tile.Min.Y = top + margin/2
		}
		if panels[i].Square {
			size := p.DataCanvas(tile).Size()
			tile = draw.Crop(tile, (size.X-size.Y)/2, (size.Y-size.X)/2, 0, 0)
		}
		p.Draw(tile)
	}
}

// shownValues returns the coordinates that have a place on their axis.
func (p Panel) shownValues() (xs, ys []float64) {
	for _, s := range p.Series {
		xs, ys = append(xs, s.X...), append(ys, s.Y...)
	}
	xs = slices.DeleteFunc(xs, func(x float64) bool { return !p.X.shows(x) })
	return xs, slices.DeleteFunc(ys, func(y float64) bool { return !p.Y.shows(y) })
}

// shows reports whether x has a place on the axis, or on its continuation.
func (a Axis) shows(x float64) bool { return math.Abs(x) <= largest && (!a.Log || x >= 1/largest) }

// apply styles an axis, and fits it to the values with the given share to spare.
func (a Axis) apply(axis *plot.Axis, values []float64, spare float64) {
	axis.Label.Text, axis.Padding = printable(a.Label), 0
	axis.Label.Padding = 4
	axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(), sans()
	axis.Tick.Length, axis.Tick.Marker = 4, plot.TickerFunc(linearTicks)
	forth, back := func(x float64) float64 { return x }, func(x float64) float64 { return x }
	if a.Log {
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
		forth, back = math.Log, math.Exp
	}
	if axis.Min, axis.Max = a.Min, a.Max; a.Min < a.Max {
		return
	}
	lo, hi := 0.0, 1.0
	if len(values) > 0 {
		lo, hi = forth(slices.Min(values)), forth(slices.Max(values))
	}
	pad := spare * (hi - lo)
	if hi-lo <= 1e-9*max(-lo, hi) { // no ticks could tell the ends apart
		if pad = max(-lo, hi) / 10; pad < 1/largest || a.Log {
			pad = 1
		}
	}
	axis.Min, axis.Max = back(lo-pad), back(hi+pad)
}

// Plot draws the panel's contents. It makes Panel a plot.Plotter.
func (p Panel) Plot(c draw.Canvas, axes *plot.Plot) {
	if p.Regions != nil {
		p.Regions.draw(c)
	}
	across, up := axes.Transforms(&c)
	var beside captions
	for _, s := range p.Series {
		runs := [][]vg.Point{nil}
		for i, x := range s.X {
			last := &runs[len(runs)-1]
			if p.X.shows(x) && p.Y.shows(s.Y[i]) {
				*last = append(*last, vg.Point{X: within(across(x)), Y: within(up(s.Y[i]))})
			} else if len(*last) > 0 {
				runs = append(runs, nil)
			}
		}
		s.draw(c, runs)
		beside.drawn = append(beside.drawn, slices.Concat(runs...)...)
		if s.Caption != "" && len(runs[0]) > 0 {
			beside.write(c, runs[0][0], printable(s.Caption), s.Small)
		}
	}
}

// within keeps a point that is far off the page in the range of the clipping arithmetic.
func within(x vg.Length) vg.Length { return min(max(x, -1e9), 1e9) }

// lineStyles holds the styles that are lines.
var lineStyles = map[Style]draw.LineStyle{
	Solid:      {Width: lineWidth},
	Dashed:     {Width: lineWidth * 0.75, Dashes: []vg.Length{4, 2.5}},
	Thin:       {Width: lineWidth * 0.55},
	ThinDashed: {Width: lineWidth * 0.4, Dashes: []vg.Length{2, 2}},
	Faint:      {Width: lineWidth * 0.3, Dashes: []vg.Length{2, 2}},
}

// draw draws the series at the given points.
func (s Series) draw(c draw.Canvas, runs [][]vg.Point) {
	pen := draw.LineStyle{Color: ink(s.Color), Width: lineWidth}
	if s.light || s.Style == Faint {
		pen.Color = tint(pen.Color)
	}
	if line, ok := lineStyles[s.Style]; ok {
		pen.Width, pen.Dashes = line.Width, line.Dashes
		c.StrokeLines(pen, c.ClipLinesXY(runs...)...)
		return
	}
	size := 1.0
	if s.Small {
		size = 0.6
	}
	// Points that would be drawn on top of each other are drawn once, which keeps files small.
	var path vg.Path
	drawn, frame := map[[2]int]bool{}, draw.Crop(c, -0.01, 0.01, -0.01, 0.01)
	for _, at := range slices.Concat(runs...) {
		cell := [2]int{int(at.X * 2), int(at.Y * 2)}
		if frame.Contains(at) && !drawn[cell] {
			drawn[cell] = true
			s.Style.mark(&path, at, size)
		}
	}
	if len(path) == 0 {
		return
	}
	c.SetLineStyle(pen)
	if s.Style == Ring || s.Style == Cross {
		c.Stroke(path)
	} else {
		c.Fill(path)
	}
}

// mark adds the style's marker to a path.
func (s Style) mark(path *vg.Path, at vg.Point, size float64) {
	corners, radius, turn := 20, float64(markRadius), 0.0
	switch s {
	case Dots:
		corners, radius, turn = 4, dotSize/math.Sqrt2, 0.5
	case Box, Cross:
		corners, radius, turn = 4, markRadius*1.25, 0.5
	case Triangle:
		corners, radius = 3, markRadius*1.4
	case Diamond:
		corners, radius = 4, markRadius*1.3
	}
	corner := func(k int) vg.Point {
		sin, cos := math.Sincos(2 * math.Pi * (float64(k) + turn) / float64(corners))
		return at.Add(vg.Point{X: vg.Length(size * radius * sin), Y: vg.Length(size * radius * cos)})
	}
	if s == Cross {
		for k := range 2 {
			path.Move(corner(k))
			path.Line(corner(k + 2))
		}
		return
	}
	path.Move(corner(0))
	for k := 1; k < corners; k++ {
		path.Line(corner(k))
	}
	path.Close()
}

// draw fills each kind's runs of cells as one path, so that no seams show between them.
func (r *Regions) draw(c draw.Canvas) {
	size, rows := c.Size(), len(r.Cells)/r.Columns
	corner := func(column, row int) vg.Point {
		x, y := size.X*vg.Length(column)/vg.Length(r.Columns), size.Y*vg.Length(row)/vg.Length(rows)
		return c.Min.Add(vg.Point{X: x, Y: y})
	}
	paths := make([]vg.Path, len(r.Kinds))
	for row := range rows {
		cells := r.Cells[row*r.Columns:][:r.Columns]
		for start, end := 0, 0; start < len(cells); start = end {
			for end < len(cells) && cells[end] == cells[start] {
				end++
			}
			run := vg.Rectangle{Min: corner(start, row), Max: corner(end, row+1)}
			paths[cells[start]] = append(paths[cells[start]], run.Path()...)
		}
	}
	for k, path := range paths {
		if len(path) > 0 {
			c.SetColor(tint(ink(r.Kinds[k].Color)))
			c.Fill(path)
		}
	}
}

// CutSpikes ends a linear vertical axis below a spike that would flatten all
// else, such as a branch that leaves for infinity. It takes the horizontal
// axis's own limits.
func (p *Panel) CutSpikes() {
	const spike = 6
	// Dots that have all but died out must not make a line look like a spike.
	usual := max(p.usualHeight(true), p.usualHeight(false))
	_, values := p.shownValues()
	if p.Y.Log || usual == 0 {
		return
	}
	if lo, hi := slices.Min(values), slices.Max(values); max(-lo, hi) > 2*spike*usual {
		lo, hi = max(lo, -spike*usual), min(hi, spike*usual)
		p.Y.Min, p.Y.Max = lo-spare*(hi-lo), hi+spare*(hi-lo)
	}
}

// usualHeight returns the magnitude that the dots, or else the other series,
// exceed in a quarter of the vertical strips where they are not 0.
func (p *Panel) usualHeight(dots bool) float64 {
	const strips = 100
	scale := func(x float64) float64 { return x }
	if p.X.Log {
		scale = math.Log
	}
	peaks := make([]float64, strips+1)
	for _, s := range p.Series {
		for i, y := range s.Y {
			share := (scale(s.X[i]) - scale(p.X.Min)) / (scale(p.X.Max) - scale(p.X.Min))
			if (s.Style == Dots) == dots && p.Y.shows(y) && 0 <= share && share <= 1 {
				peaks[int(share*strips)] = max(peaks[int(share*strips)], math.Abs(y))
			}
		}
	}
	peaks = slices.DeleteFunc(peaks, func(y float64) bool { return y == 0 })
	if slices.Sort(peaks); len(peaks) == 0 {
		return 0
	}
	return peaks[(len(peaks)-1)*3/4]
}
