package proofs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/model/resolve"
)

// Options say how a claim is checked. The zero value gives the defaults.
type Options struct {
	// Samples is the number of points to draw, spread over the claim's choices.
	// The default is 10,000, or more if there are many choices. A share draws
	// this many for each choice, and by default 100,000. By default, a claim that
	// is proved gets about 2,000, as a check on the proof.
	Samples int
	Seed    uint64
	// Prove asks for a proof where sampling finds no counterexample.
	Prove bool
	// Jobs is the number of threads, by default one for each core.
	Jobs int
	// Set holds settings such as "a=1,G=ricker", and Use the names of given blocks.
	Set, Use []string
	// Without lists hypotheses to leave out of the claim, as [Hypotheses] spells them.
	Without []string
	// Progress, if not nil, is told how much of the sampling is done, from 0 to 1.
	// Its calls do not overlap.
	Progress func(fraction float64)
}

// ErrInternal marks an error that is a fault of this package and not of its input.
var ErrInternal = errors.New("internal error")

// Validate returns the error that Check would return for bad input, without the work.
func Validate(c *cases.Case, id string, o Options) (err error) {
	defer guard(&err)
	_, err = lower(c, id, o)
	return err
}

// Hypotheses lists what a claim assumes: each part of an assume line, and each range that a for line narrows.
func Hypotheses(c *cases.Case, id string, o Options) ([]string, error) {
	return (*resolve.File)(c).Hypotheses(id, o.settings())
}

// Check gives the verdict on one claim. If ctx ends first, that is [Undecided].
func Check(ctx context.Context, c *cases.Case, id string, o Options) (Result, error) {
	return check(ctx, c, id, o)
}

func check(ctx context.Context, c *cases.Case, id string, o Options, assuming ...string) (r Result, err error) {
	defer guard(&err)
	if ctx.Err() != nil {
		return interrupted(ctx, Result{ID: id}), nil
	}
	s, err := newStudy(c, id, o, assuming...)
	if err != nil {
		return Result{}, err
	}
	if r, settled, err := s.settleBriefly(ctx); settled {
		return r, err
	}
	return s.conclude(ctx, s.gather(ctx, 0, 1))
}

// interrupted keeps the counts of a result that was cut short, and nothing else.
func interrupted(ctx context.Context, r Result) Result {
	return Result{
		ID: r.ID, Verdict: Undecided, Reason: fmt.Sprintf("stopped early: %v", context.Cause(ctx)),
		Samples: r.Samples, Unknown: r.Unknown, Causes: r.Causes, Excluded: r.Excluded, Margin: math.NaN(),
	}
}

// guard, when deferred, turns a panic into an error that wraps ErrInternal.
func guard(err *error) {
	switch p := recover().(type) {
	case nil:
	case relayed:
		*err = p.error
	default:
		*err = fmt.Errorf("%w: %v\n%s", ErrInternal, p, debug.Stack())
	}
}

// A relayed panic carries a worker's error to the goroutine that started it.
type relayed struct{ error }
