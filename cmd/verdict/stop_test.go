//go:build unix

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestClosedPipe(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	r.Close()
	cmd := exec.Command("verdict", "cases")
	var stderr strings.Builder
	cmd.Stdout, cmd.Stderr = w, &stderr
	err = cmd.Run()
	if cmd.ProcessState.ExitCode() != int(exitUsage) || !strings.Contains(stderr.String(), "the pipe was closed") {
		t.Errorf("got %v: %s", err, &stderr)
	}
}
