package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/proofs"
)

func init() { commands = append(commands, exploreCommand) }

func exploreCommand(a *app) *cobra.Command {
	var r request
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
			if len(r.Claims) > 1 || len(r.Claims) == 0 && len(in.Claims()) > 1 {
				return needOneClaim(in)
			}
			p, err := a.newPlan([]*input{in}, r)
			if err != nil {
				return err
			}
			var found proofs.Exploration
			t := p.tasks[0]
			if err := a.forEachTask(p, func(_ int, o proofs.Options) (err error) {
				found, err = proofs.Explore(cmd.Context(), in.Case, t.claim.ID, o)
				return err
			}); err != nil {
				return err
			}
			explored := &report.Explored{Case: in.Name(), Claim: p.describe(t, found.Result), Exploration: found}
			if cmd.Context().Err() != nil {
				explored.Stopped = stopReason(cmd.Context())
			}
			return a.print(explored)
		},
	}
	r.addFlags(cmd, "explore the claim with this `ID`")
	cmd.Flags().BoolVar(&r.Prove, "prove", false, "try to prove each variant of the claim")
	return cmd
}

func needOneClaim(in *input) error {
	var ids []string
	for _, claim := range in.Claims() {
		ids = append(ids, claim.ID)
	}
	return errors.New("explore takes one claim; choose it with --claim from " + strings.Join(ids, ", "))
}
