package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/verdict/verdict/internal/command/sweep"
	"github.com/verdict/verdict/internal/dynamics/bifurcation"
)

// A Sweep is the report of the sweep command with one varied parameter.
type Sweep sweep.Diagrams

// stateDigits is the precision of a state in a table that is about the parameter.
const stateDigits = 6

// someValues names as many values as a plot has panels.
func someValues(names []string, values []float64) string {
	if len(names) > mostPanels {
		return namedValues(names[:mostPanels], values, stateDigits) + ", …"
	}
	return namedValues(names, values, stateDigits)
}

func rangeWords(r bifurcation.Range) string {
	text := fmt.Sprintf("%s from %s to %s", r.Name, number(r.Lo), number(r.Hi))
	if r.Log {
		return text + " (log scale)"
	}
	return text
}

func solutionWords(greatestPeriod int) string {
	if greatestPeriod == 1 {
		return "equilibria"
	}
	return fmt.Sprintf("equilibria and cycles up to period %d", greatestPeriod)
}

// starred marks the name of a solution that is unstable on both sides of a bifurcation.
func starred(name string, unstable bool) string {
	if unstable {
		return name + "*"
	}
	return name
}

func (s Sweep) document() *document {
	d := &document{title: s.Title}
	d.heading(1, s.Title)
	for _, g := range s.Diagrams {
		f := openScenario(g.Scenario, d, g.Vary.Param)
		f.add("Varying", rangeWords(g.Vary))
		f.add("Following", solutionWords(g.Period))
		d.add(f)
		addBifurcations(g, d)
		addStable(g, d, s.Mean)
		addExponents(g, d)
		d.paragraph(g.Notes...)
	}
	return d
}

func addBifurcations(g sweep.Diagram, d *document) {
	if len(g.Bifurcations) == 0 {
		d.paragraph("No bifurcation was found.")
		return
	}
	t := &table{columns: []column{
		{g.Vary.Name, numberColumn}, {"Bifurcation", labelColumn}, {"Criticality", textColumn},
		{"Coefficient", numberColumn}, {"Of", labelColumn}, {"At", textColumn},
	}}
	anyUnstable := false
	for _, b := range g.Bifurcations {
		criticality, coefficient := string(b.Criticality), ""
		if b.Resonance > 0 {
			criticality = fmt.Sprintf("strong resonance 1:%d", b.Resonance)
		}
		if b.Coefficient != nil {
			coefficient = digits(*b.Coefficient, stateDigits)
		}
		of, at := starred(bifurcation.PeriodName(b.Period), b.Unstable), someValues(g.StateNames(), b.Points[0])
		t.add(spans(number(b.Value), b.Kind.Words(), criticality, coefficient, of, at)...)
		anyUnstable = anyUnstable || b.Unstable
	}
	d.add(t)
	if anyUnstable {
		d.paragraph("* Unstable on both sides of the point.")
	}
}

// addExponents sums up the Lyapunov exponents, if they were asked for.
func addExponents(g sweep.Diagram, d *document) {
	values, greatest, chaotic := g.Vary.Centres(len(g.Exponents)), -1, []float64{}
	for i, exponent := range g.Exponents {
		if !math.IsNaN(exponent) && (greatest < 0 || exponent > g.Exponents[greatest]) {
			greatest = i
		}
		if exponent > bifurcation.LeastExponent {
			chaotic = append(chaotic, values[i])
		}
	}
	at := func(value float64) string { return g.Vary.Name + " = " + digits(value, stateDigits) }
	switch {
	case len(values) == 0:
	case greatest < 0:
		d.paragraph("The orbit has no finite Lyapunov exponent at any of the values.")
	case len(chaotic) == 0:
		d.paragraph(fmt.Sprintf("The Lyapunov exponent is above %v at none of the %s.",
			bifurcation.LeastExponent, counted(len(values), "value")))
	default:
		d.paragraph(fmt.Sprintf("The Lyapunov exponent is positive at %d of the %s, from %s to %s. "+
			"It is greatest, %s, at %s.",
			len(chaotic), counted(len(values), "value"), at(chaotic[0]), at(chaotic[len(chaotic)-1]),
			digits(g.Exponents[greatest], 2), at(values[greatest])))
	}
}

