package syntax

import (
	"strings"
	"unicode/utf8"
)

// Origin returns the name of the text that s is part of: a file's, or a flag's.
func (s Span) Origin() string { return s.src.name }

// Column returns the place in its line at which s starts, counted in characters from 1.
func (s Span) Column() int {
	before := s.src.text[:s.start]
	return 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
}

// Rewrite returns the text of n with each name spelled as the function says. Where that returns "", the name stays.
func Rewrite(n Node, spell func(*Name) string) string {
	rest := n.Where()
	var text strings.Builder
	for _, name := range Names(n) {
		if spelling := spell(name); spelling != "" && name.start >= rest.start {
			text.WriteString(rest.src.text[rest.start:name.start] + spelling)
			rest.start = name.end
		}
	}
	whole := text.String() + rest.Raw()
	return Span{&source{text: whole}, 0, len(whole)}.Text()
}
