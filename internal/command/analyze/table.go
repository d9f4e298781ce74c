package analyze

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/dynamics/analysis"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/parallel"
	"github.com/verdict/verdict/internal/text/paramtable"
	"github.com/verdict/verdict/internal/text/syntax"
)

const (
	// thoroughRows is the most rows that are analysed just as --set would have
	// them. A longer table has that many, evenly spread, and the rest are surveyed.
	thoroughRows = 100
	// surveyRows is the number of rows that are surveyed together, and mostBatches the most such batches
	// whose results are held at once.
	surveyRows, mostBatches = 256, 32
	// maxNamedRows is the most bad rows that standard error names.
	maxNamedRows = 10
)

// Analyses is the work of the analyze command on a table of parameter values. It analyses the rows as they are
// asked for, so that a long table takes little memory.
type Analyses struct {
	Title string
	*paramtable.Table
	// Subjects lists the models that the rows have.
	Subjects []*Subject
	// Sample holds the results that are known from the start: all those of a short table.
	Sample []Row

	ctx  context.Context
	env  command.Env
	file *resolve.File
	Options
	// shapes marks the columns whose numbers shape the model, as a period does.
	shapes []bool
	// groups has an entry for each way in which rows have shaped the model, and groupOfRow one for each row.
	groups     map[string]*rowGroup
	groupOfRow []*rowGroup
	// sampled holds the index of each row of Sample.
	sampled []int
	// surveyed says that the other rows get the shorter search.
	surveyed bool
	// failed counts the rows so far that have no result, and failures holds the first few.
	failed   int
	failures []Row
}

// A rowGroup holds rows that share a model, and differ only in its parameters' values.
type rowGroup struct {
	*Subject
	err error
	// places gives, for each column, its index among the subject's symbols, or −1.
	places []int
}

// A Row has an analysis, or else the reason why it has none.
type Row struct {
	Number         int
	Labels, Params []string
	Analysis       *Analysis
	Error          string
}

// RunTable readies the analysis of a case's model at each row of a table.
func RunTable(ctx context.Context, env command.Env, in *command.Input, t *paramtable.Table, o Options) (*Analyses, error) {
	r := &Analyses{
		Title: in.Heading(), Table: t, ctx: ctx, env: env, file: in.File(), Options: o,
		shapes: make([]bool, len(t.Params)), groups: map[string]*rowGroup{},
	}
	usable, err := r.bind()
	if err != nil {
		return nil, err
	}
	for k, i := range usable {
		if len(r.sampled)*len(usable) <= k*thoroughRows {
			r.sampled = append(r.sampled, i)
		}
	}
	progress := env.Start("analysing", len(r.sampled))
	defer progress.Stop()
	r.Sample = r.analyze(r.sampled, progress)
	r.surveyed = len(r.sampled) < len(usable) && !o.Global && r.surveyFindsSample()
	return r, nil
}

// bind finds each row's model, and returns the rows that have one. If the one reason why no row has any is the
// same for all, the fault is not the table's, and it is returned.
func (r *Analyses) bind() (usable []int, err error) {
	var common error
	for i, row := range r.Rows {
		var g *rowGroup
		if row.Err != nil {
			g = &rowGroup{err: row.Err}
		} else if g = r.groupOf(row); g.err != nil {
			common = g.err
		} else {
			usable = append(usable, i)
		}
		r.groupOfRow = append(r.groupOfRow, g)
	}
	if len(r.groups) == 1 && len(usable) == 0 {
		return nil, common
	}
	return usable, nil
}

// summaryOf drops the quoted source line from an error.
func summaryOf(err error) string {
	mistake, ok := errors.AsType[*syntax.Error](err)
	switch {
	case !ok:
		return err.Error()
	case mistake.Hint == "":
		return mistake.Message
	}
	return mistake.Message + "; " + mistake.Hint
}

// groupOf returns the group of a row. Its numbers stand as symbols where they can.
func (r *Analyses) groupOf(row paramtable.Row) *rowGroup {
	fixed, key := r.env.Settings, slices.Clone(row.Values)
	var free []string
	for k, text := range row.Values {
		if text != "" {
			fixed.Cells = append(fixed.Cells, r.Params[k]+"="+text)
		}
		if isNumeral(text) && !r.shapes[k] {
			key[k], free = "any number", append(free, r.Params[k])
		}
	}
	name := strings.Join(key, "\n")
	if g := r.groups[name]; g != nil {
		return g
	}
	settings := fixed
	settings.Free = free
	m, err := r.file.Model(settings)
	if err == nil {
		r.groups[name] = r.newGroup(m, free)
		return r.groups[name]
	}
	m, own := r.file.Model(fixed)
	switch {
	case own == nil && r.markShapes(m, free):
		return r.groupOf(row)
	case own == nil:
		return r.newGroup(m, nil)
	case own.Error() == err.Error():
		r.groups[name] = &rowGroup{err: err}
	}
	return &rowGroup{err: own}
}

func isNumeral(text string) bool { return text != "" && strings.ContainsAny(text[:1], "0123456789+-.") }

// markShapes marks those of the named columns that are no symbols in m, and reports whether any is.
func (r *Analyses) markShapes(m *resolve.Model, names []string) (marked bool) {
	for _, name := range names {
		if p, err := m.Param(name); err != nil || p.Fixed {
			r.shapes[slices.Index(r.Params, name)], marked = true, true
		}
	}
	return marked
}

