package main

import (
	"os"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
)

const (
	// progressDelay keeps the bar from flashing on quick work.
	progressDelay = 500 * time.Millisecond
	// progressRefresh is the time between drawings.
	progressRefresh = 200 * time.Millisecond
)

// A progress is a bar on standard error. It is drawn only on a terminal.
type progress struct {
	done atomic.Int64
	// stop erases the bar. It is called once, before anything else is printed.
	stop func()
}

// add records n more units of work. It is cheap and safe for concurrent use.
func (p *progress) add(n int) { p.done.Add(int64(n)) }

// taskUnits is the amount of work in a task that reports its progress as a fraction.
const taskUnits = 1000

// task returns a function that records the fraction done of one task. It is
// safe for concurrent use.
func (p *progress) task() func(fraction float64) {
	var recorded atomic.Int64
	return func(fraction float64) {
		units := int64(fraction * taskUnits)
		p.done.Add(units - recorded.Swap(units))
	}
}

// startProgress starts a bar for the given amount of work, or a spinner if
// that is 1 or less.
func (a *app) startProgress(label string, total int) *progress {
	p := &progress{stop: func() {}}
	if f, ok := terminalOf(a.stderr); ok && os.Getenv("TERM") != "dumb" {
		quit, erased := make(chan struct{}), make(chan struct{})
		p.stop = func() { close(quit); <-erased }
		go func() {
			defer close(erased)
			p.draw(f, label, total, quit)
		}()
	}
	return p
}

// draw shows the bar until quit is closed. Errors in drawing are of no consequence.
func (p *progress) draw(terminal *os.File, label string, total int, quit <-chan struct{}) {
	select {
	case <-quit:
		return
	case <-time.After(progressDelay):
	}
	options := []progressbar.Option{
		progressbar.OptionSetWriter(terminal),
		progressbar.OptionSetDescription(label),
		progressbar.OptionSetWidth(20),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(true),
		progressbar.OptionSetSpinnerChangeInterval(0),
	}
	if total <= 1 {
		total = -1
	}
	bar := progressbar.NewOptions(total, options...)
	for {
		if total > 0 {
			_ = bar.Set(min(int(p.done.Load()), total-1))
		} else {
			_ = bar.Add(1)
		}
		select {
		case <-quit:
			_ = bar.Clear()
			return
		case <-time.After(progressRefresh):
		}
	}
}
