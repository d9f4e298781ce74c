package shard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/proofs"
)

// A Reader returns the contents of an operand, up to one byte past the limit.
type Reader func(operand string, limit int) ([]byte, error)

// Merge reads every shard of one run. It returns the run's plan, whose tasks hold their work.
func Merge(env command.Env, operands []string, read Reader) (*check.Plan, error) {
	first, parts, err := gather(operands, read)
	if err != nil {
		return nil, err
	}
	if first.Program != env.Version {
		env.Note(fmt.Sprintf("the shards were written by verdict %s, and this is %s", first.Program, env.Version))
	}
	inputs := make([]*command.Input, len(first.Files))
	for i, f := range first.Files {
		if inputs[i], err = command.Parse(f.Operand, []byte(f.Text)); err != nil {
			return nil, err
		}
	}
	p, err := check.NewPlan(env, inputs, first.Request)
	if err != nil {
		return nil, err
	}
	if got, want := len(parts[0]), len(p.Tasks); got != want {
		return nil, fmt.Errorf("%s has results for %d claims, but its files have %d", operands[0], got, want)
	}
	for _, ofShard := range parts {
		for i, part := range ofShard {
			p.Tasks[i].Parts = append(p.Tasks[i].Parts, part)
		}
	}
	return p, nil
}

// gather returns the first shard that it read, and the results by shard and claim.
func gather(operands []string, read Reader) (first *Shard, parts [][]proofs.Partial, err error) {
	var names []string
	for _, operand := range operands {
		data, err := read(operand, MaxBytes)
		if err != nil {
			return nil, nil, err
		}
		s, results, err := parse(data)
		if err != nil {
			return nil, nil, fmt.Errorf("%s %w", command.DisplayName(operand), err)
		}
		if first == nil {
			first, names, parts = s, make([]string, s.Count), make([][]proofs.Partial, s.Count)
		} else if cause := s.mismatch(first); cause != "" {
			return nil, nil, fmt.Errorf("%s is not from the same run as %s: %s", operand, operands[0], cause)
		} else if len(results) != len(parts[first.Index-1]) {
			return nil, nil, fmt.Errorf("%s and %s have results for different claims", operands[0], operand)
		}
		if earlier := names[s.Index-1]; earlier != "" {
			return nil, nil, fmt.Errorf("shard %s is repeated: it is in %s and in %s", &s.Number, earlier, operand)
		}
		names[s.Index-1], parts[s.Index-1] = operand, results
	}
	if missing := missingNumbers(names); len(operands) == len(names)-1 {
		return nil, nil, fmt.Errorf("shard %s/%d is missing", missing, len(names))
	} else if missing != "" {
		return nil, nil, fmt.Errorf("shards %s of %d are missing", missing, len(names))
	}
	return first, parts, nil
}

// mismatch says how a shard's run differs from another's, or returns "".
func (s *Shard) mismatch(other *Shard) string {
	spell := func(r check.Request) string {
		words := r.Flags(r.Set, r.Prove)
		if len(r.Claims) > 0 {
			words = append(words, "--claim", strings.Join(r.Claims, ","))
		}
		if len(words) == 0 {
			return "no flags"
		}
		return command.ShellWords(words)
	}
	switch {
	case s.Count != other.Count:
		return fmt.Sprintf("it is one of %d shards, not of %d", s.Count, other.Count)
	case s.Program != other.Program:
		return fmt.Sprintf("verdict %s wrote it, not %s", s.Program, other.Program)
	case spell(s.Request) != spell(other.Request):
		return fmt.Sprintf("it was run with %s, not with %s", spell(s.Request), spell(other.Request))
	case !slices.EqualFunc(s.Files, other.Files, func(a, b caseFile) bool { return a.Text == b.Text }):
		return "its case files differ"
	}
	return ""
}

// missingNumbers lists the numbers of the shards that have no name, as in 2,5-7.
// Slurm's --array takes that form.
func missingNumbers(names []string) string {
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
