package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/command/analyze"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/output/report"
)

func init() { commands = append(commands, analyzeCommand) }

// maxPeriod bounds --period, unless the forcing period is longer. A chaotic
// map has more cycles than anyone could read well before that.
const maxPeriod = 64

func analyzeCommand(a *app) *cobra.Command {
	var o analyze.Options
	var params string
	var plot plotFile
	cmd := &cobra.Command{
		Use:     "analyze FILE",
		GroupID: modelGroup,
		Short:   "Find the equilibria and cycles, their stability, and R0",
		Long: `Analyze finds the equilibria and cycles in the state space, at the parameters'
values. It certifies each, decides its stability by Jury's test, and tries to
prove that none is missing.`,
		Example: `  verdict analyze model.case --sensitivity
  verdict analyze model.case --set r=3.2 --period 4 --plot eigenvalues.png
  verdict analyze model.case --params sites.csv --output results.csv`,
		Args: operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("period") && o.Period < 1 {
				return fmt.Errorf("--period must be at least 1, not %d", o.Period)
			}
			if cmd.Flags().Changed("params") {
				if plot != "" {
					return errors.New("--plot draws one set of values, so it cannot go with --params")
				}
				return a.analyzeTable(cmd.Context(), args[0], params, o)
			}
			if err := plot.check(args[0], a.output); err != nil {
				return err
			}
			r, err := a.analyze(cmd.Context(), args[0], o)
			if err != nil {
				return err
			}
			if err := plot.write(r.Figure); err != nil {
				return err
			}
			return a.print(r)
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&o.Period, "period", 0, "find cycles up to period `P` (default: the forcing's)")
	flags.StringVar(&params, "params", "", "analyse each row of this CSV, TSV or .xlsx `table`")
	flags.BoolVar(&o.Sensitivity, "sensitivity", false, "add the elasticities to each parameter")
	plot.declare(cmd, "the eigenvalues")
	return cmd
}

func (a *app) analyze(ctx context.Context, operand string, o analyze.Options) (*report.Analysis, error) {
	in, m, err := a.loadModel(operand)
	if err != nil {
		return nil, err
	}
	s, err := newSubject(m, o)
	if err != nil {
		return nil, err
	}
	bar := a.startProgress("analysing", 0)
	defer bar.stop()
	r := s.describe(s.values, s.analyzer.Analyze(ctx, s.values[:len(s.Params)]))
	r.Title = in.heading()
	return r, nil
}

// A subject is a model that is ready to be analysed.
type subject struct {
	report.Subject
	analyzer *analyze.Analyzer
	// symbols has the system's parameters, and then those that only definitions read.
	symbols     []expr.Expr
	values      []exact.Number
	definitions *tape.Tape
}

func newSubject(m *resolve.Model, o analyze.Options) (*subject, error) {
	sys := m.System
	if most := max(maxPeriod, sys.Period()); o.Period > most {
		return nil, fmt.Errorf("--period %d is beyond the limit of %d", o.Period, most)
	} else if o.Period == 0 {
		o.Period = sys.Period()
	}
	s := &subject{symbols: sys.Params(), analyzer: analyze.New(sys, o)}
	s.Subject = report.Subject{Picks: slices.Clone(m.Picks), Params: namesOf(s.symbols), States: namesOf(sys.States), Named: sys.Named, Forcing: sys.Period()}
	for _, p := range m.Params {
		switch k := slices.Index(s.symbols, p.Symbol); {
		case p.Fixed:
			s.Picks = append(s.Picks, claim.Pick{Name: p.Symbol.Name(), Text: p.Value.String()})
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
	for _, x := range values {
		s.values = append(s.values, exact.Constant(x))
	}
	var formulas []expr.Expr
	for _, d := range m.Definitions {
		if !slices.ContainsFunc(expr.Variables(d.Formula), func(v expr.Expr) bool { return !slices.Contains(s.symbols, v) }) {
			s.Definitions, formulas = append(s.Definitions, d.Name), append(formulas, d.Formula)
		}
	}
	s.definitions = tape.Compile(s.symbols, formulas)
	return s, nil
}

func namesOf(symbols []expr.Expr) []string {
	names := make([]string, len(symbols))
	for i, symbol := range symbols {
		names[i] = symbol.Name()
	}
	return names
}

// describe returns the report of a result, given a value for each of the symbols.
func (s *subject) describe(values []exact.Number, result analyze.Result) *report.Analysis {
	r := &report.Analysis{Result: result, Subject: &s.Subject, Defined: make([]float64, len(s.Definitions))}
	for _, x := range values {
		r.Values = append(r.Values, x.Float())
	}
	s.definitions.Float(r.Values, r.Defined)
	return r
}
