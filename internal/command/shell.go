package command

import (
	"strings"
	"unicode"
)

// ShellWords joins words into a command line for a POSIX shell. It prefers
// double quotes, which the shells of Windows read in the same way.
func ShellWords(words []string) string {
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
