//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	ossignal "os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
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
	if cmd.ProcessState.ExitCode() != 141 || stderr.Len() > 0 {
		t.Errorf("got %v: %s", err, &stderr)
	}
}

// A stoppedRun is the program at work in a folder that holds an older result, in the file "old" plus an extension.
type stoppedRun struct {
	*exec.Cmd
	t              *testing.T
	old            string
	stdout, stderr strings.Builder
}

func prepareRun(t *testing.T, extension, model string, args ...string) *stoppedRun {
	t.Parallel()
	r := &stoppedRun{Cmd: exec.CommandContext(t.Context(), "verdict", args...), t: t}
	r.Dir, r.Stdin, r.Stdout, r.Stderr = t.TempDir(), strings.NewReader(model), &r.stdout, &r.stderr
	r.old = filepath.Join(r.Dir, "old"+extension)
	r.must(os.WriteFile(r.old, []byte("whole"), 0o644))
	return r
}

func (r *stoppedRun) must(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

// awaitDraft waits until the program is writing. Its first test of the folder makes a draft too, but only briefly.
func (r *stoppedRun) awaitDraft() {
	for seen := 0; seen < 5; time.Sleep(10 * time.Millisecond) {
		drafts, _ := filepath.Glob(filepath.Join(r.Dir, ".verdict-*"))
		seen = len(drafts) * (seen + 1)
		if text, _ := os.ReadFile(r.old); string(text) != "whole" {
			r.t.Fatal("the program finished before it could be stopped")
		}
	}
}

// expect waits for the exit status, and wants the older result alone in the folder.
func (r *stoppedRun) expect(status int) {
	r.t.Helper()
	if err := r.Wait(); r.ProcessState.ExitCode() != status {
		r.t.Errorf("got %v, want status %d: %s", err, status, &r.stderr)
	}
	files, _ := os.ReadDir(r.Dir)
	if text, _ := os.ReadFile(r.old); len(files) != 1 || string(text) != "whole" {
		r.t.Errorf("the folder holds %v, and the older result is now %.40q", files, text)
	}
}

func TestSignalWhilePlotting(t *testing.T) {
	for signal, status := range map[syscall.Signal]int{syscall.SIGINT: 2, syscall.SIGHUP: 129} {
		t.Run(signal.String(), func(t *testing.T) {
			if signal == syscall.SIGHUP && ossignal.Ignored(signal) {
				t.Skip("the tests run under nohup")
			}
			r := prepareRun(t, ".png", "x(t+1) = 3.9*x*(1 - x)", "simulate", "-", "--steps", "1e6", "--plot", "old.png")
			r.must(r.Start())
			r.awaitDraft()
			r.must(r.Process.Signal(signal))
			r.expect(status)
		})
	}
}

// startAndAwaitNote starts the program, and waits for its first line on standard error.
func (r *stoppedRun) startAndAwaitNote() {
	r.Stderr = nil
	notes, err := r.StderrPipe()
	r.must(err)
	r.must(r.Start())
	_, err = bufio.NewReader(notes).ReadString('\n')
	r.must(err)
}

const endlessCheck = "param a in (0, 1)\nclaim c\n  show a < 2"

// The case without claims gives rise to a note, which shows that the program has begun.
func prepareCheck(t *testing.T, model string) *stoppedRun {
	noClaims := filepath.Join(t.TempDir(), "empty.case")
	r := prepareRun(t, ".json", model, "check", "-", noClaims, "--samples", "1e14", "--output", "old.json")
	r.must(os.WriteFile(noClaims, []byte("x(t+1) = x"), 0o644))
	return r
}

func TestInterruptedCheckGoesToTheScreen(t *testing.T) {
	r := prepareCheck(t, endlessCheck)
	r.startAndAwaitNote()
	r.must(r.Process.Signal(os.Interrupt))
	r.expect(3)
	if !strings.Contains(r.stdout.String(), "1 undecided") {
		t.Errorf("the screen shows %q", &r.stdout)
	}
}

func TestSecondSignalEndsTheProgram(t *testing.T) {
	// The report is too long for a pipe that nobody reads, so the first signal cannot end the program.
	r := prepareCheck(t, strings.Replace(endlessCheck, "claim c", `claim c "`+strings.Repeat("word ", 1e5)+`"`, 1))
	r.Args, r.Stdout = append(r.Args[:len(r.Args)-2], "--format", "json"), nil
	report, err := r.StdoutPipe()
	r.must(err)
	r.startAndAwaitNote()
	r.must(r.Process.Signal(os.Interrupt))
	_, err = report.Read(make([]byte, 1))
	r.must(err)
	r.must(r.Process.Signal(os.Interrupt))
	r.expect(130)
}

func TestStoppedTableKeepsTheOldFile(t *testing.T) {
	table := filepath.Join(t.TempDir(), "rows.csv")
	r := prepareRun(t, ".csv", "x(t+1) = r*x*exp(-x)",
		"analyze", "-", "--params", table, "--period", "12", "--output", "old.csv", "--timeout", "500ms")
	rows := []byte("r\n")
	for i := range 5000 {
		rows = fmt.Appendf(rows, "20.%d\n", i)
	}
	r.must(os.WriteFile(table, rows, 0o644))
	r.must(r.Start())
	r.expect(2)
}
