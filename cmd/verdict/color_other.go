//go:build !windows

package main

import "os"

// enableColor reports whether a terminal interprets ANSI colours.
func enableColor(*os.File) bool { return true }
