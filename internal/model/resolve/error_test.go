package resolve

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/verdict/verdict/internal/text/syntax"
)

// lowerAll loads a file and lowers its model and all its claims.
func lowerAll(text string) error {
	f, err := Load("test.case", text)
	if err != nil {
		return err
	}
	for _, b := range f.Claims() {
		if _, err := f.Instances(b.ID, Settings{}); err != nil {
			return err
		}
	}
	if len(f.states) > 0 {
		_, err = f.Model(Settings{})
	}
	return err
}

var quotedPattern = regexp.MustCompile(`"((?:[^"\\]|\\.)*)"`)

func TestAnnotatedErrors(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.errors")
	if len(files) == 0 {
		t.Fatal("no annotated files")
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for chunk := range strings.SplitSeq(string(data), "\n---\n") {
			lines, marked, patterns := strings.Split(chunk, "\n"), 0, ""
			for i, line := range lines {
				if code, note, ok := strings.Cut(line, ` ### "`); ok {
					lines[i], marked, patterns = strings.TrimRight(code, " "), i+1, `"`+note
				}
			}
			var got *syntax.Error
			if err := lowerAll(strings.Join(lines, "\n")); !errors.As(err, &got) || got.Line() != marked {
				t.Errorf("%s:\n%s\ngot %v", file, chunk, err)
				continue
			}
			for _, pattern := range quotedPattern.FindAllStringSubmatch(patterns, -1) {
				if !regexp.MustCompile(pattern[1]).MatchString(got.Message + "\n" + got.Hint) {
					t.Errorf("%s:\n%s\ngot %v", file, chunk, got)
				}
			}
		}
	}
}

func TestErrorLayout(t *testing.T) {
	_, err := Load("moth.case", "param γ = 1, gamut = 2\n\tx(t+1) = γ*x + gamt\n")
	const want = `moth.case:2:17: gamt is not declared
     x(t+1) = γ*x + gamt
                    ^
  hint: did you mean gamut?`
	if err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

func TestLongLineIsCutAroundTheCaret(t *testing.T) {
	_, err := Load("long.case", "param a = 1\nb = "+strings.Repeat("a + ", 200)+"oops"+strings.Repeat(" + a", 200))
	lines := strings.Split(err.Error(), "\n")
	shown, caret := []rune(lines[1]), strings.IndexByte(lines[2], '^')
	if len(shown) > 100 || !strings.HasPrefix(string(shown[caret:]), "oops") {
		t.Errorf("got\n%v", err)
	}
}

func TestBadSettings(t *testing.T) {
	f := load(t, `
param gamma = 0.5, b = 2 in (0, inf)
param p = 2
choice G(w) = ricker: exp(-w) | holt: 1/(1 + w)
x(t+1) = pulse(p, b)*x*G(gamma*x)
given small
  set b = 0.1
claim c
  set b = 3
  show bounded`)
	for _, c := range []struct {
		settings Settings
		want     string
	}{
		{Settings{Set: []string{"gama=1"}}, "did you mean gamma?"},
		{Settings{Set: []string{"zeta=1"}}, "the parameters are gamma, b, p, G"},
		{Settings{Set: []string{"gamma"}}, `expected "="`},
		{Settings{Set: []string{"gamma=0,5"}}, "write 0.5"},
		{Settings{Set: []string{"gamma=oops"}}, "oops is not declared"},
		{Settings{Set: []string{"gamma=1", "γ=2"}}, "set twice"},
		{Settings{Set: []string{"G=hold"}}, "did you mean holt?"},
		{Settings{Set: []string{"b=4"}}, "clashes with the claim, which sets b to 3"},
		{Settings{Set: []string{"p=1.5"}}, "whole number"},
		{Settings{Use: []string{"smal"}}, "did you mean small?"},
		{Settings{Use: []string{"small"}}, "clashes"},
		{Settings{Assuming: []string{"b >"}}, "expected a number"},
	} {
		if _, err := f.Instances("c", c.settings); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.settings, err, c.want)
		}
	}
	if _, err := f.Model(Settings{Set: []string{"x(-1)=1"}}); err == nil || !strings.Contains(err.Error(), "not part of the state") {
		t.Errorf("a history without a delay: got %v", err)
	}
	if _, err := f.Instances("d", Settings{}); err == nil || !strings.Contains(err.Error(), "the claims are c") {
		t.Errorf("unknown claim: got %v", err)
	}
	for name, want := range map[string]string{"p": "a period depends on it", "G": "is a choice", "gama": "did you mean gamma?"} {
		if _, err := f.Model(Settings{Free: []string{name}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("varying %s: got %v, want %q", name, err, want)
		}
	}
}
