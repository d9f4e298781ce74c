package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/internal/command/shard"
	"github.com/verdict/verdict/internal/output/atomicfile"
	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/internal/output/smtlib"
	"github.com/verdict/verdict/proofs"
)

const selectClaimsUsage = "check only the claims with these `IDs`, as in a,b"

func checkCommand(a *app) *cobra.Command {
	var r check.Request
	var part shard.Number
	var asked proofFlags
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
			if asked != (proofFlags{}) && (!r.Prove || part.Count > 0) {
				return usageError(cmd, errors.New("--steps and --smtlib need --prove, and do not go with --shard"))
			}
			p, err := check.NewPlan(a.env(), inputs, r)
			if err != nil {
				return err
			}
			if part.Count > 0 {
				return a.writeShard(cmd, p, part)
			}
			return a.reportOn(p, report.Checked{Proofs: p.Prove}, asked)
		},
	}
	addCheckFlags(cmd, &r, selectClaimsUsage)
	cmd.Flags().BoolVar(&r.Prove, "prove", false, "try to prove each claim, and print the proofs")
	cmd.Flags().StringArrayVar(&r.Without, "without", nil, "leave out this `hypothesis`, as in 'R0 > 1'")
	asked.addTo(cmd)
	cmd.Flags().Var(&part, "shard", "do part `I/N` of the work, for 'verdict merge'")
	cmd.MarkFlagsMutuallyExclusive("without", "shard")
	return cmd
}

const exitStatusHelp = `Exit status: 0 every claim holds or is as its expect line says; 1 one is not;
2 bad usage or input; 3 a claim is undecided; 4 an internal error.`

func addCheckFlags(cmd *cobra.Command, r *check.Request, claimUsage string) {
	flags := cmd.Flags()
	flags.StringSliceVar(&r.Claims, "claim", nil, claimUsage)
	flags.Var((*count)(&r.Samples), "samples", "draw `N` samples (default 10000; 100000 for a share)")
	flags.Uint64Var(&r.Seed, "seed", 0, "draw other samples, with this whole number `S`")
}

// proofFlags say what is wanted of each proof, beyond its outline.
type proofFlags struct {
	steps  bool
	smtlib string
}

func (f *proofFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.steps, "steps", false, "print each proof in full, not only its outline")
	cmd.Flags().StringVar(&f.smtlib, "smtlib", "", "write the proofs into `DIR`, for an SMT solver")
}

// reportOn decides the plan's claims, prints them in the given layout, and returns the exit status.
func (a *app) reportOn(p *check.Plan, r report.Checked, asked proofFlags) (err error) {
	ctx := a.ctx
	if asked.smtlib != "" {
		if err := os.MkdirAll(asked.smtlib, 0o777); err != nil {
			return atomicfile.Explain(asked.smtlib, err)
		}
	}
	r.Steps = asked.steps
	if r.Report, err = p.Run(ctx, a.format == report.HTML); err != nil {
		return err
	}
	if err := errors.Join(r.Fault, a.printSettled(r)); err != nil {
		return err
	}
	if asked.smtlib != "" {
		files, err := smtlib.Export(ctx, asked.smtlib, r.Report)
		if err != nil {
			return err
		}
		a.note(fmt.Sprintf("SMT-LIB files written to %s: %d. Each should be unsat.", asked.smtlib, files))
	}
	status := exitOK
	for _, c := range r.Cases {
		for _, claim := range c.Claims {
			if claim.Unexpected() {
				return exitUnexpected
			}
			if claim.Result.Verdict == proofs.Undecided {
				status = exitUndecided
			}
		}
	}
	return status
}

func (a *app) writeShard(cmd *cobra.Command, p *check.Plan, n shard.Number) error {
	if cmd.Flags().Changed("format") && a.format != report.JSON {
		return errors.New("a shard is always JSON; give --format to 'verdict merge'")
	}
	s, err := shard.Run(cmd.Context(), p, n)
	if err != nil {
		return err
	}
	return a.emit(func(w io.Writer) error { return json.NewEncoder(w).Encode(s) })
}
