package report

import (
	"math"
	"slices"
	"strconv"

	"github.com/verdict/verdict/internal/dynamics/analysis"
)

type analysisJSON struct {
	Netrep       jsonFloat                         `json:"netrep"`
	NetrepReason string                            `json:"netrep_reason,omitempty"`
	Growth       jsonFloat                         `json:"growth_rate"`
	Params       jsonObject[jsonFloat]             `json:"params"`
	Choices      jsonObject[string]                `json:"choices,omitempty"`
	Definitions  jsonObject[jsonFloat]             `json:"definitions,omitempty"`
	States       []string                          `json:"states"`
	Solutions    []solutionJSON                    `json:"solutions"`
	Complete     bool                              `json:"complete"`
	Continuum    bool                              `json:"continuum"`
	Searches     []searchJSON                      `json:"searches"`
	Skipped      []int                             `json:"skipped_periods,omitempty"`
	Global       *globalJSON                       `json:"global,omitempty"`
	Elasticities jsonObject[jsonObject[jsonFloat]] `json:"elasticities,omitempty"`
}

type solutionJSON struct {
	Period       int                                 `json:"period"`
	Points       []jsonObject[jsonFloat]             `json:"points"`
	Stability    string                              `json:"stability"`
	Type         string                              `json:"type"`
	Radius       jsonFloat                           `json:"radius"`
	Certified    bool                                `json:"certified"`
	Margin       jsonFloat                           `json:"margin"`
	Netrep       jsonFloat                           `json:"netrep"`
	Inside       int                                 `json:"inside"`
	On           int                                 `json:"on"`
	Outside      int                                 `json:"outside"`
	Eigenvalues  []complexJSON                       `json:"eigenvalues"`
	Jacobian     [][]jsonFloat                       `json:"jacobian"`
	Polynomial   []jsonFloat                         `json:"polynomial"`
	Table        []juryRowJSON                       `json:"table"`
	Elasticities []jsonObject[jsonObject[jsonFloat]] `json:"elasticities,omitempty"`
}

type complexJSON struct {
	Re jsonFloat `json:"re"`
	Im jsonFloat `json:"im"`
}

type searchJSON struct {
	Period    int                      `json:"period"`
	Complete  bool                     `json:"complete"`
	Box       jsonObject[[2]jsonFloat] `json:"box,omitempty"`
	Continuum []jsonObject[jsonFloat]  `json:"continuum,omitempty"`
	Doubt     string                   `json:"doubt,omitempty"`
}

// maxExamples is how many points stand for a continuum.
const maxExamples = 5

func (a Analysis) json() any { return a.data() }

func (a Analysis) data() *analysisJSON {
	j := &analysisJSON{
		Netrep: jsonFloat(a.Netrep.Value), NetrepReason: a.Netrep.Why, Growth: jsonFloat(a.Growth.Value),
		Params: a.byParameter(a.Values), Definitions: namedJSON(a.Definitions, a.Defined), States: a.States,
		Solutions: jsonList(a.Solutions, a.solutionJSON), Searches: jsonList(a.Searches, a.searchJSON),
		Complete: a.complete(), Continuum: a.hasContinuum(), Skipped: a.Skipped, Global: a.globalJSON(),
	}
	for _, p := range a.Picks {
		j.Choices.add(p.Name, p.Text)
	}
	if a.Netrep.Elasticities != nil {
		j.Elasticities.add("netrep", a.byParameter(a.Netrep.Elasticities))
	}
	if a.Growth.Elasticities != nil {
		j.Elasticities.add("growth_rate", a.byParameter(a.Growth.Elasticities))
	}
	return j
}

// complete reports whether no solution of any period asked for can be missing, anywhere.
func (a Analysis) complete() bool {
	return a.Skipped == nil && !slices.ContainsFunc(a.Searches, func(s analysis.Search) bool { return !s.Complete || s.Box != nil })
}

func (a Analysis) byParameter(values []float64) jsonObject[jsonFloat] {
	var object jsonObject[jsonFloat]
	for _, k := range a.Order {
		object.add(a.Params[k], jsonFloat(values[k]))
	}
	return object
}

func (a Analysis) pointJSON(x []float64) jsonObject[jsonFloat] {
	return namedJSON(a.States[:a.Named], x)
}

func floatsJSON(list []float64) []jsonFloat {
	return jsonList(list, func(x float64) jsonFloat { return jsonFloat(x) })
}

