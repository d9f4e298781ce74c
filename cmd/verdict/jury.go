package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command/conditions"
	"github.com/verdict/verdict/internal/command/unitcircle"
	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/proofs"
)

func juryCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "jury COEFFICIENT... | POLYNOMIAL | MATRIX | FILE",
		GroupID: modelGroup,
		Short:   "Test a polynomial or a matrix for stability",
		Long: `Count the roots of a polynomial, or the eigenvalues of a matrix, inside, on and
outside the unit circle, by Jury's table and by the Schur-Cohn recursion.
Coefficients come highest power first, and decimals are exact. A matrix may have
one row to a line, or be in a CSV or .xlsx file, with or without stage names.

With symbols that --set leaves free, print the conditions for stability. With
one, print also the ranges in which they hold.`,
		Example: `  verdict jury 1 -1.2 0.07 0.3 -0.08
  verdict jury "z^2 - a*z + b"
  verdict jury "z^2 - a*z + b" --set a=1,b=0.5
  verdict jury "[[0, 2], [0.3, 0.1]]"
  verdict jury leslie.csv`,
		Args:        operands(1, -1),
		Annotations: map[string]string{signedOperands: "yes"},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(a.use) > 0 {
				return usageError(cmd, errors.New("--use needs a case file, and jury reads none"))
			}
			layout, err := a.loadLayout(args)
			if err != nil {
				return err
			}
			p, err := unitcircle.Read(layout, a.set)
			if err != nil {
				return err
			}
			ctx := cmd.Context()
			if len(p.Symbols()) > 0 {
				var s conditions.Spectrum
				if p.Matrix != nil {
					s = conditions.OfMatrix(ctx, p.Matrix)
				} else {
					s.Criterion = conditions.OfPolynomial(ctx, p.Variable, p.Coefficients)
				}
				ranges := unitcircle.StableRanges(ctx, p)
				if ctx.Err() != nil {
					return ctx.Err()
				}
				return a.print(report.Criterion{Spectrum: s, Ranges: ranges})
			}
			location, err := unitcircle.Locate(ctx, p)
			if errors.Is(err, unitcircle.ErrDisagree) {
				return fmt.Errorf("%w: %w", proofs.ErrInternal, err)
			} else if err != nil {
				return err
			}
			return a.print(report.Roots{Location: location, Variable: p.Variable.Name()})
		},
	}
}
