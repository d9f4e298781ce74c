package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/verdict/verdict/internal/command/simulate"
	"github.com/verdict/verdict/internal/dynamics/bifurcation"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/output/plot"
)

// A Simulation is the report of the simulate command.
type Simulation simulate.Simulation

const (
	// endRows is how many steps a table shows from each end of a long orbit, and
	// of a cycle's points.
	endRows = 12
	// mostPanels is the most that stay legible on a page.
	mostPanels = 6
)

func (s Simulation) document() *document {
	d := &document{title: s.Title}
	d.heading(1, s.Title)
	for _, r := range s.Orbits {
		f := openScenario(r.Scenario, d)
		f.add("From", namedValues(r.StateNames(), r.Start, readingDigits))
		addFate(&f, r)
		d.add(f)
		t, rows := &table{columns: numberColumns(append([]string{"t"}, r.Show.Names...)...)}, r.Show.Along(r.Params, r.Path)
		long := len(rows) > 3*endRows
		for time, row := range rows {
			switch {
			case !long || time < endRows || time >= len(rows)-endRows:
				t.add(append(spans(strconv.Itoa(time)), numbers(row, readingDigits)...)...)
			case time == endRows:
				t.add(spans(slices.Repeat([]string{"…"}, len(t.columns))...)...)
			}
		}
		if d.add(t); long {
			d.paragraph("--format csv gives every step.")
		}
	}
	return d
}

// addFate adds what the orbit tends to.
func addFate(f *fields, r simulate.Orbit) {
	if r.Behavior == orbit.Undecided {
		f.add("Tends to", "undecided: "+r.Why)
	} else {
		f.add("Tends to", fateText(r))
	}
	for time, x := range r.Points[:min(len(r.Points), endRows)] {
		text := namedValues(r.StateNames(), x, readingDigits)
		if time+1 == endRows && len(r.Points) > endRows {
			text = "…"
		}
		f.add("", text)
	}
	if len(r.Points) > 1 || r.Points != nil && !slices.Equal(r.Show.Names, r.StateNames()) {
		f.add("Mean", namedValues(r.Show.Names, r.Show.Mean(r.Params, r.Points), readingDigits))
	}
	switch {
	case r.LyapunovError > 0:
		places := min(max(1-int(math.Floor(math.Log10(r.LyapunovError))), 2), 5)
		unit := math.Pow10(-places)
		// Adding 0 turns −0 into 0.
		value, doubt := math.Round(r.Lyapunov/unit)*unit+0, max(r.LyapunovError, unit)
		f.add("Lyapunov exponent", fmt.Sprintf("%.*f ± %.*f a step", places, value, places, doubt))
	case math.IsInf(r.Lyapunov, -1):
		f.add("Lyapunov exponent", "-inf (superstable)")
	case !math.IsNaN(r.Lyapunov):
		f.add("Lyapunov exponent", digits(r.Lyapunov, 6)+" a step")
	}
	// A float's 53 bits are used up after 53·ln 2/λ steps.
	if horizon := 53 * math.Ln2 / r.Lyapunov; r.Behavior == orbit.Chaos && horizon < float64(len(r.Path)) {
		f.add("Note", fmt.Sprintf("After about %s steps rounding errors are as large as the orbit, "+
			"so later values are only typical.", digits(horizon, 1)))
	}
	if r.Leaves > 0 {
		f.add("Note", fmt.Sprintf("The orbit leaves the state space at step %d.", r.Leaves))
	}
	if r.Underflows > 0 {
		f.add("Note", fmt.Sprintf("At step %d a state is too small for a floating-point number. "+
			"It is shown as 0, but is not extinct.", r.Underflows))
	}
}

func fateText(r simulate.Orbit) string {
	switch r.Behavior {
	case orbit.ToEquilibrium, orbit.ToCycle:
		if r.Points == nil {
			return "a cycle too long to list"
		}
		name := "the " + bifurcation.PeriodName(len(r.Points))
		if r.Lyapunov > 0 {
			return name + " below, which is unstable: not all nearby orbits do"
		}
		return name
	case orbit.ToCurve:
		return "an invariant curve (quasi-periodic motion)"
	case orbit.Divergence:
		if r.Breaks > 0 {
			return fmt.Sprintf("infinity: the orbit diverges, and overflows at step %d", r.Breaks)
		}
		return "infinity: the orbit diverges"
	case orbit.Undefined:
		if r.Breaks > 0 {
			return fmt.Sprintf("nothing: the state is undefined at step %d", r.Breaks)
		}
		return "nothing: the state becomes undefined"
	}
	return string(r.Behavior)
}

