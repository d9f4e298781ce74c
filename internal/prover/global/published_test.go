package global_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/prover"
)

var long = flag.Bool("long", false, "also try the false variants of published theorems, and draw more models")

// rounds returns how many models a generated test draws.
func rounds(short int) int {
	if *long {
		return 10 * short
	}
	return short
}

// The files restate published theorems from abstracts, reviews and memory, so they are no citations.
func TestPublishedTheorems(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.case")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found %v, error %v", paths, err)
	}
	expectation := regexp.MustCompile(`(?m)^claim (\S+).*\n(?:  .*\n)*  expect (proved|refuted)`)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		file, err := cases.Parse(path, text)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range expectation.FindAllStringSubmatch(string(text), -1) {
			id, isTrue := match[1], match[2] == "proved"
			if !isTrue && !*long {
				continue
			}
			instances, err := (*resolve.File)(file).Instances(id, resolve.Settings{})
			if err != nil {
				t.Fatal(err)
			}
			proved := true
			var tried []proof.Miss
			for _, in := range instances {
				a := prover.Instance(t.Context(), in)
				proved, tried = proved && a.Proved, append(tried, a.Tried...)
			}
			if proved != isTrue {
				t.Errorf("%s, %s: proved is %v, want %v. %v", path, id, proved, isTrue, proof.Explain(tried))
			}
		}
	}
}
