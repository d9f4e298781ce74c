package main

import (
	"encoding/json"
	"flag"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/command"
)

func TestShellWords(t *testing.T) {
	needShell(t)
	words := rapid.SliceOfN(rapid.StringOfN(rapid.RuneFrom([]rune("aγ1 '\"\\$`!*?()[]{},;&|<>#~=-%^")), 0, 8, -1), 1, 20)
	rapid.Check(t, func(t *rapid.T) {
		want := words.Draw(t, "words")
		out, err := exec.Command("sh", "-c", `printf '%s\n' `+command.ShellWords(want)).Output()
		if got := strings.Split(strings.TrimSuffix(string(out), "\n"), "\n"); err != nil || !slices.Equal(got, want) {
			t.Fatalf("the shell reads %s as %q, %v", command.ShellWords(want), got, err)
		}
	})
}

type refutation struct {
	ID, Verdict, Replay string
	Certified           bool
	Failure             struct {
		Condition string
		Exact     map[string]string
	}
}

// refutedBy runs a command line that checks one claim, which it must refute.
func refutedBy(t *testing.T, dir, line string) refutation {
	t.Helper()
	cmd := exec.Command("sh", "-c", strings.Replace(line, " --claim", " --format json --claim", 1))
	cmd.Dir, cmd.Stderr = dir, os.Stderr
	// The exit status depends on the claim's expect line.
	out, _ := cmd.Output()
	var report struct {
		Cases []struct{ Claims []refutation }
	}
	if err := json.Unmarshal(out, &report); err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	claims := report.Cases[0].Claims
	if len(claims) != 1 || claims[0].Verdict != "refuted" {
		t.Fatalf("%s gives %+v", line, claims)
	}
	return claims[0]
}

func testReplay(t *testing.T, dir, line string) {
	t.Helper()
	found := refutedBy(t, dir, line)
	again := refutedBy(t, dir, found.Replay)
	if again.Certified != found.Certified || again.Failure.Condition != found.Failure.Condition || !maps.Equal(again.Failure.Exact, found.Failure.Exact) {
		t.Errorf("found %+v\nreplayed %+v", found, again)
	}
}

var replayAll = flag.Bool("replay-all", false, "replay every built-in refutation, and not just each paper's first")

func TestBuiltinRefutationsReplay(t *testing.T) {
	needShell(t)
	for _, name := range cases.Builtin() {
		in, err := command.Builtin(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, claim := range in.Claims() {
			if claim.Expect == "refuted" || claim.Expect == "slip" {
				t.Run(name+"/"+claim.ID, func(t *testing.T) {
					t.Parallel()
					testReplay(t, t.TempDir(), "verdict audit "+name+" --claim "+claim.ID)
				})
				if !*replayAll {
					break
				}
			}
		}
	}
}

func TestReplayKeepsSettings(t *testing.T) {
	needShell(t)
	const name = "-it's $HOME (1).case"
	const text = `state x in [0, inf)
param γ₁ in (0, 1), b in (0, inf), c = 0
choice G(w) = flat: 1 | ricker: exp(-w)
x(t+1) = b*x(t-1)*G(x) + γ₁*x + c
given large
  for b in (2, inf)
claim falls
  show x(1) <= x
claim needle
  show (γ₁ - 0.3)^2 > 1e-20
`
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, flags := range []string{
		"--claim falls",
		"--claim falls --use large --seed 7 --samples 500",
		"--claim falls --set gamma1=1/3 --set G=ricker",
		"--claim falls --set 'c=max(b, 2),x(-1)=0'",
		"--claim needle --prove",
	} {
		testReplay(t, dir, "verdict check "+flags+" -- "+command.ShellWords([]string{name}))
	}
}
