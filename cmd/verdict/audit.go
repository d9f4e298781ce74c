package main

import (
	"github.com/spf13/cobra"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/internal/output/report"
)

func auditCommand(a *app) *cobra.Command {
	r := check.Request{Prove: true}
	var withProofs bool
	var asked proofFlags
	cmd := &cobra.Command{
		Use:     "audit [NAME...]",
		GroupID: claimGroup,
		Short:   "Check the built-in papers, with proofs, and list the findings",
		Long: `Audit checks every claim of the built-in papers, or of the cases named, and
tries to prove it. It says for each case what holds, what fails and what is new.
Then come the findings, the gravest first, and a table of all claims. A NAME may
also be a case file of your own.

` + exitStatusHelp,
		Example: `  verdict audit
  verdict audit paper.case --proofs
  verdict audit --output audit.html`,
		RunE: func(cmd *cobra.Command, args []string) error {
			load := a.load
			if len(args) == 0 {
				args, load = cases.Builtin(), command.Builtin
			}
			inputs, err := loadEach(args, load)
			if err != nil {
				return err
			}
			p, err := check.NewPlan(a.env(), inputs, r)
			if err != nil {
				return err
			}
			layout := report.Checked{Audit: true, Proofs: withProofs || asked.steps}
			return a.reportOn(p, layout, asked)
		},
	}
	addCheckFlags(cmd, &r, selectClaimsUsage)
	cmd.Flags().BoolVar(&withProofs, "proofs", false, "print the outline of each proof too")
	asked.addTo(cmd)
	return cmd
}
