// Package cases reads case files, each a difference-equation model with claims
// about it, and holds the built-in ones. Package proofs checks the claims.
package cases

import (
	"embed"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/text/decode"
	"github.com/verdict/verdict/internal/text/syntax"
)

const extension = ".case"

//go:embed papers/*.case
var papers embed.FS

// A Case is a parsed case file. It never changes, and is safe for concurrent use.
type Case resolve.File

// A Claim describes one of a case's claims.
type Claim struct {
	ID string
	// Words is the text after the ID, or "".
	Words string
	Notes []string
	// Expect is "proved", "refuted", "slip" or "vacuous", or "" if the claim has no expect line.
	Expect string
	// Lines is the claim as the file has it.
	Lines []string
}

// Parse reads a case file in UTF-8, UTF-16 or Windows-1252. Its errors start
// with name, and give the line and column, the text there, and often a hint.
func Parse(name string, source []byte) (*Case, error) {
	if len(source) > syntax.MaxBytes {
		return nil, fmt.Errorf("%s: the file is larger than the limit of %d bytes", name, syntax.MaxBytes)
	}
	text, err := decode.Text(source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	f, err := resolve.Load(name, text)
	return (*Case)(f), err
}

// Builtin returns the names of the built-in cases, in the order of the audit.
func Builtin() []string {
	entries, _ := papers.ReadDir("papers") // it is embedded
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), extension)
	}
	slices.Sort(names)
	return names
}

// Source returns the text of a built-in case, and whether there is one of that name.
func Source(name string) ([]byte, bool) {
	text, err := papers.ReadFile("papers/" + name + extension)
	return text, err == nil
}

func (c *Case) file() *resolve.File { return (*resolve.File)(c) }

// Name returns the name that the case was parsed under, without its folder and ".case".
func (c *Case) Name() string { return strings.TrimSuffix(filepath.Base(c.file().Name()), extension) }

// Title returns the text of the title line, or "".
func (c *Case) Title() string { return c.file().Title() }

// Citation returns the text of the source line, or "".
func (c *Case) Citation() string { return c.file().Citation() }

// Claims returns the claims in the order of the file.
func (c *Case) Claims() []Claim {
	var claims []Claim
	for _, b := range c.file().Claims() {
		claim := Claim{ID: b.ID, Words: b.Words, Notes: c.file().Notes(b), Lines: strings.Split(b.Raw(), "\n")}
		for _, line := range b.Lines {
			if line.Keyword == "expect" {
				claim.Expect = line.Word
			}
		}
		claims = append(claims, claim)
	}
	return claims
}
