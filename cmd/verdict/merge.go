package main

import (
	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command/shard"
	"github.com/verdict/verdict/internal/output/report"
)

func mergeCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "merge SHARD...",
		GroupID: claimGroup,
		Short:   "Join the shards of a check into its report",
		Long: `Merge reads the files that 'verdict check --shard I/N' wrote, in any order, and
prints the report that one run would have given. It refuses a shard that is
missing, repeated, cut off or from another run.

` + exitStatusHelp,
		Example: `  verdict check model.case --shard 1/2 --output 1.json
  verdict check model.case --shard 2/2 --output 2.json
  verdict merge 1.json 2.json`,
		Args: operands(1, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := refuseSettings(cmd); err != nil {
				return err
			}
			p, err := shard.Merge(a.env(), args, a.read)
			if err != nil {
				return err
			}
			return a.reportOn(p, report.Checked{Proofs: p.Prove}, proofFlags{})
		},
	}
}
