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
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/parallel"
	"github.com/verdict/verdict/internal/text/paramtable"
	"github.com/verdict/verdict/internal/text/syntax"
)

const (
	// thoroughRows is the most rows that are analysed just as --set would have
	// them. A longer table has that many, evenly spread, and the rest are surveyed.
	thoroughRows = 100
	// surveyRows is the number of rows that are surveyed at a time.
	surveyRows = 256
	// maxNamedRows is the most bad rows that standard error names.
	maxNamedRows = 10
)

// A tableRun analyses the rows of a parameter table.
type tableRun struct {
	*paramtable.Table
	file     *resolve.File
	settings resolve.Settings
	options  Options
	// brief says that the format shows no matrices, which then need not be kept.
	brief bool
	// shapes marks the columns whose numbers shape the model, as a period does.
	shapes []bool
	// subjects has an entry for each way in which rows have shaped the model.
	subjects map[string]*rowGroup
	results  []Row
}

// A rowGroup holds rows that share a model, and differ only in its parameters' values.
type rowGroup struct {
	*Subject
	err error
	// places gives, for each column, its index among the subject's symbols, or −1.
	places []int
}

// A boundRow is a row that is ready to be analysed.
type boundRow struct {
	index int
	group *rowGroup
}

// Analyses is the result of the analyze command on a table of parameter values.
type Analyses struct {
	Title string
	// Labels and Params name the table's columns.
	Labels, Params []string
	Rows           []Row
}

// A Row has an analysis, or else the reason why it has none.
type Row struct {
	Number         int
	Labels, Params []string
	Analysis       *Analysis
	Error          string
}

// RunTable analyses a case's model at each row of a table. If brief, it keeps no matrices.
func RunTable(ctx context.Context, env command.Env, in *command.Input, t *paramtable.Table, o Options, brief bool) (*Analyses, error) {
	r := &tableRun{
		Table: t, file: in.File(), settings: env.Settings, options: o, brief: brief,
		shapes: make([]bool, len(t.Params)), subjects: map[string]*rowGroup{},
	}
	rows, err := r.bind()
	if err != nil {
		return nil, err
	}
	progress := env.Start("analysing", len(rows))
	defer progress.Stop()
	err = r.analyze(ctx, env.Jobs, rows, progress)
	return &Analyses{Title: in.Heading(), Labels: t.Labels, Params: t.Params, Rows: r.results}, err
}

