// Verdict checks claims about difference-equation models, and analyses their
// equilibria, cycles and bifurcations. Run "verdict --help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/proofs"
)

// An exitStatus is returned as an error by a command that has printed its
// report and has nothing to add.
type exitStatus int

const (
	exitOK         exitStatus = 0
	exitUnexpected exitStatus = 1 // a claim fails, or holds against its expect line
	exitUsage      exitStatus = 2 // bad usage or input, or no claim to check
	exitUndecided  exitStatus = 3
	exitInternal   exitStatus = 4
)

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

func main() {
	// With SIGPIPE ignored, a closed pipe is a write error that can be reported.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for what is settled so far; a second ends the process.
	context.AfterFunc(ctx, stop)
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	os.Exit(int(conclude(os.Stderr, guarded(func() error { return a.execute(ctx, os.Args[1:]) }))))
}

// conclude reports a command's error and returns the exit status.
func conclude(stderr io.Writer, err error) exitStatus {
	status := exitOK
	if err == nil || errors.As(err, &status) {
		return status
	}
	fmt.Fprintln(stderr, "verdict:", report.Printable(err.Error()))
	if errors.Is(err, proofs.ErrInternal) {
		fmt.Fprintln(stderr, "This is a fault in verdict, not a finding. Please report it with the command and its input.")
		return exitInternal
	}
	return exitUsage
}

// guarded runs f and turns a panic into an internal error. Left alone, a
// panic would exit with the status that means bad input.
func guarded(f func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%w: %v\n%s", proofs.ErrInternal, r, debug.Stack())
		}
	}()
	return f()
}
