package report

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
)

// Printable makes text safe to show. It keeps line feeds, turns other white
// space into spaces, and replaces invalid UTF-8 and whatever could drive a
// terminal or reorder a line with U+FFFD.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n':
			return r
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		}
		return r
	}, text)
}

// oneLine is Printable without line feeds.
func oneLine(text string) string { return strings.ReplaceAll(Printable(text), "\n", " ") }

// width returns the number of terminal columns that printable text takes.
func width(text string) int {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return twwidth.Width(text)
		}
	}
	return len(text)
}

// wrap breaks one line of printable text at spaces into lines of at most the
// given width. It cuts only words that are wider than that.
func wrap(text string, limit int) []string {
	if width(text) <= limit {
		return []string{text}
	}
	var lines []string
	line := ""
	for _, word := range wordsOf(text, limit/2) {
		if line != "" && width(line)+1+width(word) <= limit {
			line += " " + word
			continue
		}
		if line != "" {
			lines = append(lines, line)
		}
		pieces := cut(word, limit)
		lines, line = append(lines, pieces[:len(pieces)-1]...), pieces[len(pieces)-1]
	}
	return append(lines, line)
}

// wordsOf splits text at spaces, but keeps "a = 0.5" together if it is at most that wide.
func wordsOf(text string, widest int) []string {
	all := strings.Fields(text)
	var words []string
	for i := 0; i < len(all); i++ {
		if i+2 < len(all) && all[i+1] == "=" && width(all[i])+len(" = ")+width(all[i+2]) <= widest {
			words, i = append(words, all[i]+" = "+all[i+2]), i+2
		} else {
			words = append(words, all[i])
		}
	}
	return words
}

// cut splits a word into pieces of at most the given width.
func cut(word string, limit int) []string {
	var pieces []string
	start, used := 0, 0
	for i, r := range word {
		w := width(string(r))
		if used+w > limit && i > start {
			pieces, start, used = append(pieces, word[start:i]), i, 0
		}
		used += w
	}
	return append(pieces, word[start:])
}
