package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/verdict/verdict/internal/command/sweep"
	"github.com/verdict/verdict/internal/dynamics/bifurcation"
	"github.com/verdict/verdict/internal/output/plot"
)

var kindStyles = map[bifurcation.Kind]plot.Style{
	bifurcation.Fold:            plot.Box,
	bifurcation.Transcritical:   plot.Ring,
	bifurcation.Pitchfork:       plot.Diamond,
	bifurcation.Flip:            plot.Triangle,
	bifurcation.NeimarkSacker:   plot.Cross,
	bifurcation.BorderCollision: plot.Disc,
}

func rangeAxis(r bifurcation.Range) plot.Axis {
	return plot.Axis{Label: Typeset(r.Name), Log: r.Log, Min: r.Lo, Max: r.Hi}
}

// Figure returns the bifurcation diagram, with a panel for each quantity and
// scenario. Means are single curves, so their scenarios share a panel.
func (s Sweep) Figure() plot.Figure {
	var panels []plot.Panel
	first := s.Diagrams[0]
	for k, name := range first.Show.Names {
		if name = Typeset(name); s.Mean {
			name = "mean of " + name
		}
		for i, g := range s.Diagrams {
			if i == 0 || !s.Mean {
				panels = append(panels, plot.Panel{X: rangeAxis(g.Vary), Y: plot.Axis{Label: name, Log: s.Log}})
			}
			p := &panels[len(panels)-1]
			if p.Series = append(p.Series, s.series(i, k)...); !s.Mean {
				p.Title = Typeset(g.Label)
			}
		}
	}
	panels = panels[:min(len(panels), max(mostPanels, len(s.Diagrams)))]
	for i := range panels {
		slices.SortStableFunc(panels[i].Series, func(a, b plot.Series) int { return layer(a) - layer(b) })
		panels[i].CutSpikes()
	}
	if first.Exponents != nil {
		panels = append(panels, s.exponentPanel())
	}
	return plot.Figure{Title: s.Title, Panels: panels}
}

// layer orders what a diagram draws: unstable cycles under the orbit's dots, then lines, and markers on top.
func layer(s plot.Series) int {
	return map[plot.Style]int{plot.Faint: -4, plot.Dots: -3, plot.Dashed: -2, plot.Solid: -1}[s.Style]
}

func (s Sweep) exponentPanel() plot.Panel {
	vary := s.Diagrams[0].Vary
	zero := plot.Series{Style: plot.Thin, Color: plot.Grey, X: []float64{vary.Lo, vary.Hi}, Y: []float64{0, 0}}
	p := plot.Panel{X: rangeAxis(vary), Y: plot.Axis{Label: "Lyapunov exponent"}, Short: true}
	p.Series = []plot.Series{zero}
	lowest, highest := 0.0, 0.0
	for i, g := range s.Diagrams {
		for _, exponent := range g.Exponents {
			if !math.IsNaN(exponent) {
				lowest, highest = min(lowest, exponent), max(highest, exponent)
			}
		}
		line := plot.Series{Style: plot.Thin, Color: plot.Black, X: g.Vary.Centres(len(g.Exponents)), Y: g.Exponents}
		if len(s.Diagrams) > 1 {
			line.Label, line.Color = Typeset(g.Label), i
		}
		p.Series = append(p.Series, line)
	}
	// The dips at superstable cycles have no bottom, and must not flatten the positive part.
	if highest > bifurcation.LeastExponent {
		p.Y.Min, p.Y.Max = max(lowest, -3*highest)-highest/10, 1.1*highest
	}
	return p
}

// series returns what shows the k-th quantity of the i-th diagram.
func (s Sweep) series(i, k int) []plot.Series {
	g := s.Diagrams[i]
	dots := plot.Series{Label: "orbit", Style: plot.Dots, Color: plot.Dark}
	for v, value := range g.Cloud.Values {
		for _, row := range g.Cloud.Rows[v] {
			dots.X, dots.Y = append(dots.X, value), append(dots.Y, row[k])
		}
	}
	all := []plot.Series{dots}
	for _, arc := range g.Arcs {
		line := plot.Series{Label: bifurcation.PeriodName(arc.Period), Color: slices.Index(s.periods(), arc.Period)}
		if s.Mean && len(s.Diagrams) > 1 {
			line.Label, line.Color = Typeset(g.Label), i
		}
		if arc.Stability != bifurcation.Stable {
			key := plot.Series{Label: "not stable", Style: plot.Dashed, Color: plot.Black}
			all = append(all, key, plot.Series{Label: line.Label, Color: line.Color})
			line.Label, line.Style = "", plot.Dashed
			if arc.Period > max(2, g.System.Period()) {
				line.Style = plot.Faint // there are many of these, which would bury the orbit
			}
		}
		rows := make([][][]float64, len(arc.Values))
		for v, value := range arc.Values {
			rows[v] = shownRows(g, value, arc.Points[v], s.Mean)
		}
		for time := range rows[0] {
			// The forcing repeats a short cycle, and a dashed line drawn twice looks solid.
			differs := func(r [][]float64) bool { return r[time][k] != r[time%arc.Period][k] }
			if time >= arc.Period && !slices.ContainsFunc(rows, differs) {
				continue
			}
			for v, value := range arc.Values {
				line.X, line.Y = append(line.X, value), append(line.Y, rows[v][time][k])
			}
			line.X, line.Y = append(line.X, math.NaN()), append(line.Y, math.NaN())
		}
		all = append(all, line)
	}
	for _, b := range g.Bifurcations {
		mark := plot.Series{Label: b.Kind.Words(), Style: kindStyles[b.Kind], Color: plot.Black}
		rows := shownRows(g, b.Value, b.Points, s.Mean)
		if b.Period > max(2, g.System.Period()) {
			if b.Unstable || isInNarrowWindow(g, b) {
				continue
			}
			// A long cycle gets one small marker, on its highest point.
			rows = [][]float64{slices.MaxFunc(rows, func(a, b []float64) int { return cmp.Compare(a[k], b[k]) })}
			mark.Small = true
		}
		if b.Unstable {
			// The legend shows the first series with a label.
			all = append(all, mark)
			mark.Color = plot.Grey
		}
		for _, row := range rows {
			mark.X, mark.Y = append(mark.X, b.Value), append(mark.Y, row[k])
		}
		all = append(all, mark)
	}
	return all
}

// isInNarrowWindow reports whether a bifurcation is too close to another of its period for a plot to show both.
func isInNarrowWindow(g sweep.Diagram, b bifurcation.Bifurcation) bool {
	const narrow = 1.0 / 400
	return slices.ContainsFunc(g.Bifurcations, func(other bifurcation.Bifurcation) bool {
		gap := math.Abs(other.Value - b.Value)
		return other.Period == b.Period && gap > 0 && gap < narrow*g.Vary.Pace(b.Value)
	})
}

// periods returns those of the branches, in order.
func (s Sweep) periods() []int {
	var periods []int
	for _, g := range s.Diagrams {
		for _, arc := range g.Arcs {
			periods = append(periods, arc.Period)
		}
	}
	slices.Sort(periods)
	return slices.Compact(periods)
}
