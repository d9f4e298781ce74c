package prover

import (
	"context"

	"github.com/verdict/verdict/internal/model/claim"
)

// Any tries the conclusions in turn, until one is proved, and returns its index. They share what the global rules
// find out, so that several ways to say one thing cost little more than one.
func Any(ctx context.Context, in *claim.Instance) (int, claim.Attempt) {
	s := admissible(ctx, in)
	s.rules()
	for k, show := range in.Shows {
		inner := *s
		if s.log.first(func() bool { return inner.prove(show.Cond) }) {
			return k, claim.Attempt{Proved: true, Steps: s.log.steps}
		}
	}
	return -1, claim.Attempt{Tried: s.log.tried, Suspect: s.log.suspect}
}
