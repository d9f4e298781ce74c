package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/internal/parallel"
)

func init() { commands = append(commands, simulateCommand) }

// maxRecorded bounds the numbers in the orbits that simulate keeps, and so its memory.
const maxRecorded = 4_000_000

func simulateCommand(a *app) *cobra.Command {
	var v view
	steps := count(100)
	cmd := &cobra.Command{
		Use:     "simulate FILE",
		GroupID: modelGroup,
		Short:   "Follow an orbit, and say what it tends to",
		Long: `Simulate prints an orbit and what it tends to: an equilibrium, a cycle, an
invariant curve, chaos or infinity, with its largest Lyapunov exponent. It
follows the orbit for as long as that takes, whatever --steps is.

The start comes from the file's state line, or from --set.`,
		Example: `  verdict simulate model.case --set x=0.3 --steps 200 --plot orbit.png
  verdict simulate model.case --show A --plot adults.svg \
    --compare b=2 --compare b=20`,
		Args: operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			in, scenarios, err := a.scenarios(args[0], v, nil)
			if err != nil {
				return err
			}
			r := report.Simulation{Title: in.heading(), Log: v.log, Runs: make([]report.Run, len(scenarios))}
			for _, s := range scenarios {
				if most := maxRecorded / len(scenarios) / max(s.System.Dim(), len(s.Show.Names), 4); int(steps) > most {
					return fmt.Errorf("--steps is above its limit of %d for this model; the orbit's fate does not depend on it", most)
				}
			}
			if guessed := scenarios[0].guessed; len(guessed) > 0 {
				a.note(fmt.Sprintf("no start is given for %s; choose one as in --set %s=0.5", strings.Join(guessed, ", "), guessed[0]))
			}
			bar := a.startProgress("simulating", 1)
			err = parallel.For(a.jobs, len(scenarios), func(i int) (err error) {
				s := scenarios[i]
				r.Runs[i].Scenario = s.Scenario
				r.Runs[i].Simulation, err = orbit.NewJudge(s.System, nil).Simulate(cmd.Context(), s.Params, s.Start, int(steps))
				return err
			})
			if bar.stop(); err != nil {
				return err
			}
			if err := v.plot.write(r.Figure); err != nil {
				return err
			}
			return a.print(r)
		},
	}
	cmd.Flags().Var(&steps, "steps", "print or draw `N` steps")
	v.declare(cmd, "the time series")
	return cmd
}
