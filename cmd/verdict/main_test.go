package main

import (
	"strings"
	"testing"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/parallel"
)

func TestPanicIsAnInternalError(t *testing.T) {
	var stderr strings.Builder
	err := command.Guard(func() error {
		return parallel.For(2, 10, func(i int) error {
			if i == 3 {
				panic("out of order")
			}
			return nil
		})
	})
	if status := conclude(&stderr, err); status != 4 || !strings.Contains(stderr.String(), "internal error: out of order") {
		t.Errorf("status %d: %s", status, &stderr)
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, cmd := range new(app).rootCommand().Commands() {
		if !strings.Contains(cmd.Example, "verdict "+cmd.Name()) {
			t.Errorf("%s has no example", cmd.Name())
		}
		for line := range strings.SplitSeq(cmd.Long+"\n"+cmd.UsageString(), "\n") {
			if len([]rune(line)) > 80 {
				t.Errorf("a line of the help of %s is too wide: %s", cmd.Name(), line)
			}
		}
	}
}
