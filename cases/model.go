package cases

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/resolve"
)

// A Model is a case's equations as a first-order map, x(t+1) = F(t, x(t)), in which the parameters are symbols. It
// never changes, and is safe for concurrent use.
type Model struct{ resolved *resolve.Model }

// Settings change a case as the flags --set and --use do.
type Settings struct {
	// Set holds settings such as "a=1,G=ricker", and Use the names of given blocks.
	Set, Use []string
}

// Model returns the case's model. A choice that is not set takes its first alternative.
func (c *Case) Model(s Settings) (*Model, error) {
	m, err := c.file().Model(resolve.Settings{Set: s.Set, Use: s.Use})
	if err != nil {
		return nil, err
	}
	return &Model{m}, nil
}

// States returns the states in the order of their updates. Delays add states after them, with names such as "x(-1)".
func (m *Model) States() []expr.Expr { return slices.Clone(m.resolved.System.States) }

// Parameters returns the parameters that the equations read, in the order of the file.
func (m *Model) Parameters() []expr.Expr {
	var symbols []expr.Expr
	read := m.resolved.System.Params()
	for _, p := range m.resolved.Params {
		if slices.Contains(read, p.Symbol) {
			symbols = append(symbols, p.Symbol)
		}
	}
	return symbols
}

// Values returns, by name, the value of each parameter that has one, and the start of each state that has one. The
// map is the caller's to change, and suits [expr.Expr.Eval].
func (m *Model) Values() map[string]float64 {
	values := map[string]float64{}
	for _, p := range m.resolved.Params {
		if p.Value != (expr.Expr{}) {
			values[p.Symbol.Name()] = tape.Constant(p.Value)
		}
	}
	for i, start := range m.resolved.Start {
		if start != (expr.Expr{}) {
			values[m.resolved.System.States[i].Name()] = tape.Constant(start)
		}
	}
	return values
}

// Definition returns a number that the file defines in terms of the parameters alone, such as R0, and whether there
// is one of that name.
func (m *Model) Definition(name string) (expr.Expr, bool) {
	for _, d := range m.resolved.Definitions {
		if d.Name == name {
			return d.Formula, true
		}
	}
	return expr.Expr{}, false
}

// Period returns the period of the forcing, which is 1 if there is none.
func (m *Model) Period() int { return m.resolved.System.Period() }

// Update returns each state's value at time t+1, as a formula in the states at time t and the parameters.
func (m *Model) Update(t int) []expr.Expr {
	phase := (t%m.Period() + m.Period()) % m.Period()
	return slices.Clone(m.resolved.System.Steps[phase])
}

// Jacobian returns the derivatives of Update(t), with one row for each of its formulas.
func (m *Model) Jacobian(t int) [][]expr.Expr {
	return model.Jacobian(m.Update(t), m.States())
}

// Orbit returns the states at the times 0 to steps, computed in floating point. The values give each parameter and
// each state's start, as [Model.Values] does. Once the model is undefined, the states are not finite.
func (m *Model) Orbit(values map[string]float64, steps int) ([][]float64, error) {
	sys := m.resolved.System
	symbols := slices.Concat(sys.States, sys.Params())
	inputs := make([]float64, len(symbols))
	for i, symbol := range symbols {
		var given bool
		if inputs[i], given = values[symbol.Name()]; !given {
			return nil, fmt.Errorf("%s has no value", symbol.Name())
		}
	}
	updates := tape.CompileEach(symbols, sys.Steps)
	orbit := [][]float64{slices.Clone(inputs[:sys.Dim()])}
	for t := range steps {
		next := make([]float64, sys.Dim())
		updates[t%len(updates)].Float(inputs, next)
		copy(inputs, next)
		orbit = append(orbit, next)
	}
	return orbit, nil
}