func (r *Analyses) newGroup(m *resolve.Model, free []string) *rowGroup {
	g := &rowGroup{}
	if g.Subject, g.err = newSubject(m, r.Options); g.err != nil {
		return g
	}
	r.Subjects = append(r.Subjects, g.Subject)
	for _, name := range r.Params {
		place := -1
		if p, err := m.Param(name); err == nil && slices.Contains(free, name) {
			place = slices.Index(g.symbols, p.Symbol)
		}
		g.places = append(g.places, place)
	}
	return g
}

// values returns a row's value for each of its subject's symbols.
func (r *Analyses) values(row int) []exact.Number {
	g := r.groupOfRow[row]
	values := slices.Clone(g.values)
	for k, place := range g.places {
		if place >= 0 {
			x, _ := new(big.Rat).SetString(r.Rows[row].Values[k])
			values[place] = exact.Number{}.FromRat(x)
		}
	}
	return values
}

// surveyFindsSample reports whether the shorter search finds every solution in the rows of the sample.
func (r *Analyses) surveyFindsSample() bool {
	for k, i := range r.sampled {
		g, thorough := r.groupOfRow[i], r.Sample[k].Analysis
		if thorough == nil {
			return false
		}
		survey := g.analyzer.Survey(r.ctx, [][]exact.Number{r.values(i)[:len(g.Params)]})
		if len(survey[0].Solutions) != len(thorough.Solutions) {
			return false
		}
	}
	return true
}

// Results yields the result of each row, in order. It is for one use.
func (r *Analyses) Results(yield func(Row) bool) {
	progress := r.env.Start("analysing", len(r.Rows))
	defer progress.Stop()
	progress.Add(len(r.sampled))
	window := surveyRows * min(2*r.env.Jobs, mostBatches)
	for first := 0; first < len(r.Rows); first += window {
		end := min(first+window, len(r.Rows))
		var rest []int
		for i := first; i < end; i++ {
			if _, known := slices.BinarySearch(r.sampled, i); !known {
				rest = append(rest, i)
			}
		}
		results := r.analyze(rest, progress)
		for i := first; i < end; i++ {
			var row Row
			if k, known := slices.BinarySearch(r.sampled, i); known {
				row = r.Sample[k]
			} else {
				row, results = results[0], results[1:]
			}
			if row.Error != "" {
				if r.failed++; r.failed <= maxNamedRows {
					r.failures = append(r.failures, row)
				}
			}
			if !yield(row) {
				return
			}
		}
	}
}

// analyze returns the results of the rows at some indices. Rows of one group are surveyed together.
func (r *Analyses) analyze(indices []int, progress *command.Progress) []Row {
	results := make([]Row, len(indices))
	// A batch lists places in indices.
	var batches [][]int
	open := map[*rowGroup]int{}
	for place, i := range indices {
		row, g := r.Rows[i], r.groupOfRow[i]
		results[place] = Row{Number: row.Number, Labels: row.Labels, Params: row.Values}
		if g.err != nil {
			results[place].Error = summaryOf(g.err)
			continue
		}
		k, ok := open[g]
		if !ok || !r.surveyed || len(batches[k]) == surveyRows {
			k, open[g] = len(batches), len(batches)
			batches = append(batches, nil)
		}
		batches[k] = append(batches[k], place)
	}
	parallel.Each(r.env.Jobs, len(batches), func(k int) {
		defer progress.Add(len(batches[k]))
		var values [][]exact.Number
		var rows []*Row
		for _, place := range batches[k] {
			values, rows = append(values, r.values(indices[place])), append(rows, &results[place])
		}
		r.fill(rows, r.groupOfRow[indices[batches[k][0]]].Subject, values)
	})
	return results
}

// fill gives some rows of one subject their results. Unless they are surveyed, there is only one.
func (r *Analyses) fill(rows []*Row, s *Subject, values [][]exact.Number) {
	sets := matrix.Map(values, func(all []exact.Number) []exact.Number { return all[:len(s.Params)] })
	var results []analysis.Result
	switch {
	case r.ctx.Err() != nil:
	case r.surveyed:
		results = s.analyzer.Survey(r.ctx, sets)
	default:
		results = []analysis.Result{s.analyzer.Analyze(r.ctx, sets[0])}
	}
	for k, row := range rows {
		switch {
		case r.ctx.Err() != nil:
			row.Error = "not analysed: " + command.StopReason(r.ctx)
		case slices.ContainsFunc(sets[k], func(x exact.Number) bool { return math.IsInf(x.Float(), 0) }):
			row.Error = "a value is beyond the range of floating point"
		default:
			row.Analysis = s.describe(values[k], results[k])
			s.addGlobal(r.ctx, row.Analysis, values[k])
		}
	}
}

// Failures returns an error that names the rows of Results that had no analysis, if there were any.
func (r *Analyses) Failures(name string) error {
	if r.failed == 0 {
		return nil
	}
	var lines []string
	for _, row := range r.failures {
		lines = append(lines, fmt.Sprintf("%s, row %d: %s", name, row.Number, row.Error))
	}
	return fmt.Errorf("%d of the %d rows could not be analysed\n%s", r.failed, len(r.Rows), strings.Join(lines, "\n"))
}
