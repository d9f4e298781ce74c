package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/proofs"
)

func init() { commands = append(commands, mergeCommand) }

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
			return a.merge(cmd.Context(), args)
		},
	}
}

func (a *app) merge(ctx context.Context, operands []string) error {
	first, parts, err := a.gatherShards(operands)
	if err != nil {
		return err
	}
	if first.Program != buildVersion() {
		a.note(fmt.Sprintf("the shards were written by verdict %s, and this is %s", first.Program, buildVersion()))
	}
	inputs := make([]*input, len(first.Files))
	for i, f := range first.Files {
		if inputs[i], err = parseInput(f.Operand, []byte(f.Text)); err != nil {
			return err
		}
	}
	p, err := a.newPlan(inputs, first.Request)
	if err != nil {
		return err
	}
	if len(p.tasks) != len(parts[0]) {
		return fmt.Errorf("%s has results for %d claims, but its files have %d", operands[0], len(parts[0]), len(p.tasks))
	}
	return a.reportOn(ctx, p, &report.Checked{Proofs: p.Prove}, func(ctx context.Context, i int, o proofs.Options) (proofs.Result, error) {
		var ofClaim []proofs.Partial
		for _, ofShard := range parts {
			ofClaim = append(ofClaim, ofShard[i])
		}
		return proofs.Merge(ctx, p.tasks[i].in.Case, p.tasks[i].claim.ID, o, ofClaim)
	})
}

// gatherShards reads every shard of one run. It returns the first that it read,
// and the results by shard and claim.
func (a *app) gatherShards(operands []string) (first *shard, parts [][]proofs.Partial, err error) {
	var names []string
	for _, operand := range operands {
		s, results, err := a.readShard(operand)
		if err != nil {
			return nil, nil, err
		}
		if first == nil {
			first, names, parts = s, make([]string, s.Count), make([][]proofs.Partial, s.Count)
		} else if cause := s.mismatch(first); cause != "" {
			return nil, nil, fmt.Errorf("%s is not from the same run as %s: %s", operand, operands[0], cause)
		} else if len(results) != len(parts[first.Index-1]) {
			return nil, nil, fmt.Errorf("%s and %s have results for different claims", operands[0], operand)
		}
		if earlier := names[s.Index-1]; earlier != "" {
			return nil, nil, fmt.Errorf("shard %s is repeated: it is in %s and in %s", &s.shardNumber, earlier, operand)
		}
		names[s.Index-1], parts[s.Index-1] = operand, results
	}
	if missing := missingRuns(names); len(operands) == len(names)-1 {
		return nil, nil, fmt.Errorf("shard %s/%d is missing", missing, len(names))
	} else if missing != "" {
		return nil, nil, fmt.Errorf("shards %s of %d are missing", missing, len(names))
	}
	return first, parts, nil
}

// mismatch says how a shard's run differs from another's, or returns "".
func (s *shard) mismatch(other *shard) string {
	spell := func(r request) string {
		words := r.flags(r.Set, r.Prove)
		if len(r.Claims) > 0 {
			words = append(words, "--claim", strings.Join(r.Claims, ","))
		}
		if len(words) == 0 {
			return "no flags"
		}
		return shellWords(words)
	}
	switch {
	case s.Count != other.Count:
		return fmt.Sprintf("it is one of %d shards, not of %d", s.Count, other.Count)
	case s.Program != other.Program:
		return fmt.Sprintf("verdict %s wrote it, not %s", s.Program, other.Program)
	case spell(s.Request) != spell(other.Request):
		return fmt.Sprintf("it was run with %s, not with %s", spell(s.Request), spell(other.Request))
	case !slices.EqualFunc(s.Files, other.Files, func(a, b shardFile) bool { return a.Text == b.Text }):
		return "its case files differ"
	}
	return ""
}

// missingRuns lists the numbers of the shards that have no name, as in 2,5-7.
// Slurm's --array takes that form.
func missingRuns(names []string) string {
	var runs []string
	for i := 0; i < len(names); i++ {
		if names[i] != "" {
			continue
		}
		start := i
		for i+1 < len(names) && names[i+1] == "" {
			i++
		}
		if i == start {
			runs = append(runs, fmt.Sprint(i+1))
		} else {
			runs = append(runs, fmt.Sprint(start+1, "-", i+1))
		}
	}
	return strings.Join(runs, ",")
}
