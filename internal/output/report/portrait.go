package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/verdict/verdict/internal/command/portrait"
	"github.com/verdict/verdict/internal/dynamics/analysis"
	"github.com/verdict/verdict/internal/dynamics/bifurcation"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/output/plot"
)

// A Portrait is the report of the portrait command.
type Portrait struct{ *portrait.Portrait }

// listedPoints is the most points of a cycle that the table of attractors shows.
const listedPoints = 8

func (p Portrait) document() *document {
	d := &document{title: p.Title}
	d.heading(1, p.Title)
	f := openScenario(p.Scenario, d)
	var sides []string
	for _, a := range p.Axes {
		sides = append(sides, fmt.Sprintf("%s in [%s, %s]", a.Name, number(a.Lo), number(a.Hi)))
	}
	f.add("Starts", grouped(p.Inside)+", with "+strings.Join(sides, " and "))
	if held := p.heldText(); held != "" {
		f.add("Slice", held+" at the start")
	}
	d.add(f, p.attractorTable())
	for _, a := range p.Attractors {
		if a.Why != "" {
			d.paragraph("Some fates are undecided: " + a.Why + ".")
		}
	}
	if len(p.Analysis.Solutions) > 0 {
		d.heading(2, "Equilibria and cycles")
		d.add(Analysis{p.Analysis}.summary())
	}
	return d
}

// heldText gives the starts of the states that are on no axis.
func (p Portrait) heldText() string {
	var parts []string
	for _, i := range p.Held() {
		parts = append(parts, p.System.States[i].Name()+" = "+number(p.Start[i]))
	}
	return strings.Join(parts, ", ")
}

func (p Portrait) attractorTable() *table {
	t := &table{columns: slices.Concat(
		[]column{{"", labelColumn}, {"tends to", labelColumn}, {"share", numberColumn}}, numberColumns(p.StateNames()...),
	)}
	for k, a := range p.Attractors {
		row := make([]span, len(t.columns))
		copy(row, spans(attractorName(k), attractorText(a), p.shareText(a)))
		if a.Period == 0 || a.Family {
			t.add(row...)
			continue
		}
		for time, x := range a.Points[:min(a.Period, listedPoints)] {
			for i := range p.System.Named {
				if row[3+i].text = digits(x[i], eigenDigits); time+1 == listedPoints && a.Period > listedPoints {
					row[3+i].text = "…"
				}
			}
			t.add(row...)
			row = make([]span, len(t.columns))
		}
	}
	return t
}

func attractorName(k int) string { return "A" + strconv.Itoa(k+1) }

// shareText never rounds a share to all of the box, or to none of it.
func (p Portrait) shareText(a *orbit.Attractor) string {
	precision := 3
	for a.Starts < p.Inside && digits(100*p.Share(a), precision) == "100" {
		precision++
	}
	return digits(100*p.Share(a), precision) + "%"
}

func attractorText(a *orbit.Attractor) string {
	text := string(a.Behavior)
	switch {
	case a.Period > 0:
		text = bifurcation.PeriodName(a.Period)
	case a.Behavior == orbit.ToCycle:
		text = "long cycle"
	}
	switch {
	case a.Family && a.Period == 1:
		return "continuum of equilibria"
	case a.Family:
		return "family of " + text + "s"
	case a.Period > 0 && a.Lyapunov > 0:
		return "unstable " + text
	}
	return text
}

func (p Portrait) records() [][]string { return slices.Collect(p.eachRecord) }

// eachRecord gives each start, with its attractor.
func (p Portrait) eachRecord(yield func([]string) bool) {
	var header []string
	for _, a := range p.Axes {
		header = append(header, a.Name)
	}
	more := yield(append(header, "attractor", "fate", "period"))
	for k := 0; more && k < len(p.Of); k++ {
		if p.Of[k] == nil {
			continue
		}
		var record []string
		for _, axis := range p.Axes {
			record = append(record, fullNumber(p.Starts[axis.State][k]))
		}
		a, period := p.Of[k], ""
		if a.Period > 0 {
			period = strconv.Itoa(a.Period)
		}
		more = yield(append(record, attractorName(slices.Index(p.Attractors, a)), string(a.Behavior), period))
	}
}

type portraitJSON struct {
	Params     jsonObject[jsonFloat]    `json:"params"`
	Box        jsonObject[[2]jsonFloat] `json:"box"`
	Slice      jsonObject[jsonFloat]    `json:"slice,omitempty"`
	Grid       int                      `json:"grid"`
	Attractors []attractorJSON          `json:"attractors"`
	Solutions  []solutionJSON           `json:"solutions"`
}

type attractorJSON struct {
	Fate     orbit.Behavior          `json:"fate"`
	Reason   string                  `json:"reason,omitempty"`
	Period   int                     `json:"period,omitempty"`
	Family   bool                    `json:"family,omitempty"`
	Share    jsonFloat               `json:"share"`
	Lyapunov jsonFloat               `json:"lyapunov"`
	Points   []jsonObject[jsonFloat] `json:"points"`
}

// jsonCloudPoints is how many points stand for an aperiodic attractor in JSON.
const jsonCloudPoints = 500

func (p Portrait) json() any {
	j := portraitJSON{
		Params: paramsJSON(p.Scenario), Grid: p.Grid,
		Solutions: jsonList(p.Analysis.Solutions, Analysis{p.Analysis}.solutionJSON),
	}
	for _, a := range p.Axes {
		j.Box.add(a.Name, [2]jsonFloat{jsonFloat(a.Lo), jsonFloat(a.Hi)})
	}
	for _, i := range p.Held() {
		j.Slice.add(p.System.States[i].Name(), jsonFloat(p.Start[i]))
	}
	for _, a := range p.Attractors {
		j.Attractors = append(j.Attractors, attractorJSON{
			Fate: a.Behavior, Reason: a.Why, Period: a.Period, Family: a.Family,
			Share: jsonFloat(p.Share(a)), Lyapunov: jsonFloat(a.Lyapunov),
			Points: statesJSON(p.Scenario, a.Points[:min(len(a.Points), max(a.Period, jsonCloudPoints))]),
		})
	}
	return j
}

