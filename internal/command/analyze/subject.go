// Package analyze does the work of the analyze command, at one set of values or for each row of a table.
package analyze

import (
	"context"
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/dynamics/analysis"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/resolve"
)

// Options holds the flags of the analyze command.
type Options struct {
	// These are as in analysis.Options.
	Period             int
	Sensitivity, Quick bool
	// Global asks whether the stable solution attracts every positive orbit.
	Global bool
}

// A Subject is a model that is ready to be analysed.
type Subject struct {
	Picks command.Picks
	// Params is in the order of the analysis, and Order lists its indices as the file has them.
	Params []string
	Order  []int
	// States has the user's states and then the delayed ones, from index Named on.
	States      []string
	Named       int
	Definitions []string
	Forcing     int

	global   bool
	system   *model.System
	analyzer *analysis.Analyzer
	// symbols has the system's parameters, and then those that only definitions read.
	symbols     []expr.Expr
	values      []exact.Number
	formulas    []expr.Expr // of those values
	definitions *tape.Tape
}

// An Analysis is the result of the analyze command at one set of values.
type Analysis struct {
	analysis.Result
	*Subject
	Title string
	// Values and Defined go with the subject's Params and Definitions.
	Values, Defined []float64
	// Global is nil unless it was asked for.
	Global *Global
}

// Run analyses a case's model at its parameters' values.
func Run(ctx context.Context, env command.Env, in *command.Input, o Options) (*Analysis, error) {
	m, err := in.File().Model(env.Settings)
	if err != nil {
		return nil, err
	}
	s, err := newSubject(m, o)
	if err != nil {
		return nil, err
	}
	defer env.Start("analysing", 0).Stop()
	r := s.describe(s.values, s.analyzer.Analyze(ctx, s.values[:len(s.Params)]))
	r.Title = in.Heading()
	s.addGlobal(ctx, r, s.values)
	return r, nil
}

func newSubject(m *resolve.Model, o Options) (*Subject, error) {
	sys := m.System
	if most := max(analysis.MaxPeriod, sys.Period()); o.Period > most {
		return nil, fmt.Errorf("--period %d is beyond the limit of %d", o.Period, most)
	} else if o.Period == 0 {
		o.Period = sys.Period()
	}
	s := &Subject{
		Picks: command.PicksOf(m), Params: matrix.Map(sys.Params(), expr.Expr.Name),
		States: matrix.Map(sys.States, expr.Expr.Name),
		Named:  sys.Named, Forcing: sys.Period(), system: sys,
		analyzer: analysis.New(sys, analysis.Options{Period: o.Period, Sensitivity: o.Sensitivity, Quick: o.Quick}),
		global:   o.Global, symbols: sys.Params(),
	}
	for _, p := range m.Params {
		switch k := slices.Index(s.symbols, p.Symbol); {
		case p.Fixed:
		case k >= 0:
			s.Order = append(s.Order, k)
		case p.Value != expr.Expr{}:
			s.symbols = append(s.symbols, p.Symbol)
		}
	}
	values, err := m.Values(s.symbols)
	if err != nil {
		return nil, err
	}
	s.formulas, s.values = values, matrix.Map(values, exact.Constant)
	var formulas []expr.Expr
	lacksValue := func(v expr.Expr) bool { return !slices.Contains(s.symbols, v) }
	for _, d := range m.Definitions {
		if !slices.ContainsFunc(expr.Variables(d.Formula), lacksValue) {
			s.Definitions = append(s.Definitions, d.Name)
			formulas = append(formulas, d.Formula)
		}
	}
	s.definitions = tape.Compile(s.symbols, formulas)
	return s, nil
}

// Blank returns an analysis that has every part which one of the subject can have, with no values in them.
func (s *Subject) Blank() *Analysis {
	point := make([]float64, len(s.States))
	r := analysis.Result{Solutions: []analysis.Solution{{Points: [][]float64{point}}}}
	if s.analyzer.Sensitivity {
		slopes := make([]float64, len(s.Params))
		r.Growth.Elasticities = slopes
		if s.system.Survival != nil {
			r.Netrep.Elasticities = slopes
		}
		r.Solutions[0].Elasticities = [][][]float64{slices.Repeat([][]float64{slopes}, len(point))}
	}
	blank := s.describe(s.values, r)
	if s.global {
		blank.Global = &Global{}
	}
	return blank
}

// addGlobal adds the verdict on global stability to an analysis at the given values, if it is wanted.
func (s *Subject) addGlobal(ctx context.Context, a *Analysis, values []exact.Number) {
	if !s.global {
		return
	}
	with := map[expr.Expr]expr.Expr{}
	for k, symbol := range s.symbols {
		// A table's values are all rational, so any other is the subject's own.
		if with[symbol] = s.formulas[k]; values[k].Exact() {
			r, _ := values[k].Rat()
			with[symbol] = expr.Rat(r)
		}
	}
	a.Global = studyGlobally(ctx, s.system.Substitute(with), a.Solutions)
}

// describe returns the report of a result, given a value for each of the symbols.
func (s *Subject) describe(values []exact.Number, result analysis.Result) *Analysis {
	r := &Analysis{Result: result, Subject: s, Values: exact.Floats(values)}
	r.Defined = make([]float64, len(s.Definitions))
	s.definitions.Float(r.Values, r.Defined)
	return r
}