func addStable(g sweep.Diagram, d *document, mean bool) {
	t := &table{columns: []column{
		{"Stable", labelColumn}, {"From", numberColumn}, {"To", numberColumn}, {"Ending at", textColumn},
	}}
	if mean {
		t.columns[3].name = "Ending with mean"
	}
	arcs := slices.Clone(g.Arcs)
	slices.SortStableFunc(arcs, func(a, b bifurcation.Arc) int { return cmp.Compare(a.Values[0], b.Values[0]) })
	for _, arc := range arcs {
		if last := len(arc.Values) - 1; arc.Stability == bifurcation.Stable {
			end := shownRows(g, arc.Values[last], arc.Points[last], mean)[0]
			name := bifurcation.Name(g.System, arc.Points[(last+1)/2])
			t.add(spans(name, number(arc.Values[0]), number(arc.Values[last]), someValues(g.Show.Names, end))...)
		}
	}
	switch {
	case len(arcs) == 0:
		d.paragraph("No isolated solution was found.")
	case len(t.rows) == 0:
		d.paragraph("None of the solutions is stable.")
	default:
		d.add(t)
	}
	if slices.ContainsFunc(g.Bifurcations, func(b bifurcation.Bifurcation) bool {
		return b.Kind == bifurcation.Flip && 2*g.System.Span(b.Period) > g.Period && g.Period == g.System.Period()
	}) {
		d.paragraph(fmt.Sprintf("Use --period %d to follow the cycles that are born at a flip.", 2*g.Period))
	}
}

// shownRows returns the shown quantities on a cycle: at each time, or their means.
func shownRows(g sweep.Diagram, value float64, cycle [][]float64, mean bool) [][]float64 {
	params := g.Vary.With(g.Params, value)
	if mean {
		return [][]float64{g.Show.Mean(params, cycle)}
	}
	return g.Show.Around(params, cycle)
}

func (s Sweep) records() [][]string {
	first := s.Diagrams[0]
	header := append([]string{"series", "branch", "period", "kind", "t", first.Vary.Name}, first.Show.Names...)
	var blank []float64
	if first.Exponents != nil {
		header, blank = append(header, "lyapunov"), []float64{math.NaN()}
	}
	records := [][]string{scenarioHeader(first.Scenario, header...)}
	for _, g := range s.Diagrams {
		add := func(cells []string, value float64, from int, rows [][]float64) {
			for time, row := range rows {
				when := strconv.Itoa(from + time)
				if s.Mean {
					when = "mean"
				}
				values := slices.Concat([]float64{value}, row, blank)
				records = append(records, scenarioRecord(g.Scenario, append(cells[:4:4], when), values...))
			}
		}
		for _, b := range g.Bifurcations {
			cells := []string{"bifurcation", "", strconv.Itoa(b.Period), string(b.Kind)}
			add(cells, b.Value, 0, shownRows(g, b.Value, b.Points, s.Mean))
		}
		for k, arc := range g.Arcs {
			cells := []string{"branch", strconv.Itoa(k + 1), strconv.Itoa(arc.Period), string(arc.Stability)}
			for i, value := range arc.Values {
				add(cells, value, 0, shownRows(g, value, arc.Points[i], s.Mean))
			}
		}
		for i, value := range g.Cloud.Values {
			add([]string{"orbit", "", "", ""}, value, g.Cloud.From, g.Cloud.Rows[i])
		}
		for i, value := range g.Vary.Centres(len(g.Exponents)) {
			row := slices.Concat([]float64{value}, slices.Repeat(blank, len(g.Show.Names)), g.Exponents[i:i+1])
			records = append(records, scenarioRecord(g.Scenario, []string{"lyapunov", "", "", "", ""}, row...))
		}
	}
	return records
}

