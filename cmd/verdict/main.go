// Verdict checks claims about difference-equation models, and analyses their
// equilibria, cycles and bifurcations. Run "verdict --help" for its commands.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/verdict/verdict/internal/command"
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
	exitClosedPipe exitStatus = exitBySignal + 13 // the reader, such as head, has seen enough
)

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

func main() {
	ctx := handleSignals()
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	exit(conclude(os.Stderr, command.Guard(func() error { return a.execute(ctx, os.Args[1:]) })))
}

// conclude reports a command's error and returns the exit status.
func conclude(stderr io.Writer, err error) exitStatus {
	status := exitOK
	if err == nil || errors.As(err, &status) {
		return status
	}
	if closedPipe(err) {
		return exitClosedPipe
	}
	fmt.Fprintln(stderr, "verdict:", report.Printable(err.Error()))
	if errors.Is(err, proofs.ErrInternal) {
		fmt.Fprintln(stderr, "This is a fault in verdict, not a finding. Please report it with the command and its input.")
		return exitInternal
	}
	return exitUsage
}
