package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/verdict/verdict/internal/command/analyze"
	"github.com/verdict/verdict/internal/dynamics/analysis"
)

// Analyses is the report of the analyze command on a table of parameter values.
type Analyses struct{ *analyze.Analyses }

func (r Analyses) document() *document {
	d := &document{title: r.Title}
	d.heading(1, r.Title)
	first := slices.IndexFunc(r.Rows, func(row analyze.Row) bool { return row.Analysis != nil })
	if first >= 0 {
		d.add(r.summary(r.Rows[first].Analysis.Subject))
	}
	var problems list
	proved := 0
	for _, row := range r.Rows {
		if row.Analysis == nil {
			problems.items = append(problems.items, fmt.Sprintf("Row %d: %s", row.Number, row.Error))
			continue
		}
		a := Analysis{row.Analysis}
		if a.complete() {
			proved++
		}
		for _, s := range a.Searches {
			if s.Doubt != "" {
				problems.items = append(problems.items, fmt.Sprintf("Row %d, period %d: %s", row.Number, s.Period, a.status(s)))
			}
		}
	}
	d.paragraph(fmt.Sprintf("The list of solutions is proved complete, on the whole state space, in %s of %s.", grouped(proved), counted(len(r.Rows), "row")))
	if problems.items != nil {
		d.add(problems)
	}
	for _, row := range r.Rows {
		if row.Analysis != nil {
			Analysis{row.Analysis}.elasticities(d, fmt.Sprint("Elasticities in row ", row.Number))
		}
	}
	return d
}

// summary has a line for each point of each solution.
func (r Analyses) summary(s *analyze.Subject) *table {
	hasNetrep := slices.ContainsFunc(r.Rows, func(row analyze.Row) bool { return row.Analysis != nil && row.Analysis.Netrep.Why == "" })
	t := &table{columns: []column{{"row", labelColumn}}}
	for _, name := range r.Labels {
		t.columns = append(t.columns, column{name, textColumn})
	}
	if t.columns = append(t.columns, numberColumns(r.Params...)...); hasNetrep {
		t.columns = append(t.columns, column{"R0", numberColumn})
	}
	period := len(t.columns)
	t.columns = slices.Concat(t.columns, numberColumns("period"), numberColumns(s.States[:s.Named]...), []column{{"stability", labelColumn}, {"radius", numberColumn}})
	for _, row := range r.Rows {
		a := row.Analysis
		if a == nil {
			continue
		}
		line := make([]span, len(t.columns))
		if copy(line, spans(slices.Concat([]string{strconv.Itoa(row.Number)}, row.Labels, row.Params)...)); hasNetrep {
			line[period-1].text = digits(a.Netrep.Value, eigenDigits)
		}
		if len(a.Solutions) == 0 {
			line[period].text = "none"
			t.add(line...)
		}
		for _, solution := range a.Solutions {
			line[period].text = strconv.Itoa(len(solution.Points))
			copy(line[len(line)-2:], []span{stabilitySpan(solution), {text: radiusOf(solution)}})
			for _, point := range solution.Points {
				for k, x := range point[:s.Named] {
					line[period+1+k].text = digits(x, eigenDigits)
				}
				t.add(line...)
				line = make([]span, len(t.columns))
				line[0].text = strconv.Itoa(row.Number)
			}
		}
	}
	return t
}

func (r Analyses) records() [][]string { return slices.Collect(r.eachRecord) }

func (r Analyses) eachRecord(yield func([]string) bool) {
	// Rows of one shape have the same columns, so one of each gives the header.
	type shape struct {
		subject                  *analyze.Subject
		solved, elastic          bool
		netrepSlope, growthSlope int
	}
	var s csvTable
	seen := map[shape]bool{}
	for _, row := range r.Rows {
		var key shape
		if a := row.Analysis; a != nil {
			elastic := slices.ContainsFunc(a.Solutions, func(s analysis.Solution) bool { return s.Elasticities != nil })
			key = shape{a.Subject, len(a.Solutions) > 0, elastic, len(a.Netrep.Elasticities), len(a.Growth.Elasticities)}
		}
		if !seen[key] {
			seen[key] = true
			r.addRecords(&s, row)
		}
	}
	more := yield(s.header)
	for _, row := range r.Rows {
		s.rows = nil
		r.addRecords(&s, row)
		for _, record := range s.records()[1:] {
			if more = more && yield(record); !more {
				return
			}
		}
	}
}

func (r Analyses) addRecords(s *csvTable, row analyze.Row) {
	begin := func() {
		s.set("", "row", strconv.Itoa(row.Number))
		for k, text := range row.Labels {
			s.set(fmt.Sprint("label", k), r.Labels[k], text)
		}
		for k, text := range row.Params {
			s.set("parameter", r.Params[k], text)
		}
		s.set("", "error", row.Error)
	}
	if row.Analysis != nil {
		Analysis{row.Analysis}.addRecords(s, begin)
	} else {
		s.rows = append(s.rows, nil)
		begin()
	}
}

func (r Analyses) json() any {
	return jsonArray{len(r.Rows), func(i int) any {
		row := r.Rows[i]
		var labels jsonObject[string]
		for k, text := range row.Labels {
			labels.add(r.Labels[k], text)
		}
		// A bad row has the fields of the others too, so that no reader trips on it.
		data := &analysisJSON{Netrep: jsonFloat(math.NaN()), Growth: jsonFloat(math.NaN()), States: []string{}, Solutions: []solutionJSON{}, Searches: []searchJSON{}}
		if row.Analysis != nil {
			data = Analysis{row.Analysis}.data()
		}
		return struct {
			Row    int                `json:"row"`
			Labels jsonObject[string] `json:"labels"`
			Error  string             `json:"error,omitempty"`
			*analysisJSON
		}{row.Number, labels, row.Error, data}
	}}
}
