package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
)

func TestLaTeXCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	for _, args := range append(cases.Builtin(), "ackleh-chiquet --set births=seasonal") {
		dir := t.TempDir()
		for _, line := range []string{"verdict conditions --output model.tex " + args, "pdflatex -draftmode -halt-on-error -interaction=nonstopmode model.tex"} {
			words := strings.Fields(line)
			cmd := exec.Command(words[0], words[1:]...)
			cmd.Dir = dir
			if output, err := cmd.CombinedOutput(); err != nil {
				t.Fatalf("%s, for %s: %v\n%s", words[0], args, err, output)
			}
		}
	}
}
