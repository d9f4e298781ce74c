package cases

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/verdict/verdict/internal/model/resolve"
)

func TestBuiltinCasesLoad(t *testing.T) {
	for _, name := range Builtin() {
		text, _ := Source(name)
		if c, err := Parse(name, text); err != nil || c.Title() == "" || len(c.Claims()) == 0 {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, ok := Source("../cases"); ok {
		t.Error("a path is not a built-in case")
	}
}

func TestEveryWayOfSaving(t *testing.T) {
	const text = "title “Hénon’s map”\nparam µ = 2 # café\nx(t+1) = µ×x² –\n    1\n\nclaim c\n    note \"é\"\n    show x(1) > 0\n"
	const want = "Hénon’s map [[μ*x^2 - 1]] [é] 3"
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for _, e := range encodings {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n", " \t\n"} {
			for _, indent := range []string{" ", "\t", "\u00a0\u00a0"} {
				saved, err := e.NewEncoder().String(strings.NewReplacer("\n", end, "    ", indent).Replace(text))
				if err != nil {
					t.Fatal(err)
				}
				c, err := Parse("saved.case", []byte(saved))
				if err != nil {
					t.Fatalf("%v, %q, %q: %v", e, end, indent, err)
				}
				m, err := c.file().Model(resolve.Settings{})
				if err != nil {
					t.Fatal(err)
				}
				if got := fmt.Sprint(c.Title(), " ", m.System.Steps, c.Claims()[0].Notes, len(c.Claims()[0].Lines)); got != want {
					t.Errorf("%v, %q, %q: got %s", e, end, indent, got)
				}
			}
		}
	}
}

func TestUnreadableFiles(t *testing.T) {
	for source, want := range map[string]string{
		"PK\x03\x04\x14\x00\x06\x00\x08\x00\x00\x00!\x00":   "not a text file",
		"\xff\xfex\x00'\x00=":                               "cut off",
		"# γ\nx' = x \xd7 2":                                "line 2 is not UTF-8",
		"# " + strings.Repeat("x", 1<<20):                   "limit of 1048576 bytes",
		"x' = \uFFFD x":                                     "a character was lost",
		"param ? = 1":                                       "saved",
		"x' = Î³ x":                                         "saved",
		"%PDF-1.5\n%\xd0\xd4\xc5\xd8\n3 0 obj\n":            "a PDF",
		`{\rtf1\ansi\ansicpg1252 x(t+1) = r*x*(1 - x)\par}`: "rich text",
	} {
		if _, err := Parse("bad.case", []byte(source)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", source, err, want)
		}
	}
}
