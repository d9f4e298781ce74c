package report

import (
	"cmp"
	"fmt"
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

var kindNames = map[bifurcation.Kind]string{bifurcation.NeimarkSacker: "Neimark–Sacker", bifurcation.BorderCollision: "border collision"}

func kindName(kind bifurcation.Kind) string {
	if name, ok := kindNames[kind]; ok {
		return name
	}
	return string(kind)
}

func rangeWords(r bifurcation.Range) string {
	text := fmt.Sprintf("%s from %s to %s", r.Name, number(r.Lo), number(r.Hi))
	if r.Log {
		return text + " (log scale)"
	}
	return text
}

func (s Sweep) document() *document {
	d := &document{title: s.Title}
	d.heading(1, s.Title)
	for _, g := range s.Diagrams {
		f := openScenario(g.Scenario, d, g.Vary.Param)
		f.add("Varying", rangeWords(g.Vary))
		if g.Period == 1 {
			f.add("Following", "equilibria")
		} else {
			f.add("Following", fmt.Sprintf("equilibria and cycles up to period %d", g.Period))
		}
		d.add(f)
		addBifurcations(g, d)
		addStable(g, d, s.Mean)
		for _, note := range g.Notes {
			d.paragraph(note)
		}
	}
	return d
}

func addBifurcations(g sweep.Diagram, d *document) {
	if len(g.Bifurcations) == 0 {
		d.paragraph("No bifurcation was found.")
		return
	}
	t := &table{columns: []column{{g.Vary.Name, numberColumn}, {"Bifurcation", labelColumn}, {"Criticality", textColumn}, {"Of", labelColumn}, {"At", textColumn}}}
	for _, b := range g.Bifurcations {
		criticality := string(b.Criticality)
		if b.Resonance > 0 {
			criticality = fmt.Sprintf("strong resonance 1:%d", b.Resonance)
		}
		of := bifurcation.PeriodName(b.Period)
		if b.Unstable {
			of += "*"
		}
		t.add(spans(number(b.Value), kindName(b.Kind), criticality, of, someValues(g.StateNames(), b.Points[0]))...)
	}
	if d.add(t); slices.ContainsFunc(g.Bifurcations, func(b bifurcation.Bifurcation) bool { return b.Unstable }) {
		d.paragraph("* Unstable on both sides of the point.")
	}
}

func addStable(g sweep.Diagram, d *document, mean bool) {
	t := &table{columns: []column{{"Stable", labelColumn}, {"From", numberColumn}, {"To", numberColumn}, {"Ending at", textColumn}}}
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
	records := [][]string{scenarioHeader(first.Scenario, slices.Concat([]string{"series", "branch", "period", "kind", "t", first.Vary.Name}, first.Show.Names)...)}
	for _, g := range s.Diagrams {
		add := func(cells []string, value float64, from int, rows [][]float64) {
			for time, row := range rows {
				when := strconv.Itoa(from + time)
				if s.Mean {
					when = "mean"
				}
				records = append(records, scenarioRecord(g.Scenario, append(cells[:4:4], when), append([]float64{value}, row...)...))
			}
		}
		for _, b := range g.Bifurcations {
			add([]string{"bifurcation", "", strconv.Itoa(b.Period), string(b.Kind)}, b.Value, 0, shownRows(g, b.Value, b.Points, s.Mean))
		}
		for k, arc := range g.Arcs {
			for i, value := range arc.Values {
				add([]string{"branch", strconv.Itoa(k + 1), strconv.Itoa(arc.Period), string(arc.Stability)}, value, 0, shownRows(g, value, arc.Points[i], s.Mean))
			}
		}
		for i, value := range g.Cloud.Values {
			add([]string{"orbit", "", "", ""}, value, g.Cloud.From, g.Cloud.Rows[i])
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
	Notes        []string              `json:"notes,omitempty"`
}

type rangeJSON struct {
	Name string    `json:"name"`
	From jsonFloat `json:"from"`
	To   jsonFloat `json:"to"`
	Log  bool      `json:"log"`
}

func rangesJSON(ranges ...bifurcation.Range) []rangeJSON {
	return jsonList(ranges, func(r bifurcation.Range) rangeJSON { return rangeJSON{r.Name, jsonFloat(r.Lo), jsonFloat(r.Hi), r.Log} })
}

type bifurcationJSON struct {
	Kind             bifurcation.Kind         `json:"kind"`
	Period           int                      `json:"period"`
	At               jsonObject[jsonFloat]    `json:"at"`
	Criticality      *bifurcation.Criticality `json:"criticality"`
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
		Scenario: g.Label, Params: paramsJSON(g.Scenario, g.Vary.Param), Vary: rangesJSON(g.Vary), Notes: g.Notes, Bifurcations: []bifurcationJSON{},
		Branches: jsonList(g.Arcs, func(a bifurcation.Arc) arcJSON {
			end := func(i int) arcEndJSON { return arcEndJSON{at(a.Values[i]), statesJSON(g.Scenario, a.Points[i])} }
			return arcJSON{a.Period, a.Stability, end(0), end(len(a.Values) - 1)}
		}),
	}
	for _, b := range g.Bifurcations {
		point := bifurcationJSON{
			Kind: b.Kind, Period: b.Period, At: at(b.Value), Points: statesJSON(g.Scenario, b.Points), ChangesStability: !b.Unstable,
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
