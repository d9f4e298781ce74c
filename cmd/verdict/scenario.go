package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/output/report"
)

// maxScenarios is the most that a plot can tell apart.
const maxScenarios = 8

// A view holds the flags that simulate and sweep share.
type view struct {
	show, compare []string
	log           bool
	plot          plotFile
}

func (v *view) declare(cmd *cobra.Command, drawn string) {
	flags := cmd.Flags()
	flags.StringArrayVar(&v.show, "show", nil, "show these `formulas`, as in J+A,A, not the states")
	flags.StringArrayVar(&v.compare, "compare", nil, "run with these `settings`; repeat it for each run")
	flags.BoolVar(&v.log, "log", false, "give the plot a logarithmic vertical axis")
	v.plot.declare(cmd, drawn)
}

// A scenario is a model under one --compare, with numbers for all that it needs.
type scenario struct {
	*report.Scenario
	model *resolve.Model
	// guessed names the states whose start nobody gave.
	guessed []string
}

// scenarios reads a FILE operand and returns a scenario for each --compare. The
// free parameters need no value.
func (a *app) scenarios(operand string, v view, free []string) (*input, []scenario, error) {
	switch {
	case len(v.compare) == 1:
		return nil, nil, errors.New("give --compare once for each run, as in --compare b=2 --compare b=3")
	case len(v.compare) > maxScenarios:
		return nil, nil, fmt.Errorf("--compare takes at most %d runs", maxScenarios)
	case len(v.compare) == 0:
		v.compare = []string{""}
	case slices.Contains(v.compare, ""):
		return nil, nil, errors.New("--compare needs settings, as in --compare b=2")
	}
	if err := v.plot.check(operand, a.output); err != nil {
		return nil, nil, err
	}
	in, err := a.load(operand)
	if err != nil {
		return nil, nil, err
	}
	all := make([]scenario, len(v.compare))
	for i, label := range v.compare {
		settings := a.settings()
		settings.Set, settings.Free = append(slices.Clone(settings.Set), label), free
		m, err := in.file().Model(settings)
		if err != nil {
			return nil, nil, err
		}
		all[i] = scenario{Scenario: &report.Scenario{Label: label, Picks: picksOf(m), System: m.System}, model: m}
		if err := all[i].fill(v.show, free); err != nil {
			return nil, nil, err
		}
	}
	return in, all, nil
}

// picksOf lists what shapes a model: its choices, and parameters such as periods.
func picksOf(m *resolve.Model) []string {
	var picks []string
	for _, p := range m.Picks {
		picks = append(picks, p.Name+" = "+p.Text)
	}
	for _, p := range m.Params {
		if p.Fixed {
			picks = append(picks, p.Symbol.Name()+" = "+p.Value.String())
		}
	}
	return picks
}

func (s *scenario) fill(show, free []string) error {
	var varied []expr.Expr
	for _, name := range free {
		p, err := s.model.Param(name)
		if err != nil {
			return err
		}
		varied = append(varied, p.Symbol)
	}
	symbols := s.System.Params()
	s.Params = make([]float64, len(symbols))
	for _, p := range s.model.Params {
		k := slices.Index(symbols, p.Symbol)
		if k < 0 {
			continue
		}
		if s.Order = append(s.Order, k); !slices.Contains(varied, p.Symbol) {
			value, err := s.model.Values(symbols[k : k+1])
			if err != nil {
				return err
			}
			s.Params[k] = tape.Constant(value[0])
		}
	}
	if err := s.fillStart(); err != nil {
		return err
	}
	return s.fillReadout(show)
}

func (s *scenario) fillStart() error {
	for i, given := range s.model.Start {
		name, x := s.System.States[i].Name(), 0.0
		switch {
		case given != expr.Expr{}:
			x = tape.Constant(given)
		case i >= s.System.Named:
			x = s.Start[s.System.Copies[i]]
		default:
			x, s.guessed = plainStart(s.System.Space[i], i), append(s.guessed, name)
		}
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return fmt.Errorf("the start of %s is not a finite number", name)
		}
		if space := s.System.Space[i]; x < tape.Constant(space.Lo) || x > tape.Constant(space.Hi) {
			return fmt.Errorf("the start %s = %v is outside its range %v", name, x, space)
		}
		s.Start = append(s.Start, x)
	}
	return nil
}

// plainStart returns a small start for the i-th state. The states' starts
// differ, since a symmetric model would keep equal ones equal.
func plainStart(space model.Range, i int) float64 {
	x, lo, hi := float64(10+i%50)/100, tape.Constant(space.Lo), tape.Constant(space.Hi)
	switch {
	case lo < x && x < hi:
		return x
	case !space.BoundedAbove():
		return lo + max(x, float64(x*lo))
	case !space.BoundedBelow():
		return hi - max(x, float64(-x*hi))
	}
	return lo + float64(x*(hi-lo))
}

func (s *scenario) fillReadout(show []string) error {
	var names []string
	var of [][]expr.Expr
	for _, text := range splitFormulas(show) {
		phases, err := s.model.Quantity("--show", text)
		if err != nil {
			return err
		}
		// A parameter that the equations do not read is a constant here.
		known := slices.Concat(s.System.States, s.System.Params())
		others := slices.DeleteFunc(expr.Variables(phases...), func(v expr.Expr) bool { return slices.Contains(known, v) })
		values, err := s.model.Values(others)
		if err != nil {
			return err
		}
		with := map[expr.Expr]expr.Expr{}
		for k, v := range others {
			with[v] = values[k]
		}
		if !slices.Contains(names, text) {
			names, of = append(names, text), append(of, expr.Substitute(with, phases...))
		}
	}
	if len(names) == 0 {
		for _, state := range s.System.States[:s.System.Named] {
			names, of = append(names, state.Name()), append(of, []expr.Expr{state})
		}
	}
	s.Show = orbit.NewReadout(s.System, names, of)
	return nil
}

// splitFormulas splits lists at their commas outside brackets.
func splitFormulas(lists []string) []string {
	var formulas []string
	for _, list := range lists {
		depth := 0
		for _, formula := range strings.FieldsFunc(list, func(r rune) bool {
			if strings.ContainsRune("([{", r) {
				depth++
			} else if strings.ContainsRune(")]}", r) {
				depth--
			}
			return r == ',' && depth == 0
		}) {
			formulas = append(formulas, strings.TrimSpace(formula))
		}
	}
	return formulas
}

// heading names a case at the top of a report or a plot.
func (in *input) heading() string {
	if in.Title() != "" {
		return in.Title()
	}
	return in.Name()
}
