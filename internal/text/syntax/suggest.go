package syntax

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the candidate that word most likely misspells, or "".
func Nearest(word string, candidates []string) string {
	best, least := "", 1+(len(word)+1)/4 // about one slip in four letters
	for _, c := range candidates {
		if strings.EqualFold(keyOf(c), keyOf(word)) {
			return c
		}
		if max(len(c)-len(word), len(word)-len(c)) >= least || len(word) > 64 {
			continue
		}
		d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(c))
		if d == 2 && swapped(word, c) {
			d = 1
		}
		if d < least {
			best, least = c, d
		}
	}
	return best
}

// swapped reports whether exchanging two neighbours turns a into b.
func swapped(a, b string) bool {
	for i := 1; i < len(a); i++ {
		if a[:i-1]+a[i:i+1]+a[i-1:i]+a[i+1:] == b {
			return true
		}
	}
	return false
}
