package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/parallel"
	"github.com/verdict/verdict/proofs"
)

// A request holds the flags that decide a verdict. Shards record it.
type request struct {
	// Claims selects claims by ID. If it is empty, all are checked.
	Claims  []string `json:"claims,omitempty"`
	Samples count    `json:"samples"`
	Seed    uint64   `json:"seed"`
	Prove   bool     `json:"prove"`
	Set     []string `json:"set,omitempty"`
	Use     []string `json:"use,omitempty"`
}

func (r *request) addFlags(cmd *cobra.Command, claimUsage string) {
	flags := cmd.Flags()
	flags.StringSliceVar(&r.Claims, "claim", nil, claimUsage)
	flags.Var(&r.Samples, "samples", "draw `N` samples (default 10000; 100000 for a share)")
	flags.Uint64Var(&r.Seed, "seed", 0, "draw other samples, with this whole number `S`")
}

// A count is the value of a flag such as --samples, or 0 for the default. It may be written 1e6.
type count int

// maxSamples is years of work for a core, and leaves every count exact in floating point.
const maxSamples = 1e15

func (n *count) Set(text string) error {
	x, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if err != nil || x != math.Trunc(x) || x < 1 || x > min(maxSamples, math.MaxInt) {
		return fmt.Errorf("want a whole number from 1 to %g, as in 50000 or 1e6", maxSamples)
	}
	*n = count(x)
	return nil
}

func (n *count) String() string { return strconv.Itoa(int(*n)) }
func (n *count) Type() string   { return "int" }

// A plan lists the claims that a command is to check.
type plan struct {
	request
	jobs  int
	tasks []task
}

// A task is one claim of one input.
type task struct {
	in    *input
	claim cases.Claim
}

func (p *plan) options() proofs.Options {
	return proofs.Options{Samples: int(p.Samples), Seed: p.Seed, Prove: p.Prove, Jobs: p.jobs, Set: p.Set, Use: p.Use}
}

// newPlan selects the claims, and finds any error in them before work starts.
// It adds --set and --use to the request.
func (a *app) newPlan(inputs []*input, r request) (*plan, error) {
	r.Set, r.Use = slices.Concat(r.Set, a.set), slices.Concat(r.Use, a.use)
	p := &plan{request: r, jobs: a.jobs}
	var ids, bare []string
	for _, in := range inputs {
		claims := in.Claims()
		if len(claims) == 0 {
			bare = append(bare, displayName(in.operand))
		}
		for _, claim := range claims {
			ids = append(ids, claim.ID)
			if len(r.Claims) == 0 || slices.Contains(r.Claims, claim.ID) {
				p.tasks = append(p.tasks, task{in, claim})
			}
		}
	}
	if len(ids) == 0 {
		return nil, fmt.Errorf("there is no claim to check in %s\n%s", strings.Join(bare, " or "), claimHint)
	}
	for _, name := range bare {
		a.note(name + " has no claims")
	}
	for _, id := range r.Claims {
		if !slices.Contains(ids, id) {
			return nil, noSuchClaim(id, ids)
		}
	}
	return p, parallel.For(a.jobs, len(p.tasks), func(i int) error {
		return proofs.Validate(p.tasks[i].in.Case, p.tasks[i].claim.ID, p.options())
	})
}

const claimHint = `'verdict analyze' needs none. A claim is written like this:

  claim persists "The origin is unstable if r > 1"
    for r in (1, inf)
    show unstable(origin)`

func noSuchClaim(id string, ids []string) error {
	hint := suggestion(id, ids)
	if hint == "" {
		hint = "; the claims are " + strings.Join(ids, ", ")
	}
	return errors.New("there is no claim " + strconv.Quote(id) + hint)
}
