package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/output/atomicfile"
	"github.com/verdict/verdict/internal/output/report"
)

// exitBySignal plus a signal's number is the status that shells give a program which that signal ended.
const exitBySignal = 128

// handleSignals returns a context that ends at the first Ctrl-C or SIGTERM, which asks for what is settled so far.
// A second one, or the loss of the terminal, ends the program at once.
func handleSignals() context.Context {
	// With SIGPIPE ignored, a closed pipe is a write error, after which files can be tidied up.
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		last := <-signals
		if last != syscall.SIGHUP {
			cancel()
			last = <-signals
		}
		exit(exitBySignal + exitStatus(last.(syscall.Signal)))
	}()
	return ctx
}

// exit ends the program, and leaves no half-written file behind.
func exit(status exitStatus) {
	atomicfile.Abandon()
	os.Exit(int(status))
}

// unlessStopped waits for work that cannot be cancelled, such as reading a pipe or drawing a plot. After Ctrl-C or
// --timeout it stops waiting, and leaves the work to end with the program.
func (a *app) unlessStopped(work func() error) error {
	done := make(chan error, 1)
	go func() { done <- command.Guard(work) }()
	select {
	case <-a.ctx.Done():
		return a.ctx.Err()
	case err := <-done:
		return err
	}
}

// replacesFile reports whether --output names a file that is there already.
func (a *app) replacesFile() bool {
	info, err := os.Stat(a.output)
	return err == nil && atomicfile.Replaces(info)
}

// errIfStopped refuses to put the result of a run that was cut short in the place of an older file.
func (a *app) errIfStopped() error {
	if a.ctx.Err() == nil || !a.replacesFile() {
		return nil
	}
	return fmt.Errorf("%s, so the old file is kept", command.StopReason(a.ctx))
}

// printSettled prints a report on claims, which marks those that were cut short. Under --timeout that is the result
// that was asked for. After Ctrl-C it goes to the screen, rather than over an older file.
func (a *app) printSettled(r report.Report) error {
	if a.ctx.Err() == context.Canceled && a.replacesFile() {
		a.note("the run was interrupted, so " + a.output + " is left as it was")
		a.output, a.format = "", report.Table
	}
	a.ctx = context.WithoutCancel(a.ctx)
	return a.print(r)
}
