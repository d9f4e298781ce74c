// Package command holds what the commands' work shares. Each package below it does the work of one command,
// without a terminal, so that the command line and the workbench run the same code. None of them prints.
package command

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/proofs"
)

// An Env is what a command's work takes from its caller.
type Env struct {
	// Settings holds what --set and --use ask for.
	Settings resolve.Settings
	// Jobs is the number of threads, at least 1.
	Jobs int
	// Version is that of the program.
	Version string
	// Note tells the user something that is not part of the result.
	Note func(text string)
	// Watch, unless it is nil, is told of each stretch of work as it starts. It returns what to call at the end.
	Watch func(*Progress) (stop func())
}

// A Progress counts work as it is done. It is safe for concurrent use.
type Progress struct {
	Label string
	// Total is the amount of work, or 0 if that is not known.
	Total int
	Done  atomic.Int64
	// Stop is called once, when the work ends.
	Stop func()
}

// Start begins a stretch of work.
func (e Env) Start(label string, total int) *Progress {
	p := &Progress{Label: label, Total: total, Stop: func() {}}
	if e.Watch != nil {
		p.Stop = e.Watch(p)
	}
	return p
}

// Add records n more units of work.
func (p *Progress) Add(n int) { p.Done.Add(int64(n)) }

// StopReason says why a context is done, or returns "" if it is not.
func StopReason(ctx context.Context) string {
	switch ctx.Err() {
	case nil:
		return ""
	case context.DeadlineExceeded:
		return context.Cause(ctx).Error()
	}
	return "the run was interrupted"
}

// WithTimeout returns a context that ends when --timeout runs out.
func WithTimeout(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	return context.WithTimeoutCause(ctx, limit, fmt.Errorf("the --timeout of %v ran out", limit))
}

// ExplainStop puts the reason in place of the bare error of a context that has ended. Other errors stay as they are.
func ExplainStop(ctx context.Context, err error) error {
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("stopped before there was a result: %s", StopReason(ctx))
	}
	return err
}

// Guard runs work, and turns a panic into an error that wraps proofs.ErrInternal.
func Guard(work func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%w: %v\n%s", proofs.ErrInternal, r, debug.Stack())
		}
	}()
	return work()
}
