// Package check does the work of the commands check, audit and explore: it selects claims, has package proofs
// decide them, and gathers the results.
package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/parallel"
	"github.com/verdict/verdict/proofs"
)

// A Request holds the flags that decide a verdict. Shards record it.
type Request struct {
	// Claims selects claims by ID. If it is empty, all are checked.
	Claims  []string `json:"claims,omitempty"`
	Samples int      `json:"samples"`
	Seed    uint64   `json:"seed"`
	Prove   bool     `json:"prove"`
	Set     []string `json:"set,omitempty"`
	Use     []string `json:"use,omitempty"`
	// Without lists hypotheses to leave out. A shard cannot have any.
	Without []string `json:"-"`
}

// Flags spells the request, with the given settings and --prove in place of its own.
func (r *Request) Flags(settings []string, prove bool) []string {
	words := command.SettingFlags(r.Use, settings)
	for _, hypothesis := range r.Without {
		words = append(words, "--without", hypothesis)
	}
	if r.Samples != 0 {
		words = append(words, "--samples", fmt.Sprint(r.Samples))
	}
	if r.Seed != 0 {
		words = append(words, "--seed", fmt.Sprint(r.Seed))
	}
	if prove {
		words = append(words, "--prove")
	}
	return words
}

// A Plan lists the claims that a command is to check.
type Plan struct {
	Request
	Env   command.Env
	Tasks []Task
}

// A Task is one claim of one input.
type Task struct {
	Input *command.Input
	Claim cases.Claim
	// Parts holds the work of each shard, if that was done elsewhere.
	Parts []proofs.Partial
}

func (p *Plan) options() proofs.Options {
	return proofs.Options{
		Samples: p.Samples, Seed: p.Seed, Prove: p.Prove, Jobs: p.Env.Jobs,
		Set: p.Set, Use: p.Use, Without: p.Without,
	}
}

// NewPlan selects the claims, and finds any error in them before work starts.
// It adds --set and --use to the request.
func NewPlan(env command.Env, inputs []*command.Input, r Request) (*Plan, error) {
	r.Set = slices.Concat(r.Set, env.Settings.Set)
	r.Use = slices.Concat(r.Use, env.Settings.Use)
	p := &Plan{Request: r, Env: env}
	var ids, withoutClaims []string
	for _, in := range inputs {
		claims := in.Claims()
		if len(claims) == 0 {
			withoutClaims = append(withoutClaims, command.DisplayName(in.Operand))
		}
		for _, claim := range claims {
			ids = append(ids, claim.ID)
			if len(r.Claims) == 0 || slices.Contains(r.Claims, claim.ID) {
				p.Tasks = append(p.Tasks, Task{Input: in, Claim: claim})
			}
		}
	}
	if len(ids) == 0 {
		return nil, fmt.Errorf("there is no claim to check in %s\n%s", strings.Join(withoutClaims, " or "), claimHint)
	}
	for _, name := range withoutClaims {
		env.Note(name + " has no claims")
	}
	for _, id := range r.Claims {
		if !slices.Contains(ids, id) {
			hint := cmp.Or(command.Suggestion(id, ids), "; the claims are "+strings.Join(ids, ", "))
			return nil, fmt.Errorf("there is no claim %q%s", id, hint)
		}
	}
	return p, parallel.For(env.Jobs, len(p.Tasks), func(i int) error {
		return proofs.Validate(p.Tasks[i].Input.Case, p.Tasks[i].Claim.ID, p.options())
	})
}

const claimHint = `'verdict analyze' needs none. A claim is written like this:

  claim persists "The origin is unstable if r > 1"
    for r in (1, inf)
    show unstable(origin)`

// taskUnits is the amount of work that one task counts for.
const taskUnits = 1000

// ForEach works through the tasks. They run side by side, and each may use every thread, so that a long one has
// the machine to itself once the others are done.
func (p *Plan) ForEach(do func(i int, t Task, o proofs.Options) error) error {
	progress := p.Env.Start("checking", len(p.Tasks)*taskUnits)
	defer progress.Stop()
	return parallel.For(p.Env.Jobs, len(p.Tasks), func(i int) error {
		var recorded atomic.Int64
		o := p.options()
		o.Progress = func(fraction float64) {
			units := int64(fraction * taskUnits)
			progress.Done.Add(units - recorded.Swap(units))
		}
		defer o.Progress(1)
		return do(i, p.Tasks[i], o)
	})
}