func (s Simulation) records() [][]string {
	first := s.Orbits[0]
	records := [][]string{scenarioHeader(first.Scenario, append([]string{"t"}, first.Show.Names...)...)}
	for _, r := range s.Orbits {
		for time, row := range r.Show.Along(r.Params, r.Path) {
			records = append(records, scenarioRecord(r.Scenario, []string{strconv.Itoa(time)}, row...))
		}
	}
	return records
}

type runJSON struct {
	Scenario      string                  `json:"scenario,omitempty"`
	Params        jsonObject[jsonFloat]   `json:"params"`
	Fate          orbit.Behavior          `json:"fate"`
	Reason        string                  `json:"reason,omitempty"`
	Period        int                     `json:"period,omitempty"`
	Points        []jsonObject[jsonFloat] `json:"points,omitempty"`
	Mean          jsonObject[jsonFloat]   `json:"mean,omitempty"`
	Lyapunov      jsonFloat               `json:"lyapunov"`
	LyapunovError jsonFloat               `json:"lyapunov_error"`
	Step          int                     `json:"step,omitempty"`
	Leaves        int                     `json:"leaves,omitempty"`
	Underflows    int                     `json:"underflows,omitempty"`
	Orbit         []jsonObject[jsonFloat] `json:"orbit"`
}

func (s Simulation) json() any {
	return oneOrAll(s.Orbits, func(r simulate.Orbit) runJSON {
		out := runJSON{
			Scenario: r.Label, Params: paramsJSON(r.Scenario), Fate: r.Behavior, Reason: r.Why,
			Period: len(r.Points), Points: statesJSON(r.Scenario, r.Points),
			Lyapunov: jsonFloat(r.Lyapunov), LyapunovError: jsonFloat(r.LyapunovError),
			Step: r.Breaks, Leaves: r.Leaves, Underflows: r.Underflows,
			Orbit: jsonList(r.Show.Along(r.Params, r.Path), func(row []float64) jsonObject[jsonFloat] {
				return namedJSON(r.Show.Names, row)
			}),
		}
		if r.Points != nil {
			out.Mean = namedJSON(r.Show.Names, r.Show.Mean(r.Params, r.Points))
		}
		return out
	})
}

// Figure returns the time series: a panel for each quantity, or one for all if they are many.
func (s Simulation) Figure() plot.Figure {
	// Past markedSteps markers hide the line, and past joinedSteps the line hides the orbit.
	const markedSteps, joinedSteps = 60, 400
	names := s.Orbits[0].Show.Names
	shared := len(names) > mostPanels
	panels := make([]plot.Panel, len(names))
	for k, name := range names {
		panels[k] = plot.Panel{X: plot.Axis{Label: "t"}, Y: plot.Axis{Label: Typeset(name), Log: s.Log}}
	}
	if shared {
		panels = panels[:1]
		panels[0].Y.Label = "value"
	}
	for i, r := range s.Orbits {
		rows := r.Show.Along(r.Params, r.Path)
		for k, name := range names {
			series, panel := plot.Series{Label: Typeset(r.Label), Color: i}, &panels[k%len(panels)]
			if shared {
				series.Label, series.Color = Typeset(name+" "+r.Label), i*len(names)+k
			}
			for time, row := range rows {
				series.X, series.Y = append(series.X, float64(time)), append(series.Y, row[k])
			}
			if len(rows) > joinedSteps+1 && r.Behavior != orbit.ToEquilibrium && r.Behavior != orbit.Divergence {
				series.Style = plot.Dots
			}
			if panel.Series = append(panel.Series, series); len(rows) <= markedSteps+1 {
				series.Label, series.Style = "", plot.Disc
				panel.Series = append(panel.Series, series)
			}
		}
	}
	return plot.Figure{Title: s.Title, Panels: panels}
}
