package prover_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/prover"
)

// parse reads a claim written on one line: a model and "::" if it needs one,
// then the claim's lines. Semicolons separate lines.
func parse(t *testing.T, line string) *cases.Case {
	t.Helper()
	model, lines, ok := strings.Cut(line, " :: ")
	if !ok {
		model, lines = "", line
	}
	text := strings.ReplaceAll(model, "; ", "\n") + "\nclaim c\n  " + strings.ReplaceAll(lines, "; ", "\n  ") + "\n"
	c, err := cases.Parse("test.case", []byte(text))
	if err != nil {
		t.Fatalf("%s\n%v", line, err)
	}
	return c
}

// attempt runs the prover alone, up to the first instance that it cannot prove.
func attempt(t *testing.T, c *cases.Case, id string) (a claim.Attempt) {
	t.Helper()
	instances, err := (*resolve.File)(c).Instances(id, resolve.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	for _, in := range instances {
		if a = prover.Instance(t.Context(), in); !a.Proved {
			break
		}
	}
	return a
}

// claims yields the claims in a file of testdata, one a line. A line that ends
// in "::" gives the model for the indented ones below it.
func claims(t *testing.T, name string, check func(t *testing.T, c *cases.Case)) {
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	model := ""
	for line := range strings.Lines(string(text)) {
		switch line = strings.TrimRight(line, "\r\n"); {
		case line == "" || line[0] == '#':
			continue
		case strings.HasSuffix(line, "::"):
			model = line
			continue
		case line[0] == ' ':
			line = model + line[1:]
		}
		t.Run(line, func(t *testing.T) { check(t, parse(t, line)) })
	}
}

var (
	labelled = regexp.MustCompile(`(?:^|^Case \d+: |, and )(\(\d+\)) `)
	citation = regexp.MustCompile(`(?:by|from|into|solving|of|given|If|But|is|in) (\(\d+\))[ ,.:]`)
	hidden   = regexp.MustCompile(`a long formula|and \d+ more|%!|/0\b[^.]|(by|into|from|of) [,.]| {2}`)
)

// checkWhole checks that a proof leaves no formula out, and cites only lines that the reader has seen.
func checkWhole(t *testing.T, steps []proof.Passage, seen []string) {
	t.Helper()
	for _, step := range steps {
		text, inside := step.String(), slices.Clip(seen)
		if hidden.MatchString(text) {
			t.Errorf("something is left out of: %s", text)
		}
		for _, match := range citation.FindAllStringSubmatch(text, -1) {
			if !slices.Contains(seen, match[1]) {
				t.Errorf("%s is not in reach of: %s", match[1], text)
			}
		}
		for _, match := range labelled.FindAllStringSubmatch(text, -1) {
			inside = append(inside, match[1])
		}
		// The hypotheses of a case hold only inside it.
		if checkWhole(t, step.Support, inside); !strings.HasPrefix(text, "Case ") {
			seen = inside
		}
	}
}

func TestTrueClaimsAreProved(t *testing.T) {
	proved := func(t *testing.T, c *cases.Case) {
		if a := attempt(t, c, "c"); !a.Proved || len(a.Steps) == 0 {
			t.Errorf("proved %v, in %d steps: %q, suspect %v", a.Proved, len(a.Steps), a.Tried, a.Suspect)
		} else {
			checkWhole(t, proof.WriteOut(a.Steps, true), nil)
		}
	}
	claims(t, "true.txt", proved)
	claims(t, "models.txt", proved)
}

func TestFalseClaimsAreNotProved(t *testing.T) {
	claims(t, "false.txt", func(t *testing.T, c *cases.Case) {
		if a := attempt(t, c, "c"); a.Proved || len(a.Tried) == 0 {
			t.Errorf("proved %v, with %d reasons: %q", a.Proved, len(a.Tried), a.Steps)
		} else {
			t.Log(a.Tried, a.Suspect)
		}
	})
}
