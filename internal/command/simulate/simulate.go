// Package simulate does the work of the simulate command.
package simulate

import (
	"context"
	"fmt"
	"strings"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/scenario"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/parallel"
)

// maxRecorded bounds the numbers in the orbits that simulate keeps, and so its memory.
const maxRecorded = 4_000_000

// A Simulation is the result of the simulate command.
type Simulation struct {
	Title  string
	Orbits []Orbit
	// Log gives the plot a logarithmic vertical axis.
	Log bool
}

// An Orbit is that of one scenario.
type Orbit struct {
	*scenario.Scenario
	orbit.Simulation
}

// Run follows each scenario's orbit until its fate is known, and records the given number of steps.
func Run(ctx context.Context, env command.Env, in *command.Input, r scenario.Request, steps int) (Simulation, error) {
	scenarios, err := scenario.Build(env, in, r, nil)
	if err != nil {
		return Simulation{}, err
	}
	result := Simulation{Title: in.Heading(), Log: r.Log}
	for _, s := range scenarios {
		if most := maxRecorded / len(scenarios) / max(s.System.Dim(), len(s.Show.Names), 4); steps > most {
			const message = "--steps is above its limit of %d for this model; the orbit's fate does not depend on it"
			return Simulation{}, fmt.Errorf(message, most)
		}
		result.Orbits = append(result.Orbits, Orbit{Scenario: s})
	}
	if guessed := scenarios[0].Guessed; len(guessed) > 0 {
		const note = "no start is given for %s; choose one as in --set %s=0.5"
		env.Note(fmt.Sprintf(note, strings.Join(guessed, ", "), guessed[0]))
	}
	defer env.Start("simulating", 0).Stop()
	return result, parallel.For(env.Jobs, len(scenarios), func(i int) (err error) {
		o := &result.Orbits[i]
		o.Simulation, err = orbit.NewJudge(o.System, nil).Simulate(ctx, o.Params, o.Start, steps)
		return err
	})
}
