package main

import (
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/text/syntax"
)

// suggestion returns "; did you mean …?" with the few known names that the
// typed one is part of, or else the one that it misspells, or else "".
func suggestion(typed string, known []string) string {
	const mostListed = 4
	near := slices.DeleteFunc(slices.Clone(known), func(name string) bool {
		return !strings.Contains(strings.ToLower(name), strings.ToLower(typed))
	})
	if len(near) == 0 || len(near) > mostListed {
		near = []string{syntax.Nearest(typed, known)}
	}
	if near[0] == "" {
		return ""
	}
	return "; did you mean " + strings.Join(near, " or ") + "?"
}
