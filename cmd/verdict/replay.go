package main

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/verdict/verdict/proofs"
)

// replay returns the command that checks a refuted claim at its witness alone.
func (p *plan) replay(t task, result proofs.Result) string {
	// A setting that is repeated in another spelling does no harm.
	settings := slices.Clone(p.Set)
	typed := strings.Split(strings.Join(p.Set, ","), ",")
	for _, c := range result.At {
		if setting := c.Name + "=" + c.Text; !slices.Contains(typed, setting) {
			settings = append(settings, setting)
		}
	}
	file := t.in.operand
	if file != standardInput && strings.HasPrefix(file, "-") {
		file = "./" + file
	}
	return shellWords(append([]string{"verdict", "check", file, "--claim", t.claim.ID}, p.flags(settings, result.Failure.NeedsProver)...))
}

// flags spells the request, with the given settings and --prove in place of its own.
func (r *request) flags(settings []string, prove bool) []string {
	var words []string
	if len(r.Use) > 0 {
		words = append(words, "--use", strings.Join(r.Use, ","))
	}
	if len(settings) > 0 {
		words = append(words, "--set", strings.Join(settings, ","))
	}
	if r.Samples != 0 {
		words = append(words, "--samples", r.Samples.String())
	}
	if r.Seed != 0 {
		words = append(words, "--seed", fmt.Sprint(r.Seed))
	}
	if prove {
		words = append(words, "--prove")
	}
	return words
}

// shellWords joins words into a command line for a POSIX shell. It prefers
// double quotes, which the shells of Windows read in the same way.
func shellWords(words []string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !strings.ContainsRune("-+=,./_:", r)
	}
	quoted := make([]string, len(words))
	for i, word := range words {
		switch {
		case word != "" && word[0] != '=' && !strings.ContainsFunc(word, special):
			quoted[i] = word
		case !strings.ContainsAny(word, "\"$`\\!"):
			quoted[i] = `"` + word + `"`
		default:
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