type diagramJSON struct {
	Scenario     string                `json:"scenario,omitempty"`
	Params       jsonObject[jsonFloat] `json:"params"`
	Vary         []rangeJSON           `json:"vary"`
	Bifurcations []bifurcationJSON     `json:"bifurcations"`
	Collisions   []bifurcationJSON     `json:"border_collisions,omitempty"`
	Branches     []arcJSON             `json:"branches"`
	Lyapunov     []exponentJSON        `json:"lyapunov,omitempty"`
	Notes        []string              `json:"notes,omitempty"`
}

type exponentJSON struct {
	At       jsonFloat `json:"at"`
	Exponent jsonFloat `json:"exponent"`
}

type rangeJSON struct {
	Name string    `json:"name"`
	From jsonFloat `json:"from"`
	To   jsonFloat `json:"to"`
	Log  bool      `json:"log"`
}

func rangesJSON(ranges ...bifurcation.Range) []rangeJSON {
	return jsonList(ranges, func(r bifurcation.Range) rangeJSON {
		return rangeJSON{r.Name, jsonFloat(r.Lo), jsonFloat(r.Hi), r.Log}
	})
}

type bifurcationJSON struct {
	Kind             bifurcation.Kind         `json:"kind"`
	Period           int                      `json:"period"`
	At               jsonObject[jsonFloat]    `json:"at"`
	Criticality      *bifurcation.Criticality `json:"criticality"`
	Coefficient      *jsonFloat               `json:"coefficient"`
	Resonance        string                   `json:"resonance,omitempty"`
	Multiplier       [2]jsonFloat             `json:"multiplier,omitzero"`
	ChangesStability bool                     `json:"changes_stability"`
	Points           []jsonObject[jsonFloat]  `json:"points"`
}

type arcJSON struct {
	Period    int                   `json:"period"`
	Stability bifurcation.Stability `json:"stability"`
	From      arcEndJSON            `json:"from"`
	To        arcEndJSON            `json:"to"`
}

type arcEndJSON struct {
	At     jsonObject[jsonFloat]   `json:"at"`
	Points []jsonObject[jsonFloat] `json:"points"`
}

func (s Sweep) json() any { return oneOrAll(s.Diagrams, newDiagramJSON) }

func newDiagramJSON(g sweep.Diagram) diagramJSON {
	at := func(value float64) jsonObject[jsonFloat] { return namedJSON([]string{g.Vary.Name}, []float64{value}) }
	out := diagramJSON{
		Scenario: g.Label, Params: paramsJSON(g.Scenario, g.Vary.Param), Vary: rangesJSON(g.Vary),
		Notes: g.Notes, Bifurcations: []bifurcationJSON{},
		Branches: jsonList(g.Arcs, func(a bifurcation.Arc) arcJSON {
			end := func(i int) arcEndJSON { return arcEndJSON{at(a.Values[i]), statesJSON(g.Scenario, a.Points[i])} }
			return arcJSON{a.Period, a.Stability, end(0), end(len(a.Values) - 1)}
		}),
	}
	for i, value := range g.Vary.Centres(len(g.Exponents)) {
		out.Lyapunov = append(out.Lyapunov, exponentJSON{jsonFloat(value), jsonFloat(g.Exponents[i])})
	}
	for _, b := range g.Bifurcations {
		point := bifurcationJSON{
			Kind: b.Kind, Period: b.Period, At: at(b.Value), Points: statesJSON(g.Scenario, b.Points),
			ChangesStability: !b.Unstable, Coefficient: (*jsonFloat)(b.Coefficient),
			Multiplier: [2]jsonFloat{jsonFloat(real(b.Multiplier)), jsonFloat(imag(b.Multiplier))},
		}
		if b.Criticality != "" {
			point.Criticality = &b.Criticality
		}
		if b.Resonance > 0 {
			point.Resonance = fmt.Sprintf("1:%d", b.Resonance)
		}
		if b.Kind == bifurcation.BorderCollision {
			out.Collisions = append(out.Collisions, point)
		} else {
			out.Bifurcations = append(out.Bifurcations, point)
		}
	}
	return out
}
