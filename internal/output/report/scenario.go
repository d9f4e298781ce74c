package report

import (
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/model"
)

// A Scenario is a model with values for its parameters and its start. The
// reports of simulate and sweep each hold one or more.
type Scenario struct {
	// Label tells the scenario from the others, and is empty if there are none.
	Label string
	// Picks holds the alternatives taken, as in "G = ricker".
	Picks  []string
	System *model.System
	// Params is in the order of System.Params, and Order lists its indices as the file has them.
	Params []float64
	Order  []int
	Start  []float64
	Show   *orbit.Readout
}

// settings lists the picks and the parameters, but for the varied ones.
func (s *Scenario) settings(varied ...int) string {
	parts := append([]string(nil), s.Picks...)
	for _, member := range s.paramsJSON(varied...) {
		parts = append(parts, member.key+" = "+number(float64(member.value)))
	}
	return strings.Join(parts, ", ")
}

func (s *Scenario) paramsJSON(varied ...int) jsonObject[jsonFloat] {
	var object jsonObject[jsonFloat]
	symbols := s.System.Params()
	for _, k := range s.Order {
		if !slices.Contains(varied, k) {
			object.add(symbols[k].Name(), jsonFloat(s.Params[k]))
		}
	}
	return object
}

// stateNames returns the names of the user's states.
func (s *Scenario) stateNames() []string {
	names := make([]string, s.System.Named)
	for i := range names {
		names[i] = s.System.States[i].Name()
	}
	return names
}

// namedValues writes "x = 1, y = 0" with the given number of digits.
func namedValues(names []string, values []float64, precision int) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = name + " = " + digits(values[i], precision)
	}
	return strings.Join(parts, ", ")
}

func namedJSON(names []string, values []float64) jsonObject[jsonFloat] {
	var object jsonObject[jsonFloat]
	for i, name := range names {
		object.add(name, jsonFloat(values[i]))
	}
	return object
}

func (s *Scenario) statesJSON(states [][]float64) []jsonObject[jsonFloat] {
	names := s.stateNames()
	return jsonList(states, func(x []float64) jsonObject[jsonFloat] { return namedJSON(names, x) })
}

// open starts the scenario's part of a document.
func (s *Scenario) open(d *document, varied ...int) fields {
	if s.Label != "" {
		d.heading(2, s.Label)
	}
	var f fields
	if settings := s.settings(varied...); settings != "" {
		f.add("With", settings)
	}
	return f
}

// record returns a CSV row, with the scenario's label first if it has one.
func (s *Scenario) record(cells []string, values ...float64) []string {
	var row []string
	if s.Label != "" {
		row = append(row, s.Label)
	}
	row = append(row, cells...)
	for _, x := range values {
		row = append(row, fullNumber(x))
	}
	return row
}

// header returns the CSV header that goes with record.
func (s *Scenario) header(names ...string) []string {
	if s.Label != "" {
		return append([]string{"scenario"}, names...)
	}
	return names
}

// oneOrAll returns the JSON of a lone scenario, or else an array.
func oneOrAll[T, V any](items []T, convert func(T) V) any {
	if len(items) == 1 {
		return convert(items[0])
	}
	return jsonList(items, convert)
}

// numberColumns returns a column for each name.
func numberColumns(names ...string) []column {
	columns := make([]column, len(names))
	for i, name := range names {
		columns[i] = column{name, numberColumn}
	}
	return columns
}