// bind finds each row's model. If the one reason why no row has any is the
// same for all, the fault is not the table's, and it is returned.
func (r *tableRun) bind() ([]boundRow, error) {
	var rows []boundRow
	var common error
	for i, row := range r.Rows {
		result := Row{Number: row.Number, Labels: row.Labels, Params: row.Values}
		err := row.Err
		if err == nil {
			g := r.groupOf(row)
			if err, common = g.err, g.err; err == nil {
				rows = append(rows, boundRow{i, g})
			}
		}
		if err != nil {
			result.Error = summaryOf(err)
		}
		r.results = append(r.results, result)
	}
	if len(r.subjects) == 1 && len(rows) == 0 {
		return nil, common
	}
	return rows, nil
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
func (r *tableRun) groupOf(row paramtable.Row) *rowGroup {
	fixed, key := r.settings, slices.Clone(row.Values)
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
	if g := r.subjects[name]; g != nil {
		return g
	}
	settings := fixed
	settings.Free = free
	m, err := r.file.Model(settings)
	if err == nil {
		r.subjects[name] = r.newGroup(m, free)
		return r.subjects[name]
	}
	m, own := r.file.Model(fixed)
	switch {
	case own == nil && r.markShapes(m, free):
		return r.groupOf(row)
	case own == nil:
		return r.newGroup(m, nil)
	case own.Error() == err.Error():
		r.subjects[name] = &rowGroup{err: err}
	}
	return &rowGroup{err: own}
}

func isNumeral(text string) bool { return text != "" && strings.ContainsAny(text[:1], "0123456789+-.") }

// markShapes marks those of the named columns that are no symbols in m, and reports whether any is.
func (r *tableRun) markShapes(m *resolve.Model, names []string) (marked bool) {
	for _, name := range names {
		if p, err := m.Param(name); err != nil || p.Fixed {
			r.shapes[slices.Index(r.Params, name)], marked = true, true
		}
	}
	return marked
}

func (r *tableRun) newGroup(m *resolve.Model, free []string) *rowGroup {
	g := &rowGroup{}
	if g.Subject, g.err = newSubject(m, r.options); g.err != nil {
		return g
	}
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
func (r *tableRun) values(row boundRow) []exact.Number {
	values := slices.Clone(row.group.values)
	for k, place := range row.group.places {
		if place >= 0 {
			x, _ := new(big.Rat).SetString(r.Rows[row.index].Values[k])
			values[place] = exact.Number{}.FromRat(x)
		}
	}
	return values
}

// analyze fills in the results. If the survey misses a solution in any row
// that was also analysed thoroughly, all the rows are.
func (r *tableRun) analyze(ctx context.Context, jobs int, rows []boundRow, progress *command.Progress) error {
	var picked, rest []boundRow
	for i, row := range rows {
		if len(picked)*len(rows) <= i*thoroughRows {
			picked = append(picked, row)
		} else {
			rest = append(rest, row)
		}
	}
	thoroughly := func(rows []boundRow) error {
		return parallel.For(jobs, len(rows), func(i int) error {
			defer progress.Add(1)
			r.run(ctx, rows[i:i+1], func(a *analysis.Analyzer, sets [][]exact.Number) []analysis.Result {
				return []analysis.Result{a.Analyze(ctx, sets[0])}
			})
			return nil
		})
	}
	if err := thoroughly(picked); err != nil || rest == nil {
		return err
	}
	for _, row := range picked {
		g, thorough := row.group, r.results[row.index].Analysis
		if thorough == nil || len(g.analyzer.Survey(ctx, [][]exact.Number{r.values(row)[:len(g.Params)]})[0].Solutions) != len(thorough.Solutions) {
			return thoroughly(rest)
		}
	}
	batches := batchesOf(rest)
	return parallel.For(jobs, len(batches), func(i int) error {
		defer progress.Add(len(batches[i]))
		r.run(ctx, batches[i], func(a *analysis.Analyzer, sets [][]exact.Number) []analysis.Result { return a.Survey(ctx, sets) })
		return nil
	})
}

// batchesOf sorts rows into batches that each have one group.
func batchesOf(rows []boundRow) [][]boundRow {
	var batches [][]boundRow
	open := map[*rowGroup]int{}
	for _, row := range rows {
		k, ok := open[row.group]
		if !ok || len(batches[k]) == surveyRows {
			k, open[row.group] = len(batches), len(batches)
			batches = append(batches, nil)
		}
		batches[k] = append(batches[k], row)
	}
	return batches
}

// run records the results of some rows of one group.
func (r *tableRun) run(ctx context.Context, rows []boundRow, method func(*analysis.Analyzer, [][]exact.Number) []analysis.Result) {
	g := rows[0].group
	var values, sets [][]exact.Number
	var results []analysis.Result
	if ctx.Err() == nil {
		for i, row := range rows {
			values = append(values, r.values(row))
			sets = append(sets, values[i][:len(g.Params)])
		}
		results = method(g.analyzer, sets)
	}
	for i, row := range rows {
		switch out := &r.results[row.index]; {
		case ctx.Err() != nil:
			out.Error = "not analysed: " + command.StopReason(ctx)
		case slices.ContainsFunc(sets[i], func(x exact.Number) bool { return math.IsInf(x.Float(), 0) }):
			out.Error = "a value is beyond the range of floating point"
		default:
			out.Analysis = g.describe(values[i], results[i])
			for k := 0; r.brief && k < len(results[i].Solutions); k++ {
				s := &results[i].Solutions[k]
				s.Jacobian, s.Polynomial, s.Table.Rows = nil, nil, nil
			}
		}
	}
}

// Failures returns an error that names the rows without a result, if there are any.
func (r *Analyses) Failures(name string) error {
	var lines []string
	count := 0
	for _, row := range r.Rows {
		if row.Error == "" {
			continue
		}
		if count++; count <= maxNamedRows {
			lines = append(lines, fmt.Sprintf("%s, row %d: %s", name, row.Number, row.Error))
		}
	}
	if count == 0 {
		return nil
	}
	return fmt.Errorf("%d of the %d rows could not be analysed\n%s", count, len(r.Rows), strings.Join(lines, "\n"))
}
