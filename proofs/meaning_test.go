package proofs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/proofs"
)

// In these files a claim's words are its verdict under --prove, worked out by
// hand, and perhaps after a colon something that the result must say. "refuted"
// means certified, and "refuted by orbits" need not be. "holds" is supported, without --prove.
func TestClaimsMeanWhatTheDocsSay(t *testing.T) {
	paths, _ := filepath.Glob("testdata/meaning/*.case")
	if len(paths) == 0 {
		t.Fatal("there are no files")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text, _ := os.ReadFile(path)
			c, err := cases.Parse(path, text)
			if err != nil {
				t.Fatal(err)
			}
			for _, claim := range c.Claims() {
				checkMeaning(t, c, claim.ID, claim.Words)
			}
		})
	}
}

func checkMeaning(t *testing.T, c *cases.Case, id, words string) {
	want, phrase, _ := strings.Cut(words, ": ")
	r, err := proofs.Check(t.Context(), c, id, proofs.Options{Prove: want != "holds", Samples: 512, Jobs: 1})
	got, said := string(r.Verdict), fmt.Sprint(r.Reason, r.Failure, r.Proof, r.Tried)
	switch {
	case r.Failure != nil && (!r.Failure.Certified || want == "refuted by orbits"):
		got += " by orbits"
	case want == "holds" && r.Verdict == proofs.Supported:
		got = want
	}
	if err != nil || got != want || !strings.Contains(said, phrase) {
		t.Errorf("%s: want %s, got %s at %v: %s, with error %v", id, words, got, r.At, said, err)
	}
}
