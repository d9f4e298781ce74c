//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// A command is a program with its arguments, and the cores that it may use.
type command struct {
	cores int
	args  []string
}

func verdict(cores int, args ...string) command {
	return command{cores, slices.Concat([]string{"./verdict"}, args)}
}

// A usage is what a process took, and what it printed.
type usage struct {
	seconds   float64
	megabytes float64 // resident, at the peak
	output    []byte
}

// fastest returns the fastest run of each command. They take turns, so that a
// busy spell of the machine slows them alike.
func (b *bench) fastest(commands ...command) ([]usage, error) {
	best := make([]usage, len(commands))
	for round := range b.runs {
		for i, c := range commands {
			u, err := b.run(c)
			if err != nil {
				return nil, err
			}
			if round == 0 || u.seconds < best[i].seconds {
				best[i] = u
			}
		}
	}
	return best, nil
}

func (b *bench) run(c command) (usage, error) {
	// Output goes to a file: a pipe would have this process compete for a core.
	out, err := os.Create(b.path("output"))
	if err != nil {
		return usage{}, err
	}
	defer out.Close()
	process := exec.Command(c.args[0], c.args[1:]...)
	process.Dir, process.Stdout, process.Stderr = b.dir, out, os.Stderr
	began := time.Now()
	if err = startOn(c.cores, process); err == nil {
		err = process.Wait()
	}
	seconds := time.Since(began).Seconds()
	if err != nil {
		return usage{}, fmt.Errorf("%s: %w", strings.Join(c.args, " "), err)
	}
	output, err := os.ReadFile(out.Name())
	kilobytes := process.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	return usage{seconds, float64(kilobytes) / 1024, output}, err
}

// startOn starts a process that is confined to at most the given number of
// cores. It inherits that from the thread that starts it.
func startOn(cores int, process *exec.Cmd) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var all unix.CPUSet
	if err := unix.SchedGetaffinity(0, &all); err != nil {
		return err
	}
	some := all
	for core := 0; some.Count() > cores; core++ {
		some.Clear(core)
	}
	if err := unix.SchedSetaffinity(0, &some); err != nil {
		return err
	}
	if err := process.Start(); err != nil {
		return err
	}
	return unix.SchedSetaffinity(0, &all)
}

func (u usage) time() string   { return fmt.Sprintf("%.3g s", u.seconds) }
func (u usage) memory() string { return fmt.Sprintf("%.0f MB", u.megabytes) }
