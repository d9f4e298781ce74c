package report

import (
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/command/scenario"
)

func paramsJSON(s *scenario.Scenario, varied ...int) jsonObject[jsonFloat] {
	var object jsonObject[jsonFloat]
	symbols := s.System.Params()
	for _, k := range s.Order {
		if !slices.Contains(varied, k) {
			object.add(symbols[k].Name(), jsonFloat(s.Params[k]))
		}
	}
	return object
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

func statesJSON(s *scenario.Scenario, states [][]float64) []jsonObject[jsonFloat] {
	names := s.StateNames()
	return jsonList(states, func(x []float64) jsonObject[jsonFloat] { return namedJSON(names, x) })
}

// openScenario starts the scenario's part of a document.
func openScenario(s *scenario.Scenario, d *document, varied ...int) fields {
	if s.Label != "" {
		d.heading(2, s.Label)
	}
	var f fields
	with := s.Picks.Texts()
	for _, member := range paramsJSON(s, varied...) {
		with = append(with, member.key+" = "+number(float64(member.value)))
	}
	f.addIfAny("With", strings.Join(with, ", "))
	return f
}

// scenarioRecord returns a CSV row, with the scenario's label first if it has one.
func scenarioRecord(s *scenario.Scenario, cells []string, values ...float64) []string {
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

// scenarioHeader returns the CSV header that goes with scenarioRecord.
func scenarioHeader(s *scenario.Scenario, names ...string) []string {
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
