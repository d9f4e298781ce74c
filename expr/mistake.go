package expr

import (
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/verdict/verdict/internal/text/syntax"
)

// A Mistake is an error at a place in a text.
type Mistake struct {
	// Origin names the text: it is a case's name, or "--set" for a setting.
	Origin string
	// Line and Column count from 1. Column and Length count characters, and Length stops at the end of the line.
	Line, Column, Length int
	// Message says what is wrong. Hint says how to mend it, or is "".
	Message, Hint string
}

// Locate returns the place and the parts of an error from [Parse], or from packages cases and proofs. It reports
// false for an error that has no place.
func Locate(err error) (Mistake, bool) {
	e, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		return Mistake{}, false
	}
	text, _, _ := strings.Cut(e.Raw(), "\n")
	return Mistake{e.Origin(), e.Line(), e.Column(), utf8.RuneCountInString(text), e.Message, e.Hint}, true
}