// Figure draws the basins in pale colours, and on them the orbits, the attractors and the solutions.
func (p Portrait) Figure() plot.Figure {
	panel := plot.Panel{X: portraitAxis(p.Axes[0]), Y: portraitAxis(p.Axes[len(p.Axes)-1]), Regions: p.basins()}
	if held := p.heldText(); held != "" {
		panel.Title = "Starts with " + Typeset(held)
	}
	if len(p.Axes) == 1 {
		p.drawCobweb(&panel)
	} else {
		for _, path := range p.Orbits {
			marks := p.series("", plot.Disc, plot.Dark, path)
			marks.Small = true
			panel.Series = append(panel.Series, p.series("orbit", plot.Thin, plot.Dark, path), marks)
		}
	}
	for _, a := range p.Attractors {
		switch {
		case a.Period == 0 && len(p.Axes) == 2:
			panel.Series = append(panel.Series, p.series("", plot.Dots, plot.Black, a.Points))
		case a.Period > 0 && !a.Family && !p.isListed(a):
			panel.Series = append(panel.Series, p.series("sink", plot.Disc, plot.Black, p.strobed(a.Points)))
		}
	}
	styles := map[string]plot.Style{"sink": plot.Disc, "source": plot.Ring, "saddle": plot.Cross}
	for _, s := range p.Analysis.Solutions {
		style, hyperbolic := styles[s.Type()]
		if !hyperbolic {
			style = plot.Diamond
		}
		if points := p.strobed(s.Points); slices.ContainsFunc(points, p.Shows) {
			panel.Series = append(panel.Series, p.series(s.Type(), style, plot.Black, points))
		}
	}
	return plot.Figure{Title: p.Title, Panels: []plot.Panel{panel}}
}

// isListed reports whether the analysis marks an attracting cycle already.
func (p Portrait) isListed(a *orbit.Attractor) bool {
	return slices.ContainsFunc(p.Analysis.Searches, func(s analysis.Search) bool { return s.Period == a.Period })
}

func portraitAxis(a portrait.Axis) plot.Axis {
	return plot.Axis{Label: Typeset(a.Name), Log: a.Log, Min: a.Lo, Max: a.Hi}
}

func (p Portrait) basins() *plot.Regions {
	r := &plot.Regions{Columns: p.Grid, Cells: make([]int, len(p.Of))}
	for k, a := range p.Attractors {
		label := attractorText(a)
		if a.Period > 0 && !a.Family {
			var values []string
			for _, axis := range p.Axes {
				values = append(values, digits(a.Points[0][axis.State], 3))
			}
			label += " at (" + strings.Join(values, ", ") + ")"
		}
		kind := plot.Kind{Label: fmt.Sprintf("%s: %s, %s", attractorName(k), label, p.shareText(a)), Color: k}
		switch a.Behavior {
		case orbit.Divergence:
			kind.Color = plot.Pale
		case orbit.Undefined, orbit.Undecided:
			kind.Color = plot.Grey
		}
		r.Kinds = append(r.Kinds, kind)
	}
	if p.Inside < len(p.Of) {
		r.Kinds = append(r.Kinds, plot.Kind{Label: "outside the state space", Color: plot.Dark})
	}
	for k, a := range p.Of {
		if r.Cells[k] = slices.Index(p.Attractors, a); a == nil {
			r.Cells[k] = len(p.Attractors)
		}
	}
	return r
}

// strobed returns a cycle's states at the start of each forcing period.
func (p Portrait) strobed(cycle [][]float64) (states [][]float64) {
	for t := 0; t < p.System.Span(len(cycle)); t += p.System.Period() {
		states = append(states, cycle[t%len(cycle)])
	}
	return states
}

// series projects states onto the axes. In a cobweb that puts them on the diagonal.
func (p Portrait) series(label string, style plot.Style, color int, states [][]float64) plot.Series {
	s := plot.Series{Label: label, Style: style, Color: color}
	for _, x := range states {
		s.X, s.Y = append(s.X, x[p.Axes[0].State]), append(s.Y, x[p.Axes[len(p.Axes)-1].State])
	}
	return s
}

// drawCobweb adds the map's graph, the diagonal, and each orbit as a staircase between them.
func (p Portrait) drawCobweb(panel *plot.Panel) {
	name := panel.X.Label
	panel.X.Label, panel.Y.Label = name+"(t)", fmt.Sprintf("%s(t+%d)", name, p.System.Period())
	graph := plot.Series{Label: "the map", Color: plot.Black}
	for _, point := range p.Graph {
		graph.X, graph.Y = append(graph.X, point[0]), append(graph.Y, point[1])
	}
	panel.Series = append(panel.Series, plot.Series{Style: plot.Dashed, Color: plot.Dark, X: graph.X, Y: graph.X}, graph)
	for _, path := range p.Orbits {
		stairs := plot.Series{Label: "orbit", Style: plot.Thin, Color: plot.Dark}
		from := panel.Y.Min
		for t, x := range path[1:] {
			stairs.X, stairs.Y = append(stairs.X, path[t][0], path[t][0]), append(stairs.Y, from, x[0])
			from = x[0]
		}
		panel.Series = append(panel.Series, stairs)
	}
}
