// Package scenario gives a model the numbers that following its orbits needs, once for each --compare.
package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/resolve"
)

// maxScenarios is the most that a plot can tell apart.
const maxScenarios = 8

// A Scenario is a model with values for its parameters and its start.
type Scenario struct {
	// Label tells the scenario from the others, and is empty if there are none.
	Label  string
	Picks  command.Picks
	Model  *resolve.Model
	System *model.System
	// Params is in the order of System.Params, and Order lists its indices as the file has them.
	Params []float64
	Order  []int
	Start  []float64
	// Guessed names the states whose start nobody gave.
	Guessed []string
	Show    *orbit.Readout
}

// A Request holds the flags that the commands which follow orbits share.
type Request struct {
	// Show lists formulas to show in place of the states, and Compare the settings of each scenario.
	Show, Compare []string
	// Log gives a plot a logarithmic vertical axis.
	Log bool
}

// Build returns a scenario for each of the request's Compare, or else one. The free parameters need no value.
func Build(env command.Env, in *command.Input, r Request, free []string) ([]*Scenario, error) {
	switch {
	case len(r.Compare) == 1:
		return nil, errors.New("give --compare once for each run, as in --compare b=2 --compare b=3")
	case len(r.Compare) > maxScenarios:
		return nil, fmt.Errorf("--compare takes at most %d runs", maxScenarios)
	case len(r.Compare) == 0:
		r.Compare = []string{""}
	case slices.Contains(r.Compare, ""):
		return nil, errors.New("--compare needs settings, as in --compare b=2")
	}
	var all []*Scenario
	for _, label := range r.Compare {
		settings := env.Settings
		settings.Set = append(slices.Clone(settings.Set), label)
		settings.Free = free
		m, err := in.File().Model(settings)
		if err != nil {
			return nil, err
		}
		s := &Scenario{Label: label, Picks: command.PicksOf(m), Model: m, System: m.System}
		if err := s.fill(r.Show, free); err != nil {
			return nil, err
		}
		all = append(all, s)
	}
	return all, nil
}

// StateNames returns the names of the user's states.
func (s *Scenario) StateNames() []string {
	return matrix.Map(s.System.States[:s.System.Named], expr.Expr.Name)
}

func (s *Scenario) fill(show, free []string) error {
	var varied []expr.Expr
	for _, name := range free {
		p, err := s.Model.Param(name)
		if err != nil {
			return err
		}
		varied = append(varied, p.Symbol)
	}
	symbols := s.System.Params()
	s.Params = make([]float64, len(symbols))
	for _, p := range s.Model.Params {
		k := slices.Index(symbols, p.Symbol)
		if k < 0 {
			continue
		}
		s.Order = append(s.Order, k)
		if !slices.Contains(varied, p.Symbol) {
			value, err := s.Model.Values(symbols[k : k+1])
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

func (s *Scenario) fillStart() error {
	for i, given := range s.Model.Start {
		name, x := s.System.States[i].Name(), 0.0
		switch {
		case given != expr.Expr{}:
			x = tape.Constant(given)
		case i >= s.System.Named:
			x = s.Start[s.System.Copies[i]]
		default:
			x = DefaultStart(s.System.Space[i], i)
			s.Guessed = append(s.Guessed, name)
		}
		if !floatmath.Finite(x) {
			return fmt.Errorf("the start of %s is not a finite number", name)
		}
		if space := s.System.Space[i]; x < tape.Constant(space.Lo) || x > tape.Constant(space.Hi) {
			return fmt.Errorf("the start %s = %v is outside its range %v", name, x, space)
		}
		s.Start = append(s.Start, x)
	}
	return nil
}

// DefaultStart returns a small start for the i-th state. The states' starts
// differ, since a symmetric model would keep equal ones equal.
func DefaultStart(space model.Range, i int) float64 {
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

func (s *Scenario) fillReadout(show []string) error {
	var names []string
	var of [][]expr.Expr
	for _, text := range SplitFormulas(show) {
		phases, err := s.Model.Quantity("--show", text)
		if err != nil {
			return err
		}
		// A parameter that the equations do not read is a constant here.
		known := slices.Concat(s.System.States, s.System.Params())
		others := slices.DeleteFunc(expr.Variables(phases...), func(v expr.Expr) bool { return slices.Contains(known, v) })
		values, err := s.Model.Values(others)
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
		names, of = s.StateNames(), slices.Collect(slices.Chunk(s.System.States[:s.System.Named], 1))
	}
	s.Show = orbit.NewReadout(s.System, names, of)
	return nil
}

// SplitFormulas splits lists at their commas outside brackets.
func SplitFormulas(lists []string) (formulas []string) {
	for _, list := range lists {
		for _, formula := range command.SplitAtCommas(list) {
			if formula != "" {
				formulas = append(formulas, strings.TrimSpace(formula))
			}
		}
	}
	return formulas
}
