package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/command/sweep"
	"github.com/verdict/verdict/internal/dynamics/bifurcation"
	"github.com/verdict/verdict/internal/output/plot"
)

// pointNames gives each kind of point its name in a table, and in a plot if that is shorter.
var pointNames = map[bifurcation.PointKind]struct{ words, short string }{
	bifurcation.Resonance1:      {"1:1 resonance", "1:1"},
	bifurcation.Resonance2:      {"1:2 resonance", "1:2"},
	bifurcation.Resonance3:      {"1:3 resonance", "1:3"},
	bifurcation.Resonance4:      {"1:4 resonance", "1:4"},
	bifurcation.Cusp:            {"cusp", "cusp"},
	bifurcation.GeneralizedFlip: {"generalized flip", "GF"},
	bifurcation.Chenciner:       {"Chenciner", "CH"},
	bifurcation.FoldFlip:        {"fold-flip", "FF"},
}

var curveColors = map[bifurcation.Kind]int{
	bifurcation.Fold:          plot.Vermilion,
	bifurcation.Transcritical: plot.Dark,
	bifurcation.Pitchfork:     plot.Green,
	bifurcation.Flip:          plot.Blue,
	bifurcation.NeimarkSacker: plot.Black,
}

// addCurves lists a map's bifurcation curves, and the points of codimension 2 on them.
func addCurves(m sweep.Map, d *document) {
	place := func(p [2]float64) string {
		return fmt.Sprintf("(%s, %s)", digits(p[0], stateDigits), digits(p[1], stateDigits))
	}
	pair := fmt.Sprintf(" (%s, %s)", m.X.Name, m.Y.Name)
	curves := &table{columns: []column{
		{"Curve", labelColumn}, {"Of", labelColumn}, {"From" + pair, textColumn}, {"To" + pair, textColumn},
	}}
	anyUnstable := false
	for _, c := range m.Curves {
		// Its very ends may be neutral, where it meets another curve.
		ends := min(1, len(c.Unstable)/3)
		unstable := !slices.Contains(c.Unstable[ends:len(c.Unstable)-ends], false)
		from, to := place(c.Points[0]), place(c.Points[len(c.Points)-1])
		curves.add(spans(c.Kind.Words(), starred(c.Of, unstable), from, to)...)
		anyUnstable = anyUnstable || unstable
	}
	points := &table{columns: []column{
		{"Point", labelColumn}, {"Of", labelColumn}, {m.X.Name, numberColumn}, {m.Y.Name, numberColumn},
	}}
	for _, p := range m.Points {
		of := starred(bifurcation.PeriodName(p.Period), p.Unstable)
		points.add(spans(pointNames[p.Kind].words, of, number(p.At[0]), number(p.At[1]))...)
		anyUnstable = anyUnstable || p.Unstable
	}
	switch {
	case len(m.Curves) == 0:
		d.paragraph("No bifurcation curve was found.")
	case len(m.Points) == 0:
		d.add(curves)
	default:
		d.add(curves, points)
	}
	if anyUnstable {
		d.paragraph("* Unstable on both sides.")
	}
	d.paragraph(m.Notes...)
}

// curveSeries draws the curves, dashed where the solution is unstable on both sides, and then the points.
func curveSeries(m sweep.Map) []plot.Series {
	var lines, marks []plot.Series
	for _, c := range m.Curves {
		key := plot.Series{Label: c.Kind.Words(), Color: curveColors[c.Kind]}
		stable, unstable := plot.Series{Color: key.Color}, plot.Series{Color: key.Color, Style: plot.Dashed}
		if c.Period > m.System.Period() {
			stable.Style, unstable.Style = plot.Thin, plot.ThinDashed
			marks = append(marks, plot.Series{Label: "of a longer cycle", Style: plot.Thin, Color: plot.Black})
		}
		for k, isUnstable := range c.Unstable {
			line := &stable
			if isUnstable {
				line = &unstable
			}
			if k == 0 || isUnstable != c.Unstable[k-1] {
				line.X, line.Y = append(line.X, math.NaN(), c.Points[k][0]), append(line.Y, math.NaN(), c.Points[k][1])
			}
			line.X, line.Y = append(line.X, c.Points[k+1][0]), append(line.Y, c.Points[k+1][1])
		}
		if unstable.X != nil {
			marks = append(marks, plot.Series{Label: "unstable on both sides", Style: plot.Dashed, Color: plot.Black})
		}
		lines = append(lines, key, unstable, stable)
	}
	for _, p := range m.Points {
		name := pointNames[p.Kind]
		mark := plot.Series{Style: plot.Disc, Color: plot.Black, X: p.At[:1], Y: p.At[1:], Caption: name.short}
		mark.Small = p.Period > m.System.Period()
		if p.Unstable {
			mark.Color = plot.Dark
		}
		if len(name.short) == 2 {
			mark.Label = name.short + ": " + name.words
		}
		marks = append(marks, mark)
	}
	return append(lines, marks...)
}

type planeJSON struct {
	Curves []curveJSON  `json:"curves"`
	Codim2 []codim2JSON `json:"codim2"`
	Notes  []string     `json:"notes,omitempty"`
}

type curveJSON struct {
	Kind   bifurcation.Kind `json:"kind"`
	Period int              `json:"period"`
	Of     string           `json:"of"`
	Points [][]jsonFloat    `json:"points"`
}

type codim2JSON struct {
	Kind   bifurcation.PointKind   `json:"kind"`
	Period int                     `json:"period"`
	At     jsonObject[jsonFloat]   `json:"at"`
	Points []jsonObject[jsonFloat] `json:"points"`
}

func newPlaneJSON(m sweep.Map) planeJSON {
	return planeJSON{
		Curves: jsonList(m.Curves, func(c bifurcation.Curve) curveJSON {
			points := jsonList(c.Points, func(p [2]float64) []jsonFloat { return floatsJSON(p[:]) })
			return curveJSON{c.Kind, c.Period, c.Of, points}
		}),
		Codim2: jsonList(m.Points, func(p bifurcation.Point) codim2JSON {
			at := namedJSON([]string{m.X.Name, m.Y.Name}, p.At[:])
			return codim2JSON{p.Kind, p.Period, at, statesJSON(m.Scenario, p.States)}
		}),
		Notes: m.Notes,
	}
}
