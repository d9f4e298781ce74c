// Package syntax reads case files and expressions into trees.
//
// Scanning turns text, with whatever was pasted into it from a PDF or LaTeX,
// into plain tokens; parsing turns those into a [File]. Neither knows what a
// name means, so a(b) is an [Apply] whether it is a call or a product.
package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The limits on text. Each is far above real use.
const (
	// MaxBytes bounds the size of a case file.
	MaxBytes = 1 << 20
	// maxTokens bounds its names, numbers and signs, and so the memory that they take.
	maxTokens = 200_000
	// maxNesting bounds the depth of brackets, signs and powers.
	maxNesting = 200
	// maxLength bounds the characters of a name and the digits of a number.
	maxLength = 1000
	// maxPieces bounds the rows of a function in pieces.
	maxPieces = 100
	// maxDecimalExponent bounds the n of 1en.
	maxDecimalExponent = 1000
)

// A source is a named text. A flag's value has no line numbers.
type source struct {
	name, text string
	flag       bool
}

// A Span is a stretch of source text.
type Span struct {
	src        *source
	start, end int
}

// Where returns s itself, which makes a Node of whatever embeds it.
func (s Span) Where() Span { return s }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Node) Span { return Span{s.src, s.start, max(s.start, last.Where().end)} }

// Compare orders two spans of one text by where they start.
func (s Span) Compare(t Span) int { return s.start - t.start }

// Raw returns the text as it was typed.
func (s Span) Raw() string { return s.src.text[s.start:s.end] }

// Text returns the text of an expression on one line, without comments.
func (s Span) Text() string {
	var words []string
	for line := range strings.Lines(s.Raw()) {
		code, _, _ := strings.Cut(line, "#")
		words = append(words, strings.Fields(code)...)
	}
	return strings.Join(words, " ")
}

// Brief is Text, cut to fit in a message.
func (s Span) Brief() string {
	const most = 60
	if text := []rune(s.Text()); len(text) > most {
		return string(text[:most]) + "…"
	}
	return s.Text()
}

func (s Span) followsComma() bool {
	return strings.HasSuffix(strings.TrimRight(s.src.text[:s.start], " \t"), ",")
}

// Line returns the number of the line on which s starts.
func (s Span) Line() int { return 1 + strings.Count(s.src.text[:s.start], "\n") }

// An Error is a mistake at a place in a text.
type Error struct {
	Span
	Message, Hint string
}

// Errorf returns an error at s.
func (s Span) Errorf(format string, args ...any) *Error {
	return &Error{Span: s, Message: fmt.Sprintf(format, args...)}
}

// Hintf adds advice on how to mend the mistake.
func (e *Error) Hintf(format string, args ...any) *Error {
	e.Hint = fmt.Sprintf(format, args...)
	return e
}

// Error gives the place, the message, the line with a caret under it, and the hint.
func (e *Error) Error() string {
	text := e.src.text
	before := []rune(text[strings.LastIndexByte(text[:e.start], '\n')+1 : e.start])
	rest, _, _ := strings.Cut(text[e.start:], "\n")
	place := fmt.Sprintf("%s:%d:%d", e.src.name, e.Line(), len(before)+1)
	if e.src.flag {
		place = e.src.name
	}
	const lead, width = 60, 92 // a long line is cut to this window
	if len(before) > lead && len(before)+utf8.RuneCountInString(rest) > width {
		before = append([]rune("…"), before[len(before)-lead:]...)
	}
	line := append(before, []rune(rest)...)
	if len(line) > width {
		line = append(line[:width], '…')
	}
	indent := 0
	for _, r := range before {
		if !unicode.In(r, unicode.Mn, unicode.Cf) {
			indent++
		}
	}
	shown := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, string(line))
	out := fmt.Sprintf("%s: %s\n    %s\n    %s^", place, e.Message, shown, strings.Repeat(" ", indent))
	if e.Hint != "" {
		out += "\n  hint: " + e.Hint
	}
	return out
}

// Catch, when deferred, stores in err an *Error that was raised by panic.
// Recursive descent gives up that way; any other panic goes on.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *Error:
		*err = r
	default:
		panic(r)
	}
}
