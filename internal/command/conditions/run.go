package conditions

import (
	"context"

	"github.com/verdict/verdict/internal/command"
)

// A Result is that of the conditions command.
type Result struct {
	Title string
	// Picks holds the alternatives taken, as in "G = ricker".
	Picks []string
	*Derivation
}

// Run derives the formulas of a case's model.
func Run(ctx context.Context, env command.Env, in *command.Input) (Result, error) {
	env.Settings.Unknowns = true
	m, err := in.File().Model(env.Settings)
	if err != nil {
		return Result{}, err
	}
	symbolic, err := in.File().Symbolic(env.Settings)
	if err != nil {
		return Result{}, err
	}
	defer env.Start("deriving", 0).Stop()
	derivation, err := Derive(ctx, m, symbolic)
	return Result{in.Heading(), command.PicksOf(m).Texts(), derivation}, err
}
