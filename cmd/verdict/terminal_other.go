//go:build !windows

package main

import (
	"errors"
	"os"
	"syscall"
)

// enableColor reports whether a terminal interprets ANSI colours.
func enableColor(*os.File) bool { return true }

// closedPipe reports whether a write failed because its reader has gone.
func closedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
