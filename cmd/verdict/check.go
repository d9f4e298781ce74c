package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/proofs"
)

func init() { commands = append(commands, checkCommand) }

const selectClaimsUsage = "check only the claims with these `IDs`, as in a,b"

func checkCommand(a *app) *cobra.Command {
	var r request
	var part shardNumber
	cmd := &cobra.Command{
		Use:     "check FILE...",
		GroupID: claimGroup,
		Short:   "Check the claims in case files",
		Long: `Check samples each claim's parameter region and searches it for a
counterexample. With --prove it also tries for a proof on the whole region.

` + exitStatusHelp,
		Example: `  verdict check model.case --prove
  verdict check model.case --claim stability --samples 1e6
  verdict check model.case --prove --output report.html
  verdict check model.case --samples 1e9 --shard 3/40 --output 3.json`,
		Args: operands(1, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			inputs, err := loadEach(args, a.load)
			if err != nil {
				return err
			}
			p, err := a.newPlan(inputs, r)
			if err != nil {
				return err
			}
			if part.Count > 0 {
				return a.writeShard(cmd, p, part)
			}
			return a.reportOn(cmd.Context(), p, &report.Checked{Proofs: p.Prove}, p.check)
		},
	}
	r.addFlags(cmd, selectClaimsUsage)
	cmd.Flags().BoolVar(&r.Prove, "prove", false, "try to prove each claim, and print the proofs")
	cmd.Flags().Var(&part, "shard", "do part `I/N` of the work, for 'verdict merge'")
	return cmd
}

const exitStatusHelp = `Exit status: 0 every claim holds or is as its expect line says; 1 one is not;
2 bad usage or input; 3 a claim is undecided; 4 an internal error.`

// check is the judge that does all the work on this machine.
func (p *plan) check(ctx context.Context, i int, o proofs.Options) (proofs.Result, error) {
	return proofs.Check(ctx, p.tasks[i].in.Case, p.tasks[i].claim.ID, o)
}
