package plot

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// captions places texts beside points, clear of each other and of what is drawn.
type captions struct {
	drawn []vg.Point
	taken []vg.Rectangle
}

// write puts a text on the side of a point where it hides least, unless there is no room.
func (k *captions) write(c draw.Canvas, at vg.Point, text string, small bool) {
	const gap = 4
	style := textStyle(draw.XLeft, draw.YBottom)
	if small {
		style.Font.Size *= 0.7
	}
	size := vg.Point{X: style.Width(text), Y: style.Font.Size}
	var best vg.Rectangle
	least := math.MaxInt
	for _, y := range []vg.Length{gap, -gap - size.Y, -size.Y / 2} {
		for _, x := range []vg.Length{gap, -gap - size.X, -size.X / 2} {
			corner := at.Add(vg.Point{X: x, Y: y})
			box := vg.Rectangle{Min: corner, Max: corner.Add(size)}
			if hidden := k.hiddenBy(box); hidden < least && c.Contains(box.Min) && c.Contains(box.Max) {
				best, least = box, hidden
			}
		}
	}
	if least < math.MaxInt {
		c.FillText(style, best.Min, text)
		k.taken = append(k.taken, best)
	}
}

// hiddenBy counts the drawn points in a box. It returns math.MaxInt if a caption is there.
func (k *captions) hiddenBy(box vg.Rectangle) (count int) {
	meets := func(r vg.Rectangle) bool {
		return r.Min.X < box.Max.X+1 && box.Min.X < r.Max.X+1 && r.Min.Y < box.Max.Y+1 && box.Min.Y < r.Max.Y+1
	}
	if slices.ContainsFunc(k.taken, meets) {
		return math.MaxInt
	}
	for _, p := range k.drawn {
		if meets(vg.Rectangle{Min: p, Max: p}) {
			count++
		}
	}
	return count
}
