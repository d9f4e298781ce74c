package main

import (
	"context"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/verdict/verdict/internal/command"
)

const (
	// progressDelay keeps the bar from flashing on quick work.
	progressDelay = 500 * time.Millisecond
	// progressRefresh is the time between drawings.
	progressRefresh = 200 * time.Millisecond
)

// watch shows a bar on standard error, if that is a terminal. It returns what erases the bar.
func (a *app) watch(p *command.Progress) (stop func()) {
	f, ok := terminalOf(a.stderr)
	if !ok || os.Getenv("TERM") == "dumb" {
		return func() {}
	}
	shown, hide := context.WithCancel(context.Background())
	var drawing sync.WaitGroup
	drawing.Go(func() { drawBar(f, p, shown.Done()) })
	return func() {
		hide()
		drawing.Wait()
	}
}

// drawBar shows the bar until quit is closed. Errors in drawing are of no consequence.
func drawBar(terminal *os.File, p *command.Progress, quit <-chan struct{}) {
	select {
	case <-quit:
		return
	case <-time.After(progressDelay):
	}
	options := []progressbar.Option{
		progressbar.OptionSetWriter(terminal),
		progressbar.OptionSetDescription(p.Label),
		progressbar.OptionSetWidth(20),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(true),
		progressbar.OptionSetSpinnerChangeInterval(0),
	}
	total := p.Total
	if total <= 1 {
		total = -1 // a spinner
	}
	bar := progressbar.NewOptions(total, options...)
	for {
		if total > 0 {
			_ = bar.Set(min(int(p.Done.Load()), total-1))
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
