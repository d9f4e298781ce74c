package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/verdict/verdict/internal/command/analyze"
)

// Analyses is the report of the analyze command on a table of parameter values.
type Analyses struct{ *analyze.Analyses }

// sectionRows is the most rows in one table for people to read. A table is held whole, to lay out its columns.
const sectionRows = 2000

func (r Analyses) document() *document {
	d := &document{title: r.Title}
	d.heading(1, r.Title)
	d.rest = func(yield func(block) bool) {
		var rows []analyze.Row
		seen, complete := 0, 0
		for row := range r.Results {
			if row.Analysis != nil && (Analysis{row.Analysis}).complete() {
				complete++
			}
			rows = append(rows, row)
			if seen++; len(rows) < sectionRows && seen < len(r.Rows) {
				continue
			}
			var note string
			if seen == len(r.Rows) {
				const text = "The list of solutions is proved complete, on the whole state space, in %s of %s."
				note = fmt.Sprintf(text, grouped(complete), counted(seen, "row"))
			}
			for _, b := range r.section(rows, note) {
				if !yield(b) {
					return
				}
			}
			rows = nil
		}
	}
	return d
}

// section describes some rows, with the note, if there is one, below their table.
func (r Analyses) section(rows []analyze.Row, note string) []block {
	var d document
	if first := slices.IndexFunc(rows, func(row analyze.Row) bool { return row.Analysis != nil }); first >= 0 {
		d.add(r.summary(rows, rows[first].Analysis.Subject))
	}
	if note != "" {
		d.paragraph(note)
	}
	var problems list
	for _, row := range rows {
		if row.Analysis == nil {
			problems = append(problems, fmt.Sprintf("Row %d: %s", row.Number, row.Error))
			continue
		}
		for _, s := range row.Analysis.Searches {
			if s.Doubt != "" {
				status := Analysis{row.Analysis}.status(s)
				problems = append(problems, fmt.Sprintf("Row %d, period %d: %s", row.Number, s.Period, status))
			}
		}
	}
	if problems != nil {
		d.add(problems)
	}
	for _, row := range rows {
		if row.Analysis != nil {
			Analysis{row.Analysis}.elasticities(&d, fmt.Sprint("Elasticities in row ", row.Number))
		}
	}
	return d.blocks
}

// summary has a line for each point of each solution.
func (r Analyses) summary(rows []analyze.Row, s *analyze.Subject) *table {
	hasNetrep := slices.ContainsFunc(rows, func(row analyze.Row) bool {
		return row.Analysis != nil && row.Analysis.Netrep.Why == ""
	})
	t := &table{columns: []column{{"row", labelColumn}}}
	for _, name := range r.Labels {
		t.columns = append(t.columns, column{name, textColumn})
	}
	if t.columns = append(t.columns, numberColumns(r.Params...)...); hasNetrep {
		t.columns = append(t.columns, column{"R0", numberColumn})
	}
	if r.Global {
		t.columns = append(t.columns, column{"global", labelColumn})
	}
	period := len(t.columns)
	t.columns = slices.Concat(t.columns, numberColumns("period"), numberColumns(s.States[:s.Named]...),
		[]column{{"stability", labelColumn}, {"radius", numberColumn}})
	for _, row := range rows {
		a := row.Analysis
		if a == nil {
			continue
		}
		line := make([]span, len(t.columns))
		given := copy(line, spans(slices.Concat([]string{strconv.Itoa(row.Number)}, row.Labels, row.Params)...))
		if hasNetrep {
			line[given].text = digits(a.Netrep.Value, eigenDigits)
		}
		if r.Global {
			line[period-1] = verdictSpan(a.Global.Verdict)
		}
		if len(a.Solutions) == 0 {
			line[period].text = "none"
			t.add(line...)
		}
		for _, solution := range a.Solutions {
			line[period].text = strconv.Itoa(len(solution.Points))
			copy(line[len(line)-2:], []span{stabilitySpan(solution), {text: radiusOf(solution)}})
			for _, point := range solution.Points {
				copy(line[period+1:], numbers(point[:s.Named], eigenDigits))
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
	var s csvTable
	for _, row := range r.Sample {
		r.addRecords(&s, row)
	}
	// The header goes out before the other rows are analysed, so it has every column that they might need.
	if len(r.Sample) < len(r.Rows) {
		blank := analyze.Row{Labels: r.Labels, Params: r.Params}
		r.addRecords(&s, blank)
		for _, subject := range r.Subjects {
			blank.Analysis = subject.Blank()
			r.addRecords(&s, blank)
		}
	}
	more := yield(s.header)
	for row := range r.Results {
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
	return jsonArray(func(yield func(any) bool) {
		for row := range r.Results {
			if !yield(r.rowJSON(row)) {
				return
			}
		}
	})
}

type rowJSON struct {
	Row    int                `json:"row"`
	Labels jsonObject[string] `json:"labels"`
	Error  string             `json:"error,omitempty"`
	*analysisJSON
}

func (r Analyses) rowJSON(row analyze.Row) rowJSON {
	var labels jsonObject[string]
	for k, text := range row.Labels {
		labels.add(r.Labels[k], text)
	}
	// A bad row has the fields of the others too, so that no reader trips on it.
	data := &analysisJSON{
		Netrep: jsonFloat(math.NaN()), Growth: jsonFloat(math.NaN()),
		States: []string{}, Solutions: []solutionJSON{}, Searches: []searchJSON{},
	}
	if row.Analysis != nil {
		data = Analysis{row.Analysis}.data()
	}
	return rowJSON{row.Number, labels, row.Error, data}
}
