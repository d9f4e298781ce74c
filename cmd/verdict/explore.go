package main

import (
	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/internal/output/report"
)

func exploreCommand(a *app) *cobra.Command {
	var r check.Request
	cmd := &cobra.Command{
		Use:     "explore FILE --claim ID",
		GroupID: claimGroup,
		Short:   "Find which assumptions a claim needs, or where it fails",
		Long: `Explore drops each of a claim's assumptions in turn, and says whether the claim
survives. For a refuted claim it gives the ranges in which failures were found,
and simple bounds under which none was.`,
		Example: `  verdict explore model.case --claim stability
  verdict explore model.case --claim convergence --prove`,
		Args: operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			in, err := a.load(args[0])
			if err != nil {
				return err
			}
			found, err := check.Explore(cmd.Context(), a.env(), in, r)
			if err != nil {
				return err
			}
			return a.printSettled((*report.Explored)(found))
		},
	}
	addCheckFlags(cmd, &r, "explore the claim with this `ID`")
	cmd.Flags().BoolVar(&r.Prove, "prove", false, "try to prove each variant of the claim")
	return cmd
}