func (a Analysis) solutionJSON(s analysis.Solution) solutionJSON {
	j := solutionJSON{
		Period: len(s.Points), Points: jsonList(s.Points, a.pointJSON), Stability: s.Count.Stability(), Type: s.Type(),
		Radius: jsonFloat(s.Radius), Certified: s.Certified, Margin: jsonFloat(s.Margin), Netrep: jsonFloat(s.Netrep),
		Inside: s.Count.Inside, On: s.Count.On, Outside: s.Count.Outside,
		Eigenvalues: jsonList(s.Eigenvalues, func(z complex128) complexJSON { return complexJSON{jsonFloat(real(z)), jsonFloat(imag(z))} }),
		Jacobian:    jsonList(s.Jacobian, floatsJSON), Polynomial: floatsJSON(s.Polynomial), Table: juryTableJSON(s.Table),
	}
	for _, point := range s.Elasticities {
		var states jsonObject[jsonObject[jsonFloat]]
		for k, name := range a.States[:a.Named] {
			states.add(name, a.byParameter(point[k]))
		}
		j.Elasticities = append(j.Elasticities, states)
	}
	return j
}

func (a Analysis) searchJSON(s analysis.Search) searchJSON {
	j := searchJSON{Period: s.Period, Complete: s.Complete, Doubt: s.Doubt}
	for i, side := range s.Box {
		j.Box.add(a.States[i], [2]jsonFloat{jsonFloat(side.Lo), jsonFloat(side.Hi)})
	}
	for _, point := range s.Continuum[:min(len(s.Continuum), maxExamples)] {
		j.Continuum = append(j.Continuum, a.pointJSON(point))
	}
	return j
}

// A csvTable is a CSV table whose columns are added as its rows name them.
type csvTable struct {
	header []string
	places map[string]int
	rows   [][]string
}

// set fills a cell of the last row. The group keeps a user's name apart from ours.
func (s *csvTable) set(group, name, value string) {
	place, known := s.places[group+":"+name]
	if !known {
		if s.places == nil {
			s.places = map[string]int{}
		}
		place, s.places[group+":"+name] = len(s.header), len(s.header)
		for slices.Contains(s.header, name) {
			name += "_"
		}
		s.header = append(s.header, name)
	}
	row := &s.rows[len(s.rows)-1]
	*row = append(*row, make([]string, max(0, len(s.header)-len(*row)))...)
	(*row)[place] = value
}

func (s *csvTable) records() [][]string {
	for i, row := range s.rows {
		s.rows[i] = append(row, make([]string, len(s.header)-len(row))...)
	}
	return append([][]string{s.header}, s.rows...)
}

func (a Analysis) records() [][]string {
	var s csvTable
	a.addRecords(&s, func() {})
	return s.records()
}

// addRecords adds a row for each point of each solution, or a blank one if
// there is none. It calls begin at the start of each.
func (a Analysis) addRecords(s *csvTable, begin func()) {
	solutions := a.Solutions
	if len(solutions) == 0 {
		solutions = []analysis.Solution{{Points: [][]float64{nil}}}
	}
	for i, solution := range solutions {
		for t, point := range solution.Points {
			s.rows = append(s.rows, nil)
			begin()
			s.set("", "netrep", fullNumber(a.Netrep.Value))
			s.set("", "growth_rate", fullNumber(a.Growth.Value))
			a.setElasticities(s, "netrep", a.Netrep.Elasticities)
			a.setElasticities(s, "growth_rate", a.Growth.Elasticities)
			s.set("", "complete", strconv.FormatBool(a.complete()))
			s.set("", "continuum", strconv.FormatBool(a.hasContinuum()))
			if g := a.Global; g != nil {
				s.set("", "global", string(g.Verdict))
				s.set("", "attractor", a.nameIfAny(g.Attractor))
			}
			if point != nil {
				s.set("", "solution", a.name(i))
				a.setPoint(s, solution, t)
			}
		}
	}
}

func (a Analysis) setPoint(s *csvTable, solution analysis.Solution, t int) {
	s.set("", "period", strconv.Itoa(len(solution.Points)))
	s.set("", "t", strconv.Itoa(t))
	for k, name := range a.States[:a.Named] {
		s.set("state", name, fullNumber(solution.Points[t][k]))
	}
	s.set("", "stability", solution.Count.Stability())
	s.set("", "radius", fullNumber(solution.Radius))
	s.set("", "margin", fullNumber(solution.Margin))
	s.set("", "netrep_here", fullNumber(solution.Netrep))
	s.set("", "certified", strconv.FormatBool(solution.Certified))
	for k := range a.States {
		z := complex(math.NaN(), math.NaN())
		if k < len(solution.Eigenvalues) {
			z = solution.Eigenvalues[k]
		}
		s.set("", "re"+strconv.Itoa(k+1), fullNumber(real(z)))
		s.set("", "im"+strconv.Itoa(k+1), fullNumber(imag(z)))
	}
	if solution.Elasticities != nil {
		for k, name := range a.States[:a.Named] {
			a.setElasticities(s, name, solution.Elasticities[t][k])
		}
	}
}

func (a Analysis) setElasticities(s *csvTable, of string, values []float64) {
	for _, k := range a.Order[:min(len(a.Order), len(values))] {
		s.set("elasticity", "elasticity("+of+", "+a.Params[k]+")", fullNumber(values[k]))
	}
}
